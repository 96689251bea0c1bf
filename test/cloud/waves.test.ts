import { afterEach, describe, expect, it, vi } from "vitest";
import { estimate } from "../../lib/cloud/estimate.js";
import { LASTING_ERRORS, type State } from "../../lib/cloud/protocol.js";
import { sizeRun } from "../../lib/cloud/sizing.js";
import { status } from "../../lib/index.js";
import { diskPath, diskSource } from "../../lib/input/disk-source.js";
import { copyRun } from "../../lib/run/copy.js";
import { takeOverFit } from "../../lib/run/fit/take-over.js";
import { readRecord, writeRecord } from "../../lib/run/format/record.js";
import { Run } from "../../lib/run/open/run.js";
import { draftRun } from "../../lib/run/plan.js";
import { type PlanOptions, prepare } from "../../lib/run/prepare.js";
import { FolderStore } from "../../lib/store/folder-store.js";
import { aStudy } from "../study/support.js";
import { carecast } from "../support/cli.js";
import { EXAMPLE, scratch } from "../support/files.js";
import { MemoryStore } from "../support/toy.js";
import { STACK, Steps } from "./steps.js";

const MINUTES = "tasks/ANC/MinsPerContact";
const CALIBRATE = { targets: "targets.csv", ranges: { [MINUTES]: [5, 200] }, members: 8, waves: 2 };
const TIMED = { secondsPerMember: 0.001 };

function aFit({ calibrate = {}, hours = 24_000, ...before }: Record<string, any> = {}) {
  const workforce = { workbook: EXAMPLE, scenarios: ["ScaleUp"] };
  return aStudy(
    { ...before, workforce, years: "2020-2021", calibrate: { ...CALIBRATE, ...calibrate } },
    { "targets.csv": `measure,group,year,value,sd\nClinicalHours,all,2021,${hours},1000\n` },
  );
}

async function aDraft(study: string, options: PlanOptions = {}) {
  return draftRun(await prepare(diskSource, diskPath(study), options), new MemoryStore(), "later");
}

const STUDY = aFit();
const sentIn = (steps: Steps, state: State) =>
  steps.itemsOf(state).map((item) => ("members" in item ? item.members.wave : "trial"));

async function afterMap(steps: Steps, state: State, items = steps.itemsOf(state)) {
  await steps.invoke(items);
  return steps.aggregate(state);
}

afterEach(() => void vi.restoreAllMocks());

describe("a calibration's waves", () => {
  it("are a map each, send lost members again, and give the bytes of a local run", async () => {
    const steps = await Steps.of(STUDY);
    const states = await steps.finish(await steps.plan(TIMED), (items) => items.slice(0, 5));
    expect(states.map((state) => sentIn(steps, state))).toEqual(
      [1, 2, 3, "trial"].flatMap((kind) => [Array(8).fill(kind), Array(3).fill(kind)]),
    );
    expect(await steps.contents()).toEqual(await steps.localContents());
  });

  it("store no trial before the last is closed", async () => {
    const steps = await Steps.of(STUDY);
    await steps.plan(TIMED);
    await expect(steps.invoke([{ trials: [{ case: 0, first: 1, count: 1 }] }])).rejects.toThrow(
      "No trial can be run before the calibration is done.",
    );
    expect([...(await steps.store.list("trials/")), ...(await steps.store.list("work/parts/"))]).toEqual([]);
  });

  it("name their members once a round stores none, and go on within the wave", async () => {
    const steps = await Steps.of(STUDY);
    const first = await steps.plan(TIMED);
    const second = await afterMap(steps, first, steps.itemsOf(first).toSpliced(4, 1));
    vi.spyOn(steps.store, "put").mockRejectedValueOnce(new Error("No room"));
    await expect(steps.invoke(steps.itemsOf(second))).rejects.toThrow("No room");
    const error = await steps.aggregate(second).catch((thrown) => thrown);
    expect(error.message).toBe("Wave 1 of the calibration lacks member 5 (No room).");
    expect(LASTING_ERRORS).toContain(error.name);

    const lacking = [{ members: { wave: 1, first: 5, count: 1 } }];
    steps.execution.RedriveCount++;
    expect(steps.itemsOf(await steps.aggregate(second))).toMatchObject(lacking);
    expect(steps.itemsOf(await steps.plan())).toMatchObject(lacking);
  });

  it("survive damaged members, and an Aggregate that is tried again after closing one", async () => {
    const steps = await Steps.of(STUDY);
    let state = await steps.plan(TIMED);
    await steps.invoke(steps.itemsOf(state));
    await steps.store.put("work/waves/1/2-2.json", "{}");
    state = await steps.aggregate(state);
    expect(sentIn(steps, state)).toEqual([1]);
    while (state.fit) {
      await afterMap(steps, state);
      state = await steps.aggregate(state);
    }
    await steps.finish(state);
    expect(await steps.contents()).toEqual(await steps.localContents());
  });

  it("stop for good, with the reason, if one cannot be closed", async () => {
    const steps = await Steps.of(STUDY);
    const second = await afterMap(steps, await steps.plan(TIMED));
    await steps.invoke(steps.itemsOf(second));
    await steps.store.delete(["calibration/waves/2-members.json"]);
    const error = await steps.aggregate(second).catch((thrown) => thrown);
    expect(error.message).toContain("calibration/waves/2-members.json in memory is missing.");
    expect(LASTING_ERRORS).toContain(error.name);
  });

  it("are not carried on by another version", async () => {
    const steps = await Steps.of(STUDY);
    const state = await steps.plan(TIMED);
    await expect(steps.aggregate({ ...state, fit: { ...state.fit!, release: "0.0.1" } })).rejects.toThrow(
      "was deployed during a calibration that 0.0.1 began",
    );
    await writeRecord(steps.store, { ...(await readRecord(steps.store)), resultsVersion: 99 });
    await expect(steps.invoke(steps.itemsOf(state))).rejects.toThrow("This run has results version 99");
    await expect(steps.aggregate(state)).rejects.toThrow("This run has results version 99");
  });

  it("are checked by a repair", async () => {
    const steps = await Steps.of(STUDY);
    await steps.finish(await steps.plan({ ...TIMED, trialsPerInvocation: 8 }));
    await steps.store.put("calibration/waves/1-outcomes.json", "[]");
    await expect(steps.finish(await steps.plan({ repair: true }))).rejects.toThrow(/1-outcomes.json .* is damaged/);
  });
});

