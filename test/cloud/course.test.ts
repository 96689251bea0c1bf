import { SFNClient } from "@aws-sdk/client-sfn";
import { afterEach, describe, expect, it, vi } from "vitest";
import { readAttempt } from "../../lib/cloud/bucket.js";
import { bundlingNotes } from "../../lib/cloud/bundling.js";
import { Account, progressOf } from "../../lib/cloud/client/index.js";
import { estimate } from "../../lib/cloud/estimate.js";
import { childType, sizeRun } from "../../lib/cloud/sizing.js";
import { range } from "../../lib/models/layout.js";
import type { Model } from "../../lib/models/model.js";
import { MODELS } from "../../lib/registry/registry.js";
import { casesIn } from "../../lib/run/course/bundle.js";
import { CHECKPOINTS } from "../../lib/run/course/checkpoints.js";
import { discardedTrials } from "../../lib/run/course/saved-trials.js";
import { readRecord } from "../../lib/run/format/record.js";
import { fewestSteps, type Stepping, steppingModel } from "../support/stepping.js";
import { aToyRun } from "../support/toy.js";
import { STACK, Steps } from "./steps.js";

const models = MODELS as Model[];
const builtIn = models.length;
afterEach(() => {
  models.length = builtIn;
  vi.restoreAllMocks();
});

/** Eight scenarios that share 6 of their 10 steps. */
const EIGHT = range(8).map((index) => `aaaaaa${String(index).repeat(4)}`);

async function stepsOf(stepping: Stepping, trials: number) {
  const { model, tally } = steppingModel(stepping);
  models.push(model);
  return { steps: await Steps.of(import.meta.filename, { trials }, [model]), tally, model };
}

async function shapesOf(stepping: Stepping, trials: number, request: object = {}) {
  const { steps } = await stepsOf(stepping, trials);
  const items = steps.itemsOf(await steps.plan(request));
  const shapes = items.map((item) =>
    "trials" in item ? item.trials.map((one) => `${one.count}×${casesIn(one).length}`).join(" ") : "",
  );
  return Object.fromEntries(shapes.map((shape) => [shape, shapes.filter((one) => one === shape).length]));
}

