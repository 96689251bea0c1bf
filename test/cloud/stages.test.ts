import { describe, expect, it } from "vitest";
import { estimate } from "../../lib/cloud/estimate.js";
import { packJobs, readsPerSecond } from "../../lib/cloud/job-sizes.js";
import type { Item, State } from "../../lib/cloud/protocol.js";
import { paced } from "../../lib/cloud/steps/paced.js";
import { getValue, putValue } from "../../lib/cloud/steps/results.js";
import { Run } from "../../lib/run/open/run.js";
import { aStudy, WORKFORCE } from "../study/support.js";
import { aToyRun, MemoryStore } from "../support/toy.js";
import { STACK, Steps } from "./steps.js";

const SHORT = { ...WORKFORCE, years: "2020-2021", trials: 10, perTask: false };
const RANGES = { "scenario/MaxUtilization": [0.7, 0.9], "tasks/ANC/MinsPerContact": [10, 40] };
const PLACES = "Region,District,Population 2020,Nurses\nA,One,60000,12\nB,Two,14000,3\nA,Three,25000,4\n";
const STAGED = { reduce: "staged", trialsPerInvocation: 5 };

const STUDIES = {
  places: () =>
    aStudy(
      { ...SHORT, sweep: { catchments: "places.csv" }, staff: { all: { attrition: ["2%", "5%"] } } },
      { "places.csv": PLACES },
    ),
  tornado: () => aStudy({ ...SHORT, sensitivity: { method: "tornado", ranges: RANGES } }),
  sobol: () => aStudy({ ...SHORT, trials: 2, sensitivity: { method: "sobol", samples: 16, ranges: RANGES } }),
  prices: () =>
    aStudy({
      ...SHORT,
      scenarios: { Now: {}, Longer: { "tasks/ANC/MinsPerContact": 60 } },
      sweep: { grid: { "scenario/MaxUtilization": [0.7, 0.9] } },
      economics: { threshold: 500, salaries: { all: [4000, 6000] } },
    }),
  rounds: () =>
    aStudy({
      ...SHORT,
      perTask: true,
      precision: "0.01%",
      maxTrials: 20,
      scenarios: { Still: { "stochastic/*/p": 0, "stochastic/*/q": 0 }, Moving: {} },
    }),
};

function stagesIn(steps: Steps, states: readonly State[]) {
  const items = states.flatMap((state) => steps.itemsOf(state));
  return [...new Set(items.flatMap((item) => ("jobs" in item ? item.jobs.map(({ stage }) => stage) : [])))].toSorted();
}

describe.each([
  ["places", ["cases", "slices", "staffing", "totals"]],
  ["tornado", ["cases", "slices", "tornado"]],
  ["sobol", ["cases"]],
  ["prices", ["cases", "slices"]],
  ["rounds", ["cases", "margins", "slices"]],
] as const)("a study of %s has the bytes of a local run", (name, stages) => {
  it("when maps do its jobs, and Aggregate only joins them", async () => {
    const steps = await Steps.of(STUDIES[name]());
    expect(stagesIn(steps, await steps.finish(await steps.plan(STAGED)))).toEqual(stages);
    expect("analysis/icers.csv" in (await steps.contents())).toBe(name === "prices");
    expect(await steps.contents()).toEqual(await steps.localContents());
  });

  it.each(["staged", "auto"])("when the time is up after every step (%s)", async (reduce) => {
    const steps = await Steps.of(STUDIES[name]());
    steps.seconds = 0;
    const states = await steps.finish(await steps.plan({ ...STAGED, reduce }));
    expect(new Set(states.map(({ baton }) => baton)).size).toBeGreaterThan(5);
    expect(await steps.contents()).toEqual(await steps.localContents());
  });
});

