import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { type InsetChart, run, type RunOptions, trial, validate } from "../../../lib/index.js";
import { scratch } from "../../support/files.js";
import { broadcast, delay, expectShare, filesOf, give, HIGH_RISK, simulateBare, trip } from "./campaigns.js";
import { save } from "./saving.js";

async function outputsOf(files: Record<string, unknown>, set?: RunOptions["set"]) {
  const { location, record } = await run(save(files), { trials: 1, seed: 1, set, out: scratch() });
  const text = await trial<string>(location, 1, { events: true });
  const { data } = Papa.parse<Record<string, string>>(text, { header: true, skipEmptyLines: true });
  return {
    record,
    visits: data.filter((row) => row.Event_Name === "Visit"),
    chart: await trial<InsetChart>(location, 1),
  };
}

describe("a campaign that comes alone", () => {
  const bare = { "campaign.json": { Events: [give(3, broadcast("Visit", { Cost_To_Consumer: 2 }))] } };

  it("runs on at least 1,000 people in daily steps, and lists its events", async () => {
    const { visits, chart } = await outputsOf(bare);
    expect(visits.length).toBeGreaterThan(1000);
    expect(new Set(visits.map((row) => Number(row.Time)))).toEqual(new Set([3]));
    expect(chart.Header).toMatchObject({ Simulation_Timestep: 1 });
    expect(chart.Channels["Campaign Cost"].Data.slice(2, 5)).toEqual([0, 2 * visits.length, 2 * visits.length]);
  });

  it("has its config changed by overrides", async () => {
    const set = {
      "config/Simulation_Duration": "70",
      "config/Simulation_Timestep": "7",
      "config/x_Base_Population": "0.1",
      "config/Enable_Vital_Dynamics": "0",
    };
    const { visits, chart } = await outputsOf(bare, set);
    expect(visits.map((row) => Number(row.Time))).toEqual(Array(200).fill(7));
    expect(chart.Header).toMatchObject({ Timesteps: 10 });
  });

  it("takes its clock from its years", async () => {
    const { world, days } = await simulateBare(
      [1990, 1992].map((Start_Year) => ({ ...give(0, broadcast("Visit")), class: "CampaignEventByYear", Start_Year })),
    );
    expect(world.plan.clock.years[0]).toBe(1990);
    expect(Object.keys(days("Visit"))).toEqual(["0", "730"]);
  });

  it("gets the properties and nodes that it names", async () => {
    const { of } = await simulateBare([give(0, broadcast("Visit"), HIGH_RISK), give(0, trip(7, 5))]);
    expectShare(of("Visit").length, 2000, 0.5);
    expect(of("Immigrating").some(({ node, day }) => node === 1 && day === 5)).toBe(true);
  });

  it("runs long enough for its longest fixed delay", async () => {
    expect((await simulateBare([give(1, delay(1500, "Visit"))])).of("Visit").length).toBeGreaterThan(1000);
  });

  it("reaches somebody with a restriction on two properties of nodes", async () => {
    const Node_Property_Restrictions = [
      { Place: "Town", Risk: "MED" },
      { Place: "Village", Risk: "LOW" },
    ];
    for (const restrictions of [Node_Property_Restrictions, [{ Place: "Town" }, { Place: "Village" }]]) {
      const { of } = await simulateBare(
        restrictions.map((one, index) => give(1, broadcast(`Visit${index}`), { Node_Property_Restrictions: [one] })),
      );
      expect([of("Visit0").length > 0, of("Visit1").length > 0]).toEqual([true, true]);
    }
  });
});

describe("a config with its own files", () => {
  const config = { Report_Event_Recorder: 1, Report_Event_Recorder_Events: ["Visit"] };
  const events = [give(1, broadcast("Visit"), HIGH_RISK)];

  it("lays a later demographics file over an earlier one", async () => {
    const overlay = {
      Defaults: { IndividualProperties: [{ Property: "Risk", Values: ["LOW", "HIGH"], Initial_Distribution: [0, 1] }] },
      Nodes: [{ NodeID: 1 }, { NodeID: 2, NodeAttributes: { InitialPopulation: 30 } }],
    };
    const files = filesOf(events, {
      nodes: 2,
      config: { ...config, Demographics_Filenames: ["people.json", "overlay.json"] },
    });
    expect((await outputsOf({ ...files, "overlay.json": overlay })).visits).toHaveLength(230);
  });

  it("takes overrides of the campaign, even of a key left at its default, and of the demographics", async () => {
    const { visits } = await outputsOf(filesOf(events, { config }), {
      "campaign/Events/0/Event_Coordinator_Config/Demographic_Coverage": ".5",
      "demographics/people.json/Nodes/0/NodeAttributes/InitialPopulation": "4000",
    });
    expectShare(visits.length, 4000, 0.25);
  });

  it.each([
    ["config/Simulation_Duraton", "5", "Simulation_Duration"],
    ["campaign/Events/0/Event_Coordinator_Config/Demographic_Coverage", "7", "from 0 to 1"],
  ])("blames the override for %s=%s", async (path, value, words) => {
    const [{ at, problem, remedy }] = await validate(save(filesOf(events)), { set: { [path]: value } });
    expect(at.option).toBe("--set");
    expect(problem + remedy).toContain(words);
  });
});
