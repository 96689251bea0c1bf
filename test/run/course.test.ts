import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { range } from "../../lib/models/layout.js";
import { survey } from "../../lib/run/format/batches.js";
import { complete } from "../../lib/run/complete.js";
import { casesIn, cut } from "../../lib/run/course/bundle.js";
import { bundlesOf } from "../../lib/run/course/bundles.js";
import { CHECKPOINTS, listCheckpoints } from "../../lib/run/course/checkpoints.js";
import { describeSharing } from "../../lib/run/course/describe.js";
import { type Pace, runBundle } from "../../lib/run/course/perform.js";
import { copiesFor } from "../../lib/run/course/tree.js";
import { InlineExecutor } from "../../lib/run/executor.js";
import { Run } from "../../lib/run/open/run.js";
import type { Store } from "../../lib/store/store.js";
import { fewestSteps, type Stepping, steppingModel } from "../support/stepping.js";
import { aToyRun } from "../support/toy.js";

const SEEDED = { seed: 15, numRuns: 30 };
const aScript = fc.string({ unit: fc.constantFrom("a", "a", "a", "b", "c"), minLength: 6, maxLength: 6 });
const someScripts = fc.array(aScript, { minLength: 1, maxLength: 12 });

async function aRun(stepping: Stepping, trials = 1) {
  const { model, tally } = steppingModel(stepping);
  return { ...(await aToyRun({ trials }, model)), tally };
}

async function filesIn(store: Store) {
  const keys = (await store.list("")).map(({ key }) => key).filter((key) => !/^(run.json|work)/.test(key));
  return Object.fromEntries(await Promise.all(keys.map(async (key) => [key, await store.get(key)])));
}

async function finish(run: Run) {
  await complete(run, new InlineExecutor(run));
  return filesIn(run.store);
}

async function filesWithoutCourse(scripts: string[][], trials = 1) {
  return finish((await aToyRun({ trials }, steppingModel({ scripts }).withoutCourse)).run);
}

async function missingBundles(run: Run, lanes = 1) {
  return bundlesOf(run, (await survey(run.store, run.record)).missing, { lanes });
}

/** Is due each time that the model has run so many more steps. */
function everySteps(steps: number, tally: { steps: number }, goOn: boolean): Pace {
  let due = tally.steps + steps;
  return { isDue: () => tally.steps >= due, stops: !goOn, onSaved: () => void (due = tally.steps + steps) };
}

