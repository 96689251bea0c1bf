import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { survey } from "../../lib/run/format/batches.js";
import { complete } from "../../lib/run/complete.js";
import { csvCell } from "../../lib/input/csv-line.js";
import { InlineExecutor } from "../../lib/run/executor.js";
import { readRecord } from "../../lib/run/format/record.js";
import { aToyRun, diceModel, type MemoryStore } from "../support/toy.js";

function summaryOf(store: MemoryStore) {
  return Papa.parse<any>(store.text("summary.csv"), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
}

async function finished(options: Parameters<typeof aToyRun>[0]) {
  const { run, store } = await aToyRun(options);
  await complete(run, new InlineExecutor(run));
  return store;
}

describe("the runner, with a model that throws two dice", () => {
  it("gives an interval of the mean that covers the true mean about 95 % of the time", async () => {
    const runs = 2000;
    let covered = 0;
    for (let seed = 0; seed < runs; seed++) {
      const [total] = summaryOf(await finished({ trials: 10, seed }));
      if (total.mean_low <= 7 && 7 <= total.mean_high) covered++;
    }
    // Three standard errors. The normal quantile in place of Student's would give 92 %.
    expect(Math.abs(covered / runs - 0.95)).toBeLessThan(3 * Math.sqrt((0.95 * 0.05) / runs));
  });

  it("counts every trial once, across blocks", async () => {
    const [, trial] = summaryOf(await finished({ trials: 2501 }));
    expect(trial).toMatchObject({ n: 2501, mean: 1251, p05: 126, p25: 626, p50: 1251, p75: 1876, p95: 2376 });
    expect(trial.sd).toBeCloseTo(Math.sqrt((2501 * 2502) / 12), 9);
  });

  it("leaves the spread of a single trial empty", async () => {
    const [, trial] = summaryOf(await finished({ trials: 1 }));
    expect(trial).toMatchObject({ n: 1, mean: 1, p95: 1, sd: null, mean_low: null, mean_high: null });
  });

  it("runs only the missing trials, even where stored batches overlap", async () => {
    const trialsRun: number[] = [];
    const { run, store } = await aToyRun({ trials: 12 }, diceModel(trialsRun));
    const executor = new InlineExecutor(run);
    for (const [first, count] of [
      [2, 3],
      [4, 3],
      [9, 3],
    ])
      await executor.runTrials({ case: 0, first, count });
    expect((await survey(store, run.record)).trialsDone).toBe(8);

    trialsRun.length = 0;
    await complete(run, executor);
    expect(trialsRun).toEqual([1, 7, 8, 12]);
    expect(store.text("summary.csv")).toBe((await finished({ trials: 12 })).text("summary.csv"));
  });

  it.each<[string, (stored: Uint8Array, other: Uint8Array) => Uint8Array]>([
    ["a changed bit", (stored) => stored.map((byte, index) => (index === 21 ? byte ^ 1 : byte))],
    ["a cut-off end", (stored) => stored.subarray(0, -3)],
    ["another block's contents", (_, other) => other],
  ])("finds %s by its checksum, and runs that block again", async (_, damage) => {
    const trialsRun: number[] = [];
    const { run, store } = await aToyRun({ trials: 2000 }, diceModel(trialsRun));
    const executor = new InlineExecutor(run);
    for (const first of [1, 1001]) await executor.runTrials({ case: 0, first, count: 1000 });
    const key = "trials/0/1001-2000.bin";
    store.objects.set(key, damage(store.objects.get(key)!, store.objects.get("trials/0/1-1000.bin")!));

    trialsRun.length = 0;
    await complete(run, executor);
    expect([trialsRun[0], trialsRun.length]).toEqual([1001, 1000]);
    expect(store.text("summary.csv")).toBe((await finished({ trials: 2000 })).text("summary.csv"));
  });

  it("never lets a value that is not a number into a result", async () => {
    const dice = diceModel();
    const simulation: typeof dice.simulation = (...given) => ({
      ...dice.simulation(...given),
      runTrial: (_, values) => values.set([1, NaN]),
    });
    const { run, store } = await aToyRun({ trials: 3 }, { ...dice, simulation });
    await expect(complete(run, new InlineExecutor(run))).rejects.toThrow(/Trial \(all\) grows too large/);
    expect(store.objects.has("summary.csv")).toBe(false);
    expect((await readRecord(store)).status).toBe("incomplete");
  });

  it("writes run.json last", async () => {
    const { run, store } = await aToyRun({ trials: 3 });
    store.objects.delete("run.json");
    await complete(run, new InlineExecutor(run));
    expect([...store.objects.keys()].at(-1)).toBe("run.json");
  });
});

describe("CSV cells", () => {
  it.each([
    ["=SUM(A1)", "'=SUM(A1)"],
    ["@cmd", "'@cmd"],
    ["-2+3", "'-2+3"],
    ["-", "-"],
    [-2.5, "-2.5"],
    ['a "b", c', '"a ""b"", c"'],
    ["ጤና", "ጤና"],
  ])("writes %s as %s", (value, written) => expect(csvCell(value)).toBe(written));
});
