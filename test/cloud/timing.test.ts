import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { PROTOCOL, STACK_DEFAULTS, type StackSettings } from "../../lib/cloud/protocol.js";
import { sizeRun, wishesAfter } from "../../lib/cloud/sizing.js";
import { heaviestCase, timeTrial } from "../../lib/cloud/timing.js";
import { diskPath, diskSource } from "../../lib/input/disk-source.js";
import { plan } from "../../lib/run/plan.js";
import { prepare } from "../../lib/run/prepare.js";
import { aStudy, COUNTRY } from "../study/support.js";
import { scratch } from "../support/files.js";
import { steppingModel } from "../support/stepping.js";
import { aToyRun, diceModel, MemoryStore } from "../support/toy.js";

const stack = { protocol: PROTOCOL, productVersion: "", resultsVersions: {}, ...STACK_DEFAULTS };

afterEach(() => void vi.restoreAllMocks());

async function aRun(runTrial: () => void, guess: (point: number) => number) {
  const dice = diceModel();
  const simulation: typeof dice.simulation = (prepared, scenario, seed, point) => ({
    ...dice.simulation(prepared, scenario, seed, point),
    footprint: { bytes: 0, seconds: guess(point) },
    runTrial,
  });
  return (await aToyRun({ trials: 100 }, { ...dice, simulation })).run;
}

/** Its trials move the clock on, and take no real time. */
function aRunTaking(seconds: number, guess: number) {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  return aRun(
    () => void (now += 1000 * seconds),
    () => guess,
  );
}

it("sizes a long trial by its time and not by the model's guess, for a slower and smaller Lambda", async () => {
  const run = await aRunTaking(140, 70);
  const onLongTiming = vi.fn<() => void>();
  expect(sizeRun(run, { onLongTiming }, stack, 1.5).secondsPerTrial).toBe(210);
  expect(onLongTiming).toHaveBeenCalledOnce();
  expect(sizeRun(run, {}, { ...stack, trialMemoryMb: 1000 }, 1).secondsPerTrial).toBeCloseTo(140 * 1.769);
  expect(() => sizeRun(run, { trialsPerInvocation: 10 }, stack, 1.5)).toThrow(/10 trials would .* Give at most 2/);
  expect(() => sizeRun(run, {}, { ...stack, trialMemoryMb: 512 }, 1)).toThrow(/about 484 s.*trialMemoryMb of 1769/);
});

it("refuses a trial that the guess would pass, and that would time out", async () => {
  const run = await aRunTaking(700, 250);
  expect(() => sizeRun(run, {}, stack, 1.5)).toThrow(/One trial would take about 1050 s/);
});

it("stops timing a trial as soon as it cannot fit", async () => {
  const endless = await aRun(
    () => {
      for (;;);
    },
    () => 1,
  );
  expect(timeTrial(endless, heaviestCase(endless), 0.05)).toBeUndefined();
  expect(() => sizeRun(endless, {}, stack, 9000)).toThrow(/One trial would take over 450 s/);
});

it("finds the heaviest point in the middle of a sweep", async () => {
  const run = await aRun(
    () => {},
    (point) => [1, 9, 2][point],
  );
  run.record.points = 3;
  expect(heaviestCase(run)).toMatchObject({ index: 1, seconds: 9 });
});

it("times the trial that is largest, if they differ", async () => {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  const { model } = steppingModel({ scripts: [["a"]], footprint: { bytes: 0, seconds: 1 } });
  const { run } = await aToyRun({ trials: 3 }, model);
  const seconds = [1, 9, 2];
  const simulation = run.simulation(0);
  const { begin } = { ...simulation.course! };
  simulation.course!.begin = (trial) => ((now += 1000 * seconds[trial - 1]), begin(trial));
  const footprintOf = (trial: number) => ({ bytes: 0, seconds: seconds[trial - 1] / 3 });
  Object.assign(simulation, { variants: { among: () => ({ extreme: [3], others: [1, 2] }), footprintOf } });
  expect(sizeRun(run, {}, stack, 1).secondsPerTrial).toBeCloseTo(9);
});

it("sizes a study by the largest of the parameter rows that it runs", async () => {
  const table = join(scratch(), "rows.csv");
  writeFileSync(table, "config/x_Base_Population\n1\n2\n3\n500\n0.5\n");
  const input = aStudy({ ...COUNTRY, parameterSets: table });
  const runOf = async (trials: number) =>
    plan(await prepare(diskSource, diskPath(input), { trials }), new MemoryStore(), "id");
  const [one, three] = [heaviestCase(await runOf(1)), heaviestCase(await runOf(3))];
  expect([three.trial, three.seconds / one.seconds, three.bytes / one.bytes]).toEqual([
    3,
    expect.closeTo(3),
    expect.closeTo(3),
  ]);
  const all = await runOf(5);
  expect(all.simulation(0).variants!.among(10)).toEqual({ extreme: [4, 5], others: [1, 2, 3] });
  expect(() => sizeRun(all, {}, stack, 1)).toThrow(/One trial needs about \d{4} MB/);
});

it("times again on resuming if the Lambda's memory or the engine has changed", async () => {
  const run = await aRunTaking(10, 1);
  const before = { ...sizeRun(run, { trialsPerInvocation: 3 }, stack, 1), secondsPerTrial: 7 };
  const resumed = (now: StackSettings, same = true) => sizeRun(run, wishesAfter(before, now, same), now, 1);
  expect(resumed(stack)).toMatchObject({ secondsPerTrial: 7, trialsPerInvocation: 3 });
  expect(resumed(stack, false)).toMatchObject({ secondsPerTrial: 10, trialsPerInvocation: 3 });
  expect(resumed({ ...stack, trialMemoryMb: 1000 }).secondsPerTrial).toBeCloseTo(17.69);
});