describe("cases that begin alike", () => {
  it("run each common step once, hold few copies, and store the same files", () =>
    fc.assert(
      fc.asyncProperty(someScripts, fc.integer({ min: 1, max: 4 }), async (scripts, trials) => {
        const { run, tally } = await aRun({ scripts: [scripts] }, trials);
        expect(await finish(run)).toEqual(await filesWithoutCourse([scripts], trials));
        expect(tally.steps).toBe(trials * fewestSteps(scripts));
        expect(tally.mostAlive).toBeLessThanOrEqual(copiesFor(scripts.length));
      }),
      SEEDED,
    ));

  it("keep to a limit on copies by sharing less, also when they are saved", () =>
    fc.assert(
      fc.asyncProperty(someScripts, fc.integer({ min: 1, max: 2 }), async (scripts, most) => {
        const whole = await aRun({ scripts: [scripts] });
        for (const bundle of await missingBundles(whole.run))
          await runBundle(whole.run, bundle, { isDue: () => false, stops: true }, most);
        expect(whole.tally.mostAlive).toBeLessThanOrEqual(most);
        expect(await missingBundles(whole.run)).toEqual([]);
        const { run, tally } = await aRun({ scripts: [scripts] });
        for (let bundles; (bundles = await missingBundles(run)).length > 0;)
          await runBundle(run, bundles[0], everySteps(4, tally, false), most);
        const expected = await filesWithoutCourse([scripts]);
        expect([await finish(whole.run), await finish(run)]).toEqual([expected, expected]);
      }),
      SEEDED,
    ));

  it("hold two copies for a sweep of 30 starting steps", async () => {
    const scripts = range(30, 1).map((start) => ["a".repeat(start).padEnd(31, "b")]);
    const { run, tally } = await aRun({ scripts });
    await finish(run);
    expect(tally).toMatchObject({ steps: fewestSteps(scripts.flat()), mostAlive: 2 });
  });

  it("are run 32 at a time, wherever they lie in a sweep", async () => {
    const scripts = range(100).map((point) => [`${"xy"[point % 2]}aaa${String(point).padStart(2, "0")}`]);
    const { run } = await aRun({ scripts });
    expect((await missingBundles(run)).map((bundle) => casesIn(bundle).length)).toEqual([18, 18, 32, 32]);
    expect(await finish(run)).toEqual(await filesWithoutCourse(scripts));
  });

  it("are copied only from a case that vouches for them", () =>
    fc.assert(
      fc.asyncProperty(someScripts, fc.func(fc.boolean()), async (scripts, isUnsure) => {
        const { run } = await aRun({ scripts: [scripts], isUnsure }, 2);
        const everyCase = { case: 0, others: range(scripts.length - 1, 1), first: 1, count: 1 };
        await runBundle(run, everyCase, { isDue: () => false, stops: false });
        expect(await finish(run)).toEqual(await filesWithoutCourse([scripts], 2));
      }),
      SEEDED,
    ));

  it("share among those that are missing, when some are stored", async () => {
    const scripts = ["aaaaaa", "aaabbb", "aaabbc", "aaaccc"];
    const { run, tally } = await aRun({ scripts: [scripts] }, 3);
    await new InlineExecutor(run).runTrials({ case: 0, first: 1, count: 2 });
    await new InlineExecutor(run).runTrials({ case: 3, first: 2, count: 2 });
    tally.steps = 0;
    expect(await finish(run)).toEqual(await filesWithoutCourse([scripts], 3));
    const lacking = [scripts.slice(1), scripts.slice(1, 3), scripts.slice(0, 3)];
    expect(tally.steps).toBe(lacking.reduce((sum, some) => sum + fewestSteps(some), 0));
  });

  it.each([
    [1, 1, [16]],
    [1, 4, [4, 4, 4, 4]],
    [2, 4, [8, 8, 8, 8]],
    [4, 4, [16, 16, 16, 16]],
    [5, 4, [16, 16, 16, 16, 4, 4, 4, 4]],
    [1, 64, Array(16).fill(1)],
  ])("are split so that %i trials keep %i workers busy", async (trials, lanes, sizes) => {
    const scripts = range(16).map((index) => `aaaaa${String.fromCharCode(98 + index).repeat(5)}`);
    const { run } = await aRun({ scripts: [scripts] }, trials);
    expect([...cut(await missingBundles(run, lanes), () => 1)].map((job) => casesIn(job).length)).toEqual(sizes);
  });

  it("are described with what parts them", async () => {
    const { run } = await aRun({ scripts: [["aaaaaa", "aaabbb", "aaaaab", "cccccc"]] });
    expect(describeSharing(run)).toEqual([
      "3 scenarios share 2000 to 2003, and some of them up to 2005.",
      "  s1 parts there: Letter 4 differs.",
      "s0 and s3 share nothing: Letter 1 differs.",
      "Sharing saves up to about 33 % of the work.",
    ]);
  });

  it("are shared and saved with --keep full too", async () => {
    const scripts = ["aaaaaa", "aaabbb"];
    const { model, withoutCourse, tally } = steppingModel({ scripts: [scripts] });
    const { run } = await aToyRun({ trials: 1, keep: "full" }, model);
    for (let bundles; (bundles = await missingBundles(run)).length > 0;)
      await runBundle(run, bundles[0], everySteps(2, tally, false));
    expect(tally.steps).toBe(fewestSteps(scripts));
    const files = await finish(run);
    expect(Object.keys(files)).toContain("full/1/1.json.gz");
    expect(files).toEqual(await finish((await aToyRun({ trials: 1, keep: "full" }, withoutCourse)).run));
  });
});

