import { describe, expect, it } from "vitest";
import type { Json } from "../../scripts/emod/inputs.js";
import { broadcast, CIRCUMCISION, coordinated, HIV_TEST, INFECTION, onDay, vaccine } from "./campaign.js";
import { byPerson, countBy, expectSame } from "./compare.js";
import { type Both, eventsOf, type Row } from "./engines.js";
import { aWorld } from "./world.js";

const tracking = (variant: string, Times: number[], Values: number[], more: Json): Json => ({
  class: `ReferenceTrackingEventCoordinator${variant}`,
  Time_Value_Map: { Times, Values },
  Update_Period: 60,
  Intervention_Config: vaccine("Dose", 9000),
  ...more,
});
const exactly = (count: number, more: Json = {}): Json => ({
  Individual_Selection_Type: "TARGET_NUM_INDIVIDUALS",
  Target_Num_Individuals: count,
  ...more,
});

/** A need that is not whole is rounded at random, so the totals so far may be one person apart. */
function expectSameTotals({ emod, ours }: Both<Row[]>, event: string): void {
  const totalBy = (rows: Row[], day: number) =>
    rows.filter((row) => row.Event_Name === event && Number(row.Time) <= day).length;
  expect(totalBy(emod, Infinity)).toBeGreaterThan(50);
  const totals = [...new Set([...emod, ...ours].map((row) => Number(row.Time)))].map((day) => ({
    day,
    emod: totalBy(emod, day),
    ours: totalBy(ours, day),
  }));
  expect(totals.filter((total) => Math.abs(total.ours - total.emod) > 1)).toEqual([]);
}

describe("ReferenceTrackingEventCoordinator", () => {
  it.each([
    [1, 45.5],
    [365 / 12, 182],
    [365 / 12, 365],
    [30.41667, 365],
    [30, 7],
  ])("in steps of %d days with Update_Period %d polls on the same days, until End_Year", async (dt, Update_Period) => {
    const polling = tracking("", [1990], [1], {
      Update_Period,
      End_Year: 2003,
      Intervention_Config: broadcast("Polled"),
    });
    const both = await eventsOf(aWorld({ people: [3], steps: 1500 / dt, dt }, [coordinated(10, polling)]));
    expectSame(both, (rows) => countBy(rows, (row) => row.Time));
  });

  it("follows a target that starts late, rises and falls, over its nodes together", async () => {
    const events = [
      onDay(0, vaccine("Dose", 9000), exactly(100), [1]),
      coordinated(0, tracking("", [2000.5, 2002, 2003], [0.2, 0.8, 0.4], {}), [1, 2]),
    ];
    expectSameTotals(await eventsOf(aWorld({ people: [400, 600, 300], steps: 48, dt: 30 }, events)), "Dose");
  });

  it("replaces doses that have run out", async () => {
    const events = [
      coordinated(0, tracking("", [1990], [0.5], { Update_Period: 30, Intervention_Config: vaccine("Dose", 100) })),
    ];
    const both = await eventsOf(aWorld({ people: [1000], steps: 24, dt: 30 }, events));
    expectSame(both, (rows) => countBy(rows, (row) => row.Time));
  });
});

describe("ReferenceTrackingEventCoordinatorHIV", () => {
  const positive = (Is_Equal_To: number): Json => ({ Targeting_Config: { class: "IsHivPositive", Is_Equal_To } });

  it.each([
    "Everyone",
    "HIV_Positive",
    "HIV_Negative",
    "Tested_Positive",
    "Tested_Negative",
    "Not_Tested_Or_Tested_Negative",
  ])("reaches as many people, of the same kinds, among %s", async (Target_Disease_State) => {
    const events = [
      onDay(0, INFECTION, exactly(400)),
      onDay(1, HIV_TEST, exactly(160, positive(1))),
      onDay(1, HIV_TEST, exactly(280, positive(0))),
      coordinated(3, tracking("HIV", [2000, 2000.05], [0.3, 0.7], { Target_Disease_State, Update_Period: 5 })),
    ];
    // Nobody dies early, so that both engines have as many people in each state.
    const config = { HIV_Child_Survival_Rapid_Progressor_Fraction: 0, HIV_Adult_Survival_Shape_Parameter: 10 };
    const both = await eventsOf(aWorld({ people: [1000], steps: 25, config }, events));
    expectSameTotals(both, "Dose");
    expectSame(
      both,
      (rows) =>
        new Set(
          byPerson(rows)
            .filter((own) => own.at(-1)!.Event_Name === "Dose")
            .map((own) => `${own[0].Infected} ${own[0].Event_Name}`),
        ),
    );
  });
});

describe("ReferenceTrackingEventCoordinatorTrackingConfig", () => {
  const waiting = (event: string): Json => ({ ...broadcast(event), New_Property_Value: "Care:Waiting" });

  it("counts people who came by the tracked state in another way, within Targeting_Config", async () => {
    const more = {
      Tracking_Config: { class: "HasIP", IP_Key_Value: "Care:Waiting" },
      Targeting_Config: { class: "HasIntervention", Intervention_Name: "Dose" },
      Intervention_Config: waiting("Enrolled"),
    };
    const events = [
      onDay(0, vaccine("Dose", 9000), exactly(600)),
      onDay(90, waiting("WalkedIn"), exactly(90, { Targeting_Config: more.Targeting_Config })),
      coordinated(150, tracking("TrackingConfig", [2000, 2002], [0.1, 0.9], more)),
    ];
    expectSameTotals(await eventsOf(aWorld({ people: [1000], steps: 30, dt: 30 }, events)), "Enrolled");
  });

  it("makes up for refusals from the people who are left", async () => {
    const more = { Tracking_Config: { class: "IsCircumcised" }, Intervention_Config: CIRCUMCISION, Update_Period: 30 };
    const events = [coordinated(0, tracking("TrackingConfig", [1990], [0.25], more))];
    const { emod, ours } = await eventsOf(aWorld({ people: [2000], steps: 1, dt: 30 }, events));
    // Women refuse. Without the correction only half of the 500 would be reached; with it, nearly all are.
    for (const rows of [emod, ours]) expect(rows.length).toBeGreaterThan(400);
    expect(Math.abs(ours.length - emod.length)).toBeLessThan(4 * Math.sqrt(1000 - ours.length - emod.length));
  });
});
