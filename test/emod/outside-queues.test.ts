import Papa from "papaparse";
import { expect, it } from "vitest";
import type { Inputs, Json } from "../../scripts/emod/inputs.js";
import { INFECTION, listener, onDay } from "./campaign.js";
import { expectSimilarCounts, expectSimilarMeans } from "./compare.js";
import { ensemblesOf, eventsOf, reportsOf, type Row } from "./engines.js";
import { aWorld } from "./world.js";

const CONDOMLESS = "NonMaritalCondomlessSexAct";
const aged = (Target_Age_Min: number, Target_Age_Max: number, Target_Gender = "All"): Json => ({
  Target_Demographic: "ExplicitAgeRangesAndGender",
  Target_Gender,
  Target_Age_Min,
  Target_Age_Max,
});
const newPartner = (more: Json = {}): Json => ({
  class: "StartNewRelationship",
  Relationship_Created_Event: "Met",
  ...more,
});
const byStepAndSex = (row: Row): string => `${row.Event_Name} ${row.Time} ${row.Gender}`;

// The main counts are from 400 to 2,200, so a step's delay, or an error of 12 to 28%, fails.
it("StartNewRelationship pairs the same people in the same steps, with their own use of condoms", async () => {
  const always = {
    Condom_Usage_Parameters_Type: "SPECIFY_USAGE",
    Condom_Usage_Sigmoid: { Min: 1, Max: 1, Mid: 2000, Rate: 1 },
  };
  const both = await eventsOf(
    aWorld({ people: [6000], steps: 8, dt: 30 }, [
      onDay(
        30,
        newPartner({ ...always, Partner_Has_IP: "Risk:HIGH", New_Property_Value: "Care:Waiting" }),
        aged(20, 50, "Male"),
      ),
      onDay(30, newPartner({ Partner_Has_IP: "Care:Lost" })),
      onDay(90, { class: "BroadcastEvent", Broadcast_Event: "Go" }, aged(15, 40, "Female")),
      onDay(0, listener("Go", newPartner({ Relationship_Type: "COMMERCIAL" }))),
    ]),
    ["EnteredRelationship", "ExitedRelationship", "PropertyChange", CONDOMLESS],
  );
  expect(both.emod.filter((row) => row.Event_Name === CONDOMLESS && Number(row.Time) < 120)).toEqual([]);
  expectSimilarCounts(both, (row) => `${byStepAndSex(row)} ${row.Risk}`);
  expectSimilarCounts(both, (row) => `${row.Event_Name} ${row.Gender} ${Number(row.Age) < 12 * 365}`);
});

// An error of about 18% in the transitory couples fails, and of 3% in the other two channels.
it("StartNewRelationship leaves people as free for other partners", async () => {
  const world = aWorld({ people: [3000], steps: 10, dt: 30, isPairing: true }, [
    onDay(0, newPartner({ Relationship_Type: "MARITAL" }), aged(15, 70)),
  ]);
  const charts = await ensemblesOf(world, { emod: 2, ours: 12 });
  for (const channel of ["Active TRANSITORY Relationships", "Active MARITAL Relationships", "Paired People"])
    expectSimilarMeans(charts, channel, 10);
});

const twoWaysToMeet = (): Inputs =>
  aWorld({ people: [3000], steps: 12, dt: 30, isPairing: true, config: { Base_Infectivity: 0.01 } }, [
    onDay(0, { ...INFECTION, Incubation_Period_Override: 0 }, { Demographic_Coverage: 0.3 }),
    onDay(90, newPartner({ Relationship_Type: "TRANSITORY" }), { ...aged(15, 70), Demographic_Coverage: 0.3 }),
  ]);

// In the middle period, an error of about 9% in the relationships fails, and of 15% in the fraction.
it("StartNewRelationship has the same share of the chart's relationships and infections", async () => {
  const charts = await ensemblesOf(twoWaysToMeet(), { emod: 6, ours: 24 });
  const [emod, ours] = [charts.emod, charts.ours].map(([{ Channels }]) =>
    Object.entries(Channels).map(([name, { Units }]) => `${name}: ${Units}`),
  );
  expect(ours).toEqual(emod);
  for (const channel of ["Num Rels Outside PFA", "Fraction of New Infections From Rels Outside PFA"])
    expectSimilarMeans(charts, channel, 4);
});

// About 450 are marked and 650 are not, so an error of 27% in the marked ones fails.
it("StartNewRelationship marks as many transmissions", async () => {
  const { emod, ours } = await reportsOf(twoWaysToMeet(), ["transmission"], { emod: 4, ours: 4 });
  const rowsIn = (runs: string[][]): Row[] =>
    runs.flatMap(([text]) => Papa.parse<Row>(text, { header: true, skipEmptyLines: true }).data);
  expectSimilarCounts({ emod: rowsIn(emod), ours: rowsIn(ours) }, (row) => row.Is_rel_outside_PFA);
});

// Those who debut at once form about 1,200 couples in a step, and an error of 17% there fails.
it.each(["WEIBULL", "FROM_INTERVENTION"])(
  "SetSexualDebutAge brings debut and partners as soon, with %s",
  async (type) => {
    const debut = (more: Json): Json => ({ class: "SetSexualDebutAge", Distributed_Event_Trigger: "Set", ...more });
    const at = (Age_Years: number): Json => debut({ Setting_Type: "USER_SPECIFIED", Age_Years });
    const config = { Sexual_Debut_Age_Setting_Type: type };
    const both = await eventsOf(
      aWorld({ people: [10_000], steps: 9, dt: 30, isPairing: true, config }, [
        onDay(30, debut({ New_Property_Value: "Care:Lost" }), aged(13, 25)),
        onDay(30, at(12), aged(8, 13)),
        onDay(120, at(40), aged(20, 50)),
      ]),
      ["STIDebut", "PFA_Entered", "EnteredRelationship", "PropertyChange"],
    );
    // Couples are not split by age: who is left waiting follows a chance excess of one sex, and varies far more than a count.
    const isYoung = (row: Row): boolean => row.Event_Name !== "EnteredRelationship" && Number(row.Age) < 25 * 365;
    expectSimilarCounts(both, (row) => `${byStepAndSex(row)} ${isYoung(row)}`);
  },
);
