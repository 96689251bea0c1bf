import { describe, expect, it } from "vitest";
import { broadcast, constant, delay, expectShare, give, type Keys, listener, repeat, simulate } from "./campaigns.js";

const muxer = (days: number, event: string, keys: Keys = {}) =>
  delay(days, event, { class: "HIVMuxer", Muxer_Name: "Wait", ...keys });

describe("a delay", () => {
  it.each([
    [1, 0, 0],
    [1, 30, 30],
    [30.4, 1, 1],
    [30.4, 182, 6],
    [30.4, 183, 7],
    [30.4, 365, 13],
    [30.41667, 365, 12],
    [30.4166666666667, 365, 13],
    [30.4166666666667, 730, 24],
  ])("at %d days a step, of %d days, takes EMOD's %d steps", async (dt, days, steps) => {
    const { of } = await simulate([give(0, delay(days, "Done"))], {
      days: 800,
      people: 1,
      config: { Simulation_Timestep: dt },
    });
    expect(of("Done").map(({ day }) => Math.round(day / dt))).toEqual([steps]);
  });

  it.each([
    [7, {}, { 8: 200 }],
    [8, {}, { 9: 200 }],
    [9, { 9: 200 }, {}],
  ])(
    "of 8 days with an expiration of %d raises only the earlier event, and expires in a tie",
    async (period, done, expired) => {
      const keys = { Expiration_Period: period, Broadcast_On_Expiration_Event: "Expired" };
      const { days } = await simulate([give(1, delay(8, "Done", keys))]);
      expect([days("Done"), days("Expired")]).toEqual([done, expired]);
    },
  );

  it("charges and marks those whom its Coverage misses", async () => {
    const keys = { Coverage: 0.3, Cost_To_Consumer: 2, New_Property_Value: "Care:In" };
    const { of, cost } = await simulate([give(1, delay(3, "Done", keys))], { people: 2000 });
    expectShare(of("Done").length, 2000, 0.3);
    expect([cost, of("PropertyChange").length]).toEqual([4000, 2000]);
  });

  it("hands out its interventions in order, and they act in the same step", async () => {
    const delayed = {
      class: "DelayedIntervention",
      ...constant(5),
      Actual_IndividualIntervention_Configs: [broadcast("A"), broadcast("B")],
    };
    const { log } = await simulate([give(1, delayed)], { people: 1 });
    expect(log.filter(({ day }) => day === 6).map(({ event }) => event)).toEqual(["A", "B"]);
  });
});

describe("a muxer", () => {
  it.each([
    [0, {}],
    [1, { 11: 200 }],
    [2, { 11: 200, 12: 200 }],
  ])("admits %d entries at once, and restarts none", async (Max_Entries, done) => {
    const { days } = await simulate([give(1, muxer(10, "Done", { Max_Entries }), repeat(4, 1))]);
    expect(days("Done")).toEqual(done);
  });

  it("counts by Muxer_Name, and a refused copy sets no property", async () => {
    const { days } = await simulate([
      give(1, muxer(10, "First")),
      give(2, muxer(3, "Same", { New_Property_Value: "Care:In" })),
      give(2, muxer(3, "Other", { Muxer_Name: "Another" })),
    ]);
    expect(["First", "Same", "Other", "PropertyChange"].map(days)).toEqual([{ 11: 200 }, {}, { 5: 200 }, {}]);
  });

  it("loops with exactly its period", async () => {
    const { days } = await simulate([
      give(0, listener(["Go", "Done"], muxer(12, "Done"))),
      give(1, broadcast("Go"), repeat(-1, 5)),
    ]);
    expect(days("Done")).toEqual({ 13: 200, 25: 200, 37: 200 });
  });

  it("frees its slot when it expires", async () => {
    const { days } = await simulate([give(1, muxer(30, "Never", { Expiration_Period: 3 })), give(5, muxer(2, "Done"))]);
    expect([days("Never"), days("Done")]).toEqual([{}, { 7: 200 }]);
  });

  it("raises nothing for those whom its Coverage misses", async () => {
    const { days } = await simulate([give(1, muxer(5, "Done", { Coverage: 0.4 }))], { people: 2000 });
    expect(Object.keys(days("Done"))).toEqual(["6"]);
    expectShare(days("Done")[6], 2000, 0.4);
  });
});