describe("Lambdas with cases that begin alike", () => {
  it.each([
    ["one trial number of every case by default", 100, {}, { "1×8": 100 }],
    ["as many trial numbers as were asked for", 200, { trialsPerInvocation: 4 }, { "4×8": 50 }],
    ["fewer cases if Lambdas would stand idle", 25, {}, { "1×4": 50 }],
    ["no more invocations than packing asked for", 2, { trialsPerInvocation: 8 }, { "2×4": 2 }],
  ])("get %s", async (_, trials, request, shapes) => {
    expect(await shapesOf({ scripts: [EIGHT] }, trials, request)).toEqual(shapes);
  });

  it("get no more cases than their memory holds copies for", async () => {
    const footprint = { bytes: 450e6, seconds: 1 };
    expect(await shapesOf({ scripts: [EIGHT], footprint }, 50)).toEqual({ "1×8": 50 });
    // These fork three times over, and so need four copies where the others need two.
    const scripts = [range(8).map((index) => `aaaaaaa${index.toString(2).padStart(3, "0")}`)];
    const { run } = await aToyRun({ trials: 50 }, steppingModel({ scripts, footprint }).model);
    const sizing = sizeRun(run, { secondsPerTrial: 1 }, STACK, 1);
    expect(sizing.bundling).toMatchObject({ mostCases: 3, mostCopies: 2, trials: 8 / 3 });
    expect(bundlingNotes(run, sizing)).toEqual([expect.stringMatching(/memory for 3 of a trial's cases/)]);
  });

  it("store what a laptop does, and run each common step once", async () => {
    const { steps, tally } = await stepsOf({ scripts: [EIGHT] }, 50);
    await steps.finish(await steps.plan());
    expect(tally.steps).toBe(50 * fewestSteps(EIGHT));
    expect(await steps.contents()).toEqual(await steps.localContents());
  });

  it("are estimated by the steps that they run", async () => {
    const { run } = await aToyRun({ trials: 100 }, steppingModel({ scripts: [EIGHT] }).model);
    const sizing = sizeRun(run, { secondsPerTrial: 10 }, STACK, 1);
    const { invocations, seconds } = estimate(run, sizing, STACK).stages.find(({ stage }) => stage === "trials")!;
    expect([invocations, childType(run, sizing)]).toEqual([100, "standard"]);
    // Two waves of 38 steps of a second, with eight files each, and 8 s to start.
    expect(seconds).toBeCloseTo(2 * 38.8 + 8, 1);
  });

  it("have every case of a failed item named", async () => {
    const onStep = vi.fn<() => void>();
    const { steps } = await stepsOf({ scripts: [["aab", "aac"]], onStep }, 1);
    const state = await steps.plan({ trialsPerInvocation: 2 });
    onStep.mockImplementation(() => {
      throw new Error("Broken.");
    });
    await expect(steps.invoke(steps.itemsOf(state))).rejects.toThrow("Broken.");
    await expect(steps.aggregate(state)).rejects.toThrow("trial 1 of s0 (Broken.); trial 1 of s1 (Broken.)");
  });
});

describe("a trial that is too long for one Lambda", () => {
  /** Each step moves the clock on, and takes no real time. */
  function stepsTaking(seconds: number) {
    let now = 0;
    vi.spyOn(performance, "now").mockImplementation(() => now);
    return () => void (now += 1000 * seconds);
  }

  it("goes on in others, repeats nothing, and leaves no checkpoint", async () => {
    const scripts = [["abcdefghij", "abcdefgxyz"]];
    const { steps, tally } = await stepsOf({ scripts, onStep: stepsTaking(200) }, 1);
    const states = await steps.finish(await steps.plan({ secondsPerTrial: 2000, trialsPerInvocation: 2 }));
    // 13 steps, and three in each 600 s.
    expect(states.filter(({ next }) => next === "standard")).toHaveLength(5);
    expect(tally.steps).toBe(13);
    expect(await steps.store.list(CHECKPOINTS)).toEqual([]);
    expect(await steps.contents()).toEqual(await steps.localContents());
  });

  it("counts as done only once it is stored, though its item succeeded before", async () => {
    vi.spyOn(SFNClient.prototype, "send").mockImplementation(async () => ({
      mapRuns: [{ mapRunArn: "machine/ShortTrials:1" }],
      itemCounts: { total: 2, succeeded: 2 },
    }));
    const { steps } = await stepsOf({ scripts: [["abc"]] }, 2);
    const [first, second] = steps.itemsOf(await steps.plan({ checkpointSeconds: 0 }));
    await steps.invoke([first, { ...second, checkpointSeconds: 600 }]);
    const [record, attempt] = [await readRecord(steps.store), (await readAttempt(steps.store))!];
    const progress = await progressOf(new Account({ region: "us-east-1" }), steps.store, record, attempt);
    expect(progress).toEqual({ stage: "trials", done: 1, total: 2 });
  });

  it("is saved before an Express child's five minutes, if it was thought to be short", async () => {
    const { steps, tally } = await stepsOf({ scripts: [["abcdefghij"]], onStep: stepsTaking(50) }, 1);
    const state = await steps.plan();
    await steps.invoke(steps.itemsOf(state));
    expect([state.next, tally.steps]).toEqual(["express", 2]);
  });

  it("is taken up by a later execution, and bears being delivered twice", async () => {
    const { steps, tally } = await stepsOf({ scripts: [["abcdef"]] }, 1);
    await steps.invoke(steps.itemsOf(await steps.plan({ checkpointSeconds: 0 })));
    await steps.finish(await steps.plan({ checkpointSeconds: 0 }), (items) => [...items, ...items]);
    expect(tally.steps).toBe(1 + 2 * 5);
    expect(await steps.contents()).toEqual(await steps.localContents());
  });

  it("starts again if its checkpoints are damaged", async () => {
    const { steps, tally } = await stepsOf({ scripts: [["abcdef"]] }, 1);
    await steps.finish(await steps.plan({ checkpointSeconds: 0 }), (items) => {
      const keys = [...steps.store.objects.keys()].filter((key) => key.startsWith(CHECKPOINTS));
      if (tally.steps === 3) for (const key of keys) steps.store.objects.set(key, Buffer.from("{}"));
      return items;
    });
    expect(tally.steps).toBe(3 + 6);
    const discarded = await discardedTrials(steps.store, await readRecord(steps.store));
    expect(discarded).toEqual([1, 2, 3].map((step) => ({ point: 0, scenario: "s0", trial: 1, step })));
    expect(await steps.contents()).toEqual(await steps.localContents());
  });

  it("fails the run if it never gets further", async () => {
    const { steps, tally } = await stepsOf({ scripts: [["abcdef"]] }, 1);
    const finished = steps.finish(await steps.plan({ checkpointSeconds: 0 }), (items) => {
      const keys = [...steps.store.objects.keys()].filter((key) => key.startsWith(CHECKPOINTS));
      if (keys.length === 2) for (const key of keys) steps.store.objects.delete(key);
      return items;
    });
    await expect(finished).rejects.toThrow("1 trial is missing");
    expect(tally.steps).toBeLessThan(12);
  });

  it.each(["summary", "full"] as const)(
    "is timed only at its beginning, and is not refused, with --keep %s",
    async (keep) => {
      const footprint = { bytes: 1e6, seconds: 900 };
      const { model, tally } = steppingModel({ scripts: [["a".repeat(200)]], footprint, onStep: stepsTaking(10) });
      const { run } = await aToyRun({ trials: 1, keep }, model);
      const sizing = sizeRun(run, {}, STACK, 1);
      expect([sizing.secondsPerTrial, tally.steps]).toEqual([keep === "full" ? 2000.1 : 2000, 4]);
      const { invocations, seconds } = estimate(run, sizing, STACK).stages.find(({ stage }) => stage === "trials")!;
      expect(invocations).toBe(4);
      expect(seconds).toBeGreaterThan(2000);
    },
  );

  it("is refused without the memory to save it", async () => {
    const footprint = { bytes: 1000e6, seconds: 900 };
    const { model } = steppingModel({ scripts: [["abc"]], footprint, onStep: stepsTaking(300) });
    const { run } = await aToyRun({ trials: 1 }, model);
    expect(() => sizeRun(run, {}, STACK, 1)).toThrow(/saved to go on in another Lambda needs about 2200 MB/);
  });
});
