import { describe, expect, it } from "vitest";
import { hasIntervention, hasIP, isCircumcised, isHivPositive, not } from "../../../lib/index.js";
import {
  broadcast,
  coordinate,
  expectShare,
  give,
  HIGH_RISK,
  INFECT,
  type Keys,
  MEN,
  type Raised,
  repeat,
  simulate,
  simulateBare,
  trip,
  vaccine,
} from "./campaigns.js";

const isHigh = ({ properties }: Raised) => properties.includes("Risk:HIGH");
const CIRCUMCISE = { class: "MaleCircumcision", Distributed_Event_Trigger: "Circumcised" };
const TEST = { class: "HIVRapidHIVDiagnostic" };
const DOSE = vaccine({ class: "ControlledVaccine", Distributed_Event_Trigger: "Dosed" });

describe("an event", () => {
  it("starts on the first step at or after its day or year, in its nodes", async () => {
    const byYear = { ...give(0, broadcast("Year")), class: "CampaignEventByYear", Start_Year: 2000.5 };
    const { days, of } = await simulate([byYear, give(2.5, broadcast("Day"), {}, [2])], { days: 200, nodes: 3 });
    expect([days("Year"), days("Day")]).toEqual([{ 183: 600 }, { 3: 200 }]);
    expect(of("Day").every(({ node }) => node === 2)).toBe(true);
  });
});

describe("the standard coordinator", () => {
  it.each([
    [3, 7, [1, 8, 15]],
    [-1, 15, [1, 16, 31]],
    [3, -1, [1]],
  ])("repeats %d times, %d steps apart", async (rounds, steps, wanted) => {
    const { of } = await simulate([give(1, broadcast("Got"), repeat(rounds, steps))], { people: 1 });
    expect(of("Got").map(({ day }) => day)).toEqual(wanted);
  });

  it("draws coverage afresh in each round", async () => {
    const { who } = await simulate([give(1, broadcast("Got"), { Demographic_Coverage: 0.3, ...repeat(2, 1) })], {
      people: 4000,
    });
    expectShare(who("Got").length, 8000, 0.3);
    expectShare(new Set(who("Got")).size, 4000, 1 - 0.7 * 0.7);
  });

  it("picks an exact number across its nodes", async () => {
    const keys = { Individual_Selection_Type: "TARGET_NUM_INDIVIDUALS", Target_Num_Individuals: 37 };
    const { who } = await simulate([give(1, broadcast("Got"), keys)], { nodes: 2 });
    expect([who("Got").length, new Set(who("Got")).size]).toEqual([37, 37]);
  });

  it("has a variant with a coverage for each node", async () => {
    const Coverage_By_Node = [
      { Node_Id: 1, Coverage: 1 },
      { Node_Id: 2, Coverage: 0.25 },
    ];
    const { of } = await simulate(
      [give(1, broadcast("Got"), { class: "CoverageByNodeEventCoordinator", Coverage_By_Node })],
      { nodes: 3, people: 1000 },
    );
    [1, 0.25, 0].forEach((chance, index) =>
      expectShare(of("Got").filter(({ node }) => node === index + 1).length, 1000, chance),
    );
  });
});

describe("a restriction picks exactly those who meet it", () => {
  const ages = { Target_Age_Min: 20, Target_Age_Max: 30 };
  // The coordinator sees people a day younger than they are when they raise the event.
  const isAged = ({ years }: Raised, least: number, most: number) =>
    years - 1 / 365 >= least && years - 1 / 365 <= most;
  const target = (Targeting_Config: unknown) => ({ Targeting_Config });
  const [high, vaccinated] = [hasIP("Risk:HIGH"), hasIntervention("Jab")];

  it.each<[string, Keys, (one: Raised) => boolean]>([
    ["age", { Target_Demographic: "ExplicitAgeRanges", ...ages }, (one) => isAged(one, 20, 30)],
    ["sex", MEN, (one) => !one.isFemale],
    [
      "age and sex",
      { Target_Demographic: "ExplicitAgeRangesAndGender", Target_Gender: "Female", ...ages },
      (one) => one.isFemale && isAged(one, 20, 30),
    ],
    ["keys that are not switched on", { Target_Gender: "Male", ...ages }, () => true],
    ["possible mothers", { Target_Demographic: "PossibleMothers" }, (one) => one.isFemale && isAged(one, 14, 45)],
    ["all of some properties", { Property_Restrictions: ["Risk:HIGH", "Care:None"] }, isHigh],
    [
      "any of some properties",
      { Property_Restrictions_Within_Node: [{ Risk: "LOW", Care: "In" }, { Risk: "HIGH" }] },
      isHigh,
    ],
    ["a node's property", { Node_Property_Restrictions: [{ Place: "Village" }] }, (one) => one.node === 2],
    ["HasIP", target(not(high)), (one) => !isHigh(one)],
    ["HasIntervention", target(vaccinated), (one) => one.node === 1],
    ["IsCircumcised", target(isCircumcised()), (one) => one.node === 2 && !one.isFemale],
    ["IsHivPositive", target(isHivPositive({ everTested: true })), (one) => one.isInfected && one.node === 1],
    [
      "IsHivPositive, reversed",
      target(not(isHivPositive({ everTested: true }))),
      (one) => !one.isInfected && one.node === 1,
    ],
    [
      "nested logic",
      target(not(high.and(vaccinated)).and(isCircumcised().or(high)).toFullJSON()),
      (one) => one.node === 2 && (isHigh(one) || !one.isFemale),
    ],
    [
      "emodpy's notation",
      target('~HasIntervention(intervention_name="Jab") | HasIP(ip_key_value="Risk:HIGH")'),
      (one) => one.node === 2 || isHigh(one),
    ],
  ])("%s", async (_, keys, meets) => {
    const { of } = await simulate(
      [
        give(0, vaccine({ Intervention_Name: "Jab" }), {}, [1]),
        give(0, CIRCUMCISE, {}, [2]),
        give(0, INFECT, { Demographic_Coverage: 0.3 }),
        give(1, TEST, {}, [1]),
        give(3, broadcast("All")),
        give(3, broadcast("Got"), keys),
      ],
      { nodes: 2, days: 5 },
    );
    expect(of("Got").length).toBeGreaterThan(10);
    expect(of("Got").map(({ person }) => person)).toEqual(
      of("All")
        .filter(meets)
        .map(({ person }) => person),
    );
  });

  it("residence", async () => {
    const { who } = await simulate(
      [give(1, trip(2, 20), {}, [1]), give(5, broadcast("Got"), { Target_Residents_Only: 1 })],
      { nodes: 2 },
    );
    expect(who("Got")).toHaveLength(200);
    expect(who("Got").filter((person) => who("Emigrating").includes(person))).toEqual([]);
  });

  it.each([{ Target_Demographic: "Pregnant" }, target({ class: "IsPregnant" })])("pregnancy, as %j", async (keys) => {
    const { of, who } = await simulateBare([give(400, broadcast("Got"), keys)]);
    const mothers = of("GaveBirth")
      .filter(({ day }) => day >= 400 && day < 680)
      .map(({ person }) => person);
    const dead = who("NonDiseaseDeaths");
    expect(mothers.length).toBeGreaterThan(10);
    expect(new Set(who("Got").filter((person) => mothers.includes(person) || !dead.includes(person)))).toEqual(
      new Set(mothers),
    );
  });
});