describe("jobs", () => {
  const ofReduce = (pick: (items: Item[]) => Item[]) => (items: Item[], state: State) =>
    state.next === "express" ? items : pick(items);

  it.each([
    [
      "half of each map",
      (items: Item[]) =>
        items.map((item) =>
          "jobs" in item ? { ...item, jobs: item.jobs.slice(0, Math.ceil(item.jobs.length / 2)) } : item,
        ),
    ],
    ["every map", () => []],
  ])("are all done though %s is lost", async (_, pick) => {
    const steps = await Steps.of(STUDIES.places());
    await steps.finish(await steps.plan(STAGED), ofReduce(pick));
    expect(await steps.contents()).toEqual(await steps.localContents());
  });

  it("leave Aggregate no trials to read", async () => {
    const steps = await Steps.of(STUDIES.places());
    const states = await steps.finish(await steps.plan(STAGED));
    const { objects } = steps.store;
    const contents = await steps.contents();
    for (const key of objects.keys()) if (key.startsWith("trials/")) objects.set(key, Buffer.of());
    expect(await steps.aggregate({ ...states.at(-1)!, repair: "results" })).toMatchObject({ next: "done" });
    expect((await steps.contents())["run.json"]).toBe(contents["run.json"]);
  });

  it("are done again if their results, their bookmarks or a block are damaged", async () => {
    const steps = await Steps.of(STUDIES.tornado());
    const { objects } = steps.store;
    const spoil = (pattern: RegExp) => {
      const key = [...objects.keys()].findLast((one) => pattern.test(one));
      if (key)
        objects.set(
          key,
          objects.get(key)!.map((byte, at) => (at === 20 ? byte ^ 1 : byte)),
        );
      return key === undefined;
    };
    let patterns = [/^trials\//, /\/slices\//, /\.pause-/, /\/cases\/[\d-]+$/, /baton-/];
    steps.seconds = 0;
    await steps.finish(await steps.plan(STAGED), (items) => {
      patterns = patterns.filter(spoil);
      return items;
    });
    expect(patterns).toEqual([]);
    expect(await steps.contents()).toEqual(await steps.localContents());
  });

  it("are joined again from the start if an upload has gone", async () => {
    const steps = await Steps.of(STUDIES.tornado());
    const { store } = steps;
    const writer = store.writer.bind(store);
    let resumed = 0;
    store.writer = async (key, saved) => {
      const gone = () => Promise.reject(Object.assign(new Error("Gone."), { name: "NoSuchUpload" }));
      const own = await writer(key, saved);
      return saved && key === "summary.csv" ? { ...own, close: () => (resumed++ === 0 ? gone() : own.close()) } : own;
    };
    steps.seconds = 0;
    await steps.finish(await steps.plan(STAGED));
    expect(resumed).toBe(2);
    expect(await steps.contents()).toEqual(await steps.localContents());
  });

  it("keep NaN and missing values on their way through the bucket", async () => {
    const store = new MemoryStore();
    const value = { n: 0, mean: Number.NaN, gap: undefined, sums: Float64Array.of(-0, Infinity) };
    await putValue(store, "a", value);
    expect(await getValue(store, "a")).toStrictEqual(value);
    store.objects.set("b", store.objects.get("a")!);
    expect(await getValue(store, "b")).toBeUndefined();
  });
});

describe("reads", () => {
  it("are shared among a map's Lambdas, so that together they stay under S3's 5,500 a second", async () => {
    const steps = await Steps.of(STUDIES.places());
    const maps = (await steps.finish(await steps.plan(STAGED))).slice(1).map((state) => steps.itemsOf(state));
    expect(Math.max(...maps.map((items) => items.length))).toBeGreaterThan(1);
    for (const items of maps) expect(items.reduce((sum, item) => sum + item.readsPerSecond!, 0)).toBeCloseTo(5000);
  });

  it("are not spread so thin by a large stack that a Lambda could get nothing done", () => {
    const jobs = Array.from({ length: 150_000 }, (_, job) => ({ job, seconds: 10 }));
    const items = packJobs(jobs, 1000);
    expect([items.length, items[0].length, readsPerSecond(items.length)]).toEqual([100, 1000, 50]);
    expect(new Set(packJobs(jobs, 50).flat()).size).toBe(jobs.length);
  });

  it("go no faster than a Lambda's share, however many are asked for at once", async () => {
    const store = paced(new MemoryStore(), 200);
    const start = performance.now();
    await Promise.all(Array.from({ length: 11 }, () => [store.get("a"), store.readInto("a", 0, Buffer.of())]).flat());
    expect(performance.now() - start).toBeGreaterThan(100);
  });
});

describe("a repair", () => {
  async function aDamagedRun(...keys: string[]) {
    const steps = await Steps.of(aStudy({ ...SHORT, keep: "full", scenarios: { A: {}, B: {} } }));
    await steps.finish(await steps.plan(STAGED));
    const [whole, record] = [await steps.contents(), steps.store.text("run.json")];
    for (const key of keys) steps.store.objects.set(key, steps.store.objects.get(key)!.subarray(0, -3));
    return { steps, whole, record };
  }

  it.each([
    [[], 0],
    [["trials/1/1-10.bin"], 10],
    [["full/0/7.json.gz"], 10],
  ])("runs again only the block of %j, and leaves the results alone", async (keys, trials) => {
    const { steps, whole, record } = await aDamagedRun(...keys);
    const states = await steps.finish(await steps.plan({ ...STAGED, repair: true }));
    const batches = states
      .flatMap((state) => steps.itemsOf(state))
      .flatMap((one) => ("trials" in one ? one.trials : []));
    expect(batches.reduce((sum, { count }) => sum + count, 0)).toBe(trials);
    expect(stagesIn(steps, states)).toEqual(["blocks", "files"]);
    expect([await steps.contents(), steps.store.text("run.json")]).toEqual([whole, record]);
  });

  it.each([undefined, 0])("writes damaged and missing results again (%s s at a time)", async (seconds) => {
    const { steps, whole } = await aDamagedRun("summary.csv", "trials/0/1-10.bin");
    await steps.store.delete(["report.html", "trials/1/1-10.bin"]);
    steps.seconds = seconds;
    await steps.finish(await steps.plan({ repair: true }));
    expect(await steps.contents()).toEqual(whole);
  });

  it("names an input that is damaged, and removes nothing", async () => {
    const { steps } = await aDamagedRun("trials/0/1-10.bin");
    const { path } = (await Run.open(steps.store)).record.inputs[0];
    await steps.store.put(path, "edited");
    await expect(steps.finish(await steps.plan({ repair: true }))).rejects.toThrow(`${path} in memory is damaged`);
    expect(steps.store.objects.has("trials/0/1-10.bin")).toBe(true);
  });
});

describe("the estimate", () => {
  const sizing = { trialsPerInvocation: 1000, secondsPerTrial: 0.001, reduce: "auto" } as const;

  it("takes a study at the stated limits, and refuses more cases than can be joined", async () => {
    const { run } = await aToyRun({ trials: 1000 });
    run.record.points = 100_000;
    expect(estimate(run, sizing, STACK).trials).toBe(100_000_000);
    Object.assign(run.record, { trials: 1, scenarios: Array.from({ length: 1000 }, String) });
    expect(() => estimate(run, sizing, STACK)).toThrow(/more cases.*than a Lambda can join.*run locally/);
  });

  it("refuses blocks so small that one measure could not be read in time", async () => {
    const { run } = await aToyRun({ trials: 10, precision: 0.01, maxTrials: 1_000_000 });
    expect(() => estimate(run, sizing, STACK)).toThrow(/Reading one measure.*first round of 1,000/);
  });

  it("counts a map for each round of a stopping rule", async () => {
    const [plain, ruled] = await Promise.all(
      [{ trials: 500 }, { trials: 100, precision: 0.01, maxTrials: 500 }].map((options) => aToyRun(options)),
    );
    const [once, inRounds] = [plain, ruled].map(({ run }) => estimate(run, sizing, STACK).stages[1].seconds);
    // 100, 200, 300 and 500 trials.
    expect(inRounds - once).toBeCloseTo(3 * 7, -0.5);
  });
});
