import { describe, expect, it } from "vitest";
import type { Json } from "../../scripts/emod/inputs.js";
import { broadcast, constant, delay, every, listener, muxer, onDay } from "./campaign.js";
import { countBy, expectSame, expectSameHistories, expectSimilarCounts, whenAndWhere } from "./compare.js";
import { eventsOf } from "./engines.js";
import { aWorld } from "./world.js";

const few = (events: Json[], steps = 40, dt = 1, builtIn: string[] = []) =>
  eventsOf(aWorld({ people: [4], steps, dt }, events), builtIn);
const expiring = (days: number, event = "Expired"): Json => ({
  Expiration_Period: days,
  Broadcast_On_Expiration_Event: event,
});

describe.each([1, 30.4, 30.41667, 365 / 12])("in steps of %d days", (dt) => {
  it("delays end in the same step", async () => {
    const events = [0, 0.5, 1, 30, 182, 183, 365, 730].map((days, index) => onDay(1, delay(days, `Done${index}`)));
    expectSame(await few(events, 800 / dt, dt), (rows) => countBy(rows, whenAndWhere));
  });

  it("the same one of a delay and its expiration wins", async () => {
    const races = [
      [170, 183],
      [60, 60],
      [60, 61],
      [60, 59.5],
      [60, 92],
      [365, 365],
      [400, 365],
      [5, 0],
      [0, 0],
      [0, 1],
    ];
    const events = races.map(([days, limit], index) =>
      onDay(1, delay(days, `Done${index}`, expiring(limit, `Expired${index}`))),
    );
    expectSame(await few(events, 500 / dt, dt), (rows) => countBy(rows, whenAndWhere));
  });
});

describe("a muxer", () => {
  it.each([0, 1, 2, 3])("admits Max_Entries %d at once", async (Max_Entries) => {
    const offer = listener("Offer", muxer(7, "Done", { Max_Entries }));
    expectSameHistories(await few([onDay(0, offer), onDay(1, broadcast("Offer"), every(2, 12))]));
  });

  it("shares its count with others of its name, each with its own limit", async () => {
    const shared = (event: string, Max_Entries: number) => muxer(6, event, { Muxer_Name: "Shared", Max_Entries });
    const events = [
      onDay(1, shared("One", 1), every(5)),
      onDay(2, shared("Two", 2), every(5)),
      onDay(3, muxer(11, "Other"), every(5)),
    ];
    expectSame(await few(events, 60), (rows) => countBy(rows, whenAndWhere));
  });

  it("loops without losing a step, and merges a second entry into the loop", async () => {
    expectSameHistories(
      await few([onDay(0, listener("Done", muxer(5, "Done"))), onDay(1, broadcast("Done"), every(7, 3))]),
    );
  });

  it("frees its place on expiring", async () => {
    expectSameHistories(await few([onDay(1, muxer(10, "Done", expiring(4)), every(1, 20))]));
  });

  it("sets its property only if admitted, and frees its place when disqualified", async () => {
    const care = (value: string) => ({
      class: "PropertyValueChanger",
      Target_Property_Key: "Care",
      Target_Property_Value: value,
    });
    const waiting = muxer(12, "Done", { New_Property_Value: "Care:Waiting", Disqualifying_Properties: ["Care:Lost"] });
    const events = [
      onDay(1, waiting, every(5)),
      onDay(3, care("None")),
      onDay(8, care("Lost")),
      onDay(13, care("None")),
    ];
    expectSameHistories(await few(events, 40, 1, ["PropertyChange", "InterventionDisqualified"]));
  });
});

it("DelayedIntervention hands out its list in order", async () => {
  const list = [broadcast("First"), delay(0, "Second"), delay(2, "Third")];
  const delayed = {
    class: "DelayedIntervention",
    ...constant("Delay_Period", 3),
    Actual_IndividualIntervention_Configs: list,
  };
  expectSameHistories(await few([onDay(2, delayed)]));
});

it("Dont_Allow_Duplicates refuses a second copy, and so ends a loop", async () => {
  const single = (event: string) => delay(4, event, { Dont_Allow_Duplicates: 1, Intervention_Name: event });
  const events = [
    onDay(0, listener("Loop", single("Loop"))),
    onDay(1, broadcast("Loop")),
    onDay(10, single("Done"), every(1, 15)),
  ];
  expectSameHistories(await few(events));
});

it("Coverage thins a delay's event", async () => {
  const events = [onDay(1, delay(3, "Done", { Coverage: 0.3, New_Property_Value: "Care:Waiting" }))];
  expectSimilarCounts(await eventsOf(aWorld({ people: [3000], steps: 8 }, events), ["PropertyChange"]), whenAndWhere);
});

it.each<[string, Json]>([
  ["UNIFORM", { Min: 2, Max: 9 }],
  ["GAUSSIAN", { Gaussian_Mean: 3, Gaussian_Std_Dev: 3 }],
  ["EXPONENTIAL", { Exponential: 4 }],
  ["WEIBULL", { Lambda: 6, Kappa: 2.5 }],
  ["POISSON", { Poisson_Mean: 4 }],
  ["LOG_NORMAL", { Log_Normal_Mu: 1.2, Log_Normal_Sigma: 0.6 }],
  ["DUAL_EXPONENTIAL", { Mean_1: 1, Mean_2: 10, Proportion_1: 0.3 }],
  ["DUAL_CONSTANT", { Proportion_0: 0.3, Peak_2_Value: 6 }],
])("%s delays are spread alike, up to an expiration", async (name, keys) => {
  const drawn = {
    class: "HIVDelayedIntervention",
    Broadcast_Event: "Done",
    Delay_Period_Distribution: `${name}_DISTRIBUTION`,
    ...Object.fromEntries(Object.entries(keys).map(([key, value]) => [`Delay_Period_${key}`, value])),
    ...expiring(12),
  };
  const both = await eventsOf(aWorld({ people: [4000], steps: 15 }, [onDay(1, drawn)]));
  expect([both.emod.length, both.ours.length]).toEqual([4000, 4000]);
  expectSimilarCounts(both, whenAndWhere);
});