describe("a trial that is saved", () => {
  it("repeats no step, however often it is stopped", () =>
    fc.assert(
      fc.asyncProperty(someScripts, fc.integer({ min: 0, max: 9 }), async (scripts, steps) => {
        const { run, tally } = await aRun({ scripts: [scripts] }, 2);
        for (let bundles; (bundles = await missingBundles(run)).length > 0;)
          await runBundle(run, bundles[0], everySteps(steps, tally, false));
        expect(tally.steps).toBe(2 * fewestSteps(scripts));
        expect(await finish(run)).toEqual(await filesWithoutCourse([scripts], 2));
      }),
      SEEDED,
    ));

  it("gives the same files after kills at any step, with any number of workers", () =>
    fc.assert(
      fc.asyncProperty(
        someScripts,
        fc.array(fc.tuple(fc.nat(20), fc.integer({ min: 1, max: 5 }))),
        async (scripts, kills) => {
          let life = 0;
          const onStep = () => {
            if (life-- === 0) throw new Error("Killed.");
          };
          const { run, tally } = await aRun({ scripts: [scripts], onStep }, 2);
          for (const [steps, lanes] of kills) {
            life = steps;
            for (const bundle of await missingBundles(run, lanes))
              await runBundle(run, bundle, everySteps(2, tally, true)).catch((error: Error) => {
                if (error.message !== "Killed.") throw error;
              });
          }
          life = -1;
          expect(await finish(run)).toEqual(await filesWithoutCourse([scripts], 2));
        },
      ),
      SEEDED,
    ));

  it("leaves no checkpoint if it goes on to its end", async () => {
    const { run, store, tally } = await aRun({ scripts: [["aaaaaa", "aaabbb"]] });
    await runBundle(run, (await missingBundles(run))[0], everySteps(1, tally, true));
    expect(await store.list(CHECKPOINTS)).toEqual([]);
  });

  it("goes on if there is no room for its checkpoint, unless it was to stop there", async () => {
    const { run, store, tally } = await aRun({ scripts: [["abcdef"]] });
    const put = store.put.bind(store);
    store.put = (key, bytes) => (key.startsWith(CHECKPOINTS) ? Promise.reject(new Error("Full.")) : put(key, bytes));
    const [bundle] = await missingBundles(run);
    await expect(runBundle(run, bundle, everySteps(2, tally, false))).rejects.toThrow("Full.");
    await runBundle(run, bundle, everySteps(2, tally, true));
    expect(await missingBundles(run)).toEqual([]);
  });

  const LONG = [["abcdefghij"]];
  async function aStoppedRun() {
    const stopped = await aRun({ scripts: LONG });
    await runBundle(stopped.run, { case: 0, first: 1, count: 1 }, everySteps(7, stopped.tally, false));
    const [{ key }] = await stopped.store.list(CHECKPOINTS);
    stopped.tally.steps = 0;
    return { ...stopped, key };
  }

  it("goes on from its checkpoint when the run is resumed", async () => {
    const { run, store, tally } = await aStoppedRun();
    expect(await finish(await Run.open(store, [run.model]))).toEqual(await filesWithoutCourse(LONG));
    expect(tally.steps).toBe(3);
  });

  it.each<[string, (stopped: Awaited<ReturnType<typeof aStoppedRun>>) => unknown]>([
    ["has a changed digit", ({ store, key }) => (store.objects.get(key)![17] ^= 1)],
    ["is cut short", ({ store, key }) => store.put(key, store.objects.get(key)!.subarray(0, 9))],
    ["is empty", ({ store, key }) => store.put(key, "")],
    ["is of another run", ({ run }) => (run.record.id = "other")],
    [
      "is of another results version",
      ({ run }) => [run.record, run.model].map((one) => Object.assign(one, { resultsVersion: 2 })),
    ],
    [
      "is named for another step",
      ({ store, key }) => [store.put(key.replace("-7-", "-8-"), store.objects.get(key)!), store.delete([key])],
    ],
  ])("starts again if its checkpoint %s", async (_, spoil) => {
    const stopped = await aStoppedRun();
    spoil(stopped);
    expect((await finish(stopped.run))["summary.csv"]).toEqual((await filesWithoutCourse(LONG))["summary.csv"]);
    expect(stopped.tally).toMatchObject({ steps: 10, restores: 0 });
    expect(await listCheckpoints(stopped.run)).toEqual([]);
  });

  it("starts again if the model refuses its checkpoint", async () => {
    const { run, tally } = await aStoppedRun();
    run.simulation(0).course!.restore = () => {
      throw new Error("Unknown layout.");
    };
    expect(await finish(run)).toEqual(await filesWithoutCourse(LONG));
    expect(tally.steps).toBe(10);
  });
});