describe("reference tracking", () => {
  const track = (Times: number[], Values: number[], keys: Keys = {}) =>
    coordinate(5, {
      class: "ReferenceTrackingEventCoordinator",
      Update_Period: 10,
      Time_Value_Map: { Times, Values },
      Intervention_Config: DOSE,
      ...keys,
    });

  it("follows a line between the map's years, from 0 before it and holding its last value", async () => {
    const event = { ...track([2001, 2003], [0.25, 0.75], { Update_Period: 365 }), Start_Day: 0 };
    expect((await simulate([event], { days: 1500 })).days("Dosed")).toEqual({ 365: 50, 730: 50, 1095: 50 });
  });

  it("counts those who had it already, and takes nothing away", async () => {
    const earlier = give(0, DOSE, {}, [1]);
    expect((await simulate([earlier, track([2000], [0.75])], { nodes: 2 })).days("Dosed")).toEqual({ 0: 200, 5: 100 });
    expect((await simulate([earlier, track([2000], [0.25])], { nodes: 2 })).days("Dosed")).toEqual({ 0: 200 });
  });

  it("gives what does not last anew at each poll, until End_Year", async () => {
    const { days } = await simulate([
      track([2000], [0.5], { Intervention_Config: broadcast("Got"), End_Year: 2000.08 }),
    ]);
    expect(days("Got")).toEqual({ 5: 100, 15: 100, 25: 100 });
  });

  it.each<[string, (one: Raised) => boolean]>([
    ["Everyone", () => true],
    ["HIV_Positive", (one) => one.isInfected],
    ["HIV_Negative", (one) => !one.isInfected],
    ["Tested_Positive", (one) => one.isInfected && isHigh(one)],
    ["Tested_Negative", (one) => !one.isInfected && isHigh(one)],
    ["Not_Tested_Or_Tested_Negative", (one) => !(one.isInfected && isHigh(one))],
  ])("keeps to the disease state %s", async (Target_Disease_State, meets) => {
    const { of, who } = await simulate(
      [
        give(0, INFECT, { Demographic_Coverage: 0.5 }),
        give(1, TEST, HIGH_RISK),
        give(5, broadcast("All")),
        track([2000], [1], { class: "ReferenceTrackingEventCoordinatorHIV", Target_Disease_State }),
      ],
      { days: 7 },
    );
    expect(who("Dosed").length).toBeGreaterThan(10);
    expect(who("Dosed")).toEqual(
      of("All")
        .filter(meets)
        .map(({ person }) => person),
    );
  });

  it("counts by Tracking_Config, within Targeting_Config", async () => {
    const keys = {
      class: "ReferenceTrackingEventCoordinatorTrackingConfig",
      Tracking_Config: hasIP("Care:In"),
      Targeting_Config: hasIP("Risk:HIGH"),
      Intervention_Config: broadcast("Linked", { New_Property_Value: "Care:In" }),
    };
    const { of } = await simulate([
      give(0, broadcast("High"), HIGH_RISK),
      give(1, broadcast("Early", { New_Property_Value: "Care:In" }), { ...HIGH_RISK, ...MEN }),
      track([2000], [0.8], keys),
    ]);
    expect(of("Linked").every((one) => isHigh(one) && one.isFemale)).toBe(true);
    expect(Math.abs(of("Early").length + of("Linked").length - 0.8 * of("High").length)).toBeLessThan(1);
  });
});
