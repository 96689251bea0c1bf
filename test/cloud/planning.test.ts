import { describe, expect, it } from "vitest";
import { lifetimeOf } from "../../lib/cloud/client/links.js";
import { estimate } from "../../lib/cloud/estimate.js";
import { explainMissing } from "../../lib/cloud/failures.js";
import { childType, packTrials, sizeRun } from "../../lib/cloud/sizing.js";
import { survey } from "../../lib/run/format/batches.js";
import { aToyRun, diceModel } from "../support/toy.js";

const stack = { protocol: 1, productVersion: "", resultsVersions: {}, maxConcurrency: 50, trialMemoryMb: 1769 };

async function aRunOf(trials: number, footprint = { bytes: 0, seconds: 0 }) {
  const dice = diceModel();
  return (
    await aToyRun({ trials }, { ...dice, simulation: (...given) => ({ ...dice.simulation(...given), footprint }) })
  ).run;
}

describe("sizing", () => {
  it("uses Express children for short work, and Standard ones when a batch may pass five minutes", async () => {
    const run = await aRunOf(1000);
    const typeOf = (trialsPerInvocation: number) =>
      childType(run, sizeRun(run, { trialsPerInvocation, secondsPerTrial: 2 }, stack, 1));
    expect([typeOf(1), typeOf(100)]).toEqual(["express", "standard"]);
  });

  it("packs short trials into whole blocks with `auto`, and leaves long ones alone", async () => {
    const run = await aRunOf(1_000_000);
    const sizeFor = (secondsPerTrial: number) =>
      sizeRun(run, { trialsPerInvocation: "auto", secondsPerTrial }, stack, 1).trialsPerInvocation;
    expect([sizeFor(0.0002), sizeFor(20)]).toEqual([20_000, 1]);
  });

  it.each([
    [{ bytes: 2e9, seconds: 1 }, 1, /needs about 2200 MB.*trialMemoryMb, or run locally\.$/],
    [{ bytes: 3e9, seconds: 1 }, 1, /needs about 3200 MB.*trialMemoryMb.*new AWS account.*3008 MB/],
    [{ bytes: 0, seconds: 2000 }, 1, /One trial would take about 2000 s/],
  ])("refuses a trial of %j, %i at a time", async (footprint, trialsPerInvocation, message) => {
    const run = await aRunOf(100, footprint);
    expect(() => sizeRun(run, { trialsPerInvocation }, stack, 1)).toThrow(message);
  });

  it("gives every trial to one invocation, and keeps an item far below 256 KiB", () => {
    const items = packTrials(
      Array.from({ length: 50_000 }, (_, index) => ({ case: index, first: 1, count: 3 })),
      100_000,
    );
    expect(items.flat().reduce((sum, { count }) => sum + count, 0)).toBe(150_000);
    expect(Math.max(...items.map((item) => JSON.stringify(item).length))).toBeLessThan(64 * 1024);
  });

  it("gives a case of over 100,000 trials larger blocks, up to ten times", async () => {
    const runs = await Promise.all([100_000, 350_000, 2_000_000].map((trials) => aRunOf(trials)));
    expect(runs.map(({ record }) => record.blockTrials)).toEqual([1000, 3000, 10_000]);
  });

  it("prices a million one-second trials as they come out by hand", async () => {
    const { stages } = estimate(
      await aRunOf(1_000_000),
      { trialsPerInvocation: 1, secondsPerTrial: 0.9, reduce: "auto" },
      stack,
    );
    const byHand = { childStarts: 25, express: 1 + 1.04, requests: 0.2, compute: 23.03, puts: 5, logs: 0.5 };
    expect(stages[1].dollars).toBeCloseTo(
      Object.values(byHand).reduce((sum, dollars) => sum + dollars),
      0,
    );
  });
});

describe("what the emulator cannot show", () => {
  it("a Lambda's timeout is read from the map's result files", async () => {
    const { store, run } = await aToyRun({ trials: 3 });
    const Input = JSON.stringify({ item: { trials: [{ case: 0, first: 2, count: 1 }] } });
    await store.put(
      "work/maps/express-1/uuid/FAILED_0.json",
      JSON.stringify([{ Input, Status: "FAILED", Error: "Sandbox.Timedout" }]),
    );
    expect(await explainMissing(store, run.record, (await survey(store, run.record)).missing)).toMatchObject([
      { error: "Sandbox.Timedout" },
    ]);
  });

  it.each([
    [{}, "request", "2027-01-08"],
    [{ sessionToken: "t", expiration: new Date("2027-01-02") }, "credentials", "2027-01-02"],
    [{ sessionToken: "t" }, "unknown", "2027-01-08"],
  ])("a link signed with %j is limited by %s", (credentials, limitedBy, day) => {
    expect(lifetimeOf(credentials, new Date("2027-01-01"), 7 * 86_400)).toEqual({
      limitedBy,
      expiresAt: `${day}T00:00:00.000Z`,
    });
  });
});