describe("the cost of a calibration", () => {
  it("counts the members that are left, each at the time of its wave", async () => {
    const run = await aDraft(aFit({ calibrate: { early: { waves: 1, set: { "tasks/ANC/NumContactsPerUnit": 1 } } } }));
    const of = (secondsPerEarlyMember: number, membersDone = 0) => {
      const sizing = sizeRun(run, { secondsPerTrial: 1, secondsPerMember: 100, secondsPerEarlyMember }, STACK, 1);
      return estimate(run, sizing, STACK, undefined, membersDone);
    };
    // Eight members take 50 s less each, on 1,769 MB.
    expect(of(100).dollars - of(50).dollars).toBeCloseTo(8 * 50 * (1769 / 1024) * 0.0000133334, 8);
    expect(of(100).seconds - of(50).seconds).toBeCloseTo(50);
    expect([of(50).members, of(50, 3).members]).toEqual([24, 21]);
  });

  it("is checked before each wave by the times that were measured, and a stop can be resumed", async () => {
    const steps = await Steps.of(STUDY);
    const first = await steps.plan({ ...TIMED, maxCost: 0.1 });
    await steps.invoke(steps.itemsOf(first));
    // As if each member had taken 400 s.
    for (const { key } of await steps.store.list("work/times/")) {
      await steps.store.delete([key]);
      await steps.store.put(key.replace(/\d+$/, "400000"), "");
    }
    await expect(steps.aggregate(first)).rejects.toThrow(
      /Stopped before wave 2. About 0.07\d USD has been spent, the rest would cost about 0.15 USD, and the limit is 0.10 USD/,
    );
    expect(await steps.plan({ maxCost: 0.1 })).toMatchObject({ next: "refused" });
    const resumed = await steps.plan({ maxCost: 0.2 });
    expect([resumed.next, sentIn(steps, resumed)]).toEqual(["standard", Array(8).fill(2)]);
  });

  it("is refused if a member would be too long for a Lambda", async () => {
    const run = await aDraft(STUDY);
    expect(() => sizeRun(run, { secondsPerTrial: 1 }, STACK, 1e9)).toThrow("One member of the calibration would take");
  });
});

describe("a run that stopped within a wave", () => {
  it("is copied with its members, shows its fit, and is not set back by an earlier copy", async () => {
    const steps = await Steps.of(STUDY);
    const first = await steps.plan(TIMED);
    const earlier = Object.assign(new MemoryStore(), { objects: new Map(steps.store.objects) });
    await steps.invoke(steps.itemsOf(await afterMap(steps, first)).slice(0, 3));
    const folder = new FolderStore(scratch());
    await copyRun(steps.store, folder);
    await copyRun(earlier, folder);

    expect(await status(folder.location)).toMatchObject({
      status: "stopped",
      missing: [],
      fit: { done: [{ wave: 1 }], membersDone: 3, missing: [{ first: 4, last: 8 }] },
    });
    expect((await carecast(["status", folder.location])).stdout).toMatch(
      /Fit +wave 2 of 2: 3 of 8 members, misfit .*\n +Wave 1 of 2: misfit .*\nMissing +members 4-8\nTrials +0 of 8, after the fit\n/,
    );
  });
});

describe("an earlier run's fit", () => {
  it("is taken over, with the bytes of a new fit, only if nothing that decides it differs", async () => {
    const fitted = async (study: string) => {
      const steps = await Steps.of(study);
      await steps.finish(await steps.plan({ ...TIMED, trialsPerInvocation: 8 }));
      return steps.store;
    };
    const earlier = await fitted(STUDY);
    const withScenarios = aFit({ scenarios: { Today: {}, Longer: { [MINUTES]: { scale: 2 } } } });
    const { run } = (await takeOverFit(await aDraft(withScenarios), earlier))!;
    const afresh = await Run.open(await fitted(withScenarios));
    expect(run.record.calibration).toEqual({ ...afresh.record.calibration, takenFrom: "id" });
    expect(run.prepared).toEqual(afresh.prepared);

    const others = [
      aDraft(aFit({ hours: 24_001 })),
      aDraft(aFit({ calibrate: { waves: 3 } })),
      aDraft(aFit({ set: { "tasks/ANC/NumContactsPerUnit": 1 } })),
      aDraft(STUDY, { set: { "tasks/ANC/NumContactsPerUnit": 1 } }),
      aDraft(STUDY, { seed: 2 }),
    ];
    for (const other of await Promise.all(others)) expect(await takeOverFit(other, earlier)).toBeUndefined();
    await earlier.put("calibration/waves/1-outcomes.json", "[]");
    expect(await takeOverFit(await aDraft(STUDY), earlier)).toBeUndefined();
  });
});
