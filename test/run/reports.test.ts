import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { resume, run, trial } from "../../lib/index.js";
import type { Model } from "../../lib/models/model.js";
import { survey } from "../../lib/run/format/batches.js";
import { complete } from "../../lib/run/complete.js";
import { copyRun } from "../../lib/run/copy.js";
import { InlineExecutor } from "../../lib/run/executor.js";
import { scenarioFolders } from "../../lib/run/open/reports.js";
import { FolderStore } from "../../lib/store/folder-store.js";
import { carecast } from "../support/cli.js";
import { hashesOf, ROOT, scratch } from "../support/files.js";
import { aToyRun, diceModel, type MemoryStore } from "../support/toy.js";

const COUNTRY = join(ROOT, "examples/country");
const SMALL = { trials: 2, years: [2020, 2021], set: { "config/x_Base_Population": 0.02 }, workers: 1 } as const;

function reportingDice(): Model<null> {
  const dice = diceModel();
  return {
    ...dice,
    points: () => 2,
    settings: () => ({ reports: ["throws"] }),
    simulation(...given) {
      const plain = dice.simulation(...given);
      return {
        ...plain,
        identify: (number) => ({ id: 7, replicate: number }),
        runReporting(number, values) {
          plain.runTrial(number, values);
          return [{ name: "Throws", pieces: ["Trial\n", `${number}\n`] }];
        },
      };
    },
  };
}

const reportsIn = async (store: MemoryStore) => (await store.list("reports/")).map(({ key }) => key).toSorted();

it("gives each scenario a folder that is safe and distinct, and its own name where it can", () => {
  const names = [
    "a/b",
    "a_b",
    "A_B",
    "a_b-2",
    "..",
    "con",
    "Nul.txt",
    "end. ",
    "ሙከራ 1",
    "",
    "x".repeat(300),
    "x".repeat(301),
  ];
  expect(scenarioFolders(names)).toEqual([
    ..."a_b-4,a_b,A_B-3,a_b-2,__,_con,_Nul.txt,end._,ሙከራ 1,_".split(","),
    "x".repeat(60),
    `${"x".repeat(60)}-2`,
  ]);
});

it("counts a trial as done only once it has its reports, which are named by its parameter set", async () => {
  const { store, run: toy } = await aToyRun({ trials: 2 }, reportingDice());
  const { writer } = store;
  store.writer = (key) => (key.includes("REP0002") ? Promise.reject(new Error("Full.")) : writer.call(store, key));
  await expect(complete(toy, new InlineExecutor(toy))).rejects.toThrow("Full.");
  expect((await survey(store, toy.record)).trialsDone).toBe(1);

  store.writer = writer;
  await complete(toy, new InlineExecutor(toy));
  const expected = [0, 1].flatMap((point) =>
    [1, 2].map((n) => `reports/point-${point}/fair/Throws/Throws_TPI0007_REP000${n}.csv`),
  );
  expect(await reportsIn(store)).toEqual(expected);
  expect(store.text(expected[3])).toBe("Trial\n2\n");
});

it("leaves none of an earlier version's reports in a redone run", async () => {
  const { store, run: toy } = await aToyRun({ trials: 1 }, reportingDice());
  await store.put("reports/point-0/fair/Throws/Throws_TPI0007_REP0002.csv", "From a later round");
  toy.record.redoneFrom = 0;
  await complete(toy, new InlineExecutor(toy));
  expect(await reportsIn(store)).toHaveLength(2);
});

it("writes what a replay gives, beside whole results, and repairs and copies it", async () => {
  const out = scratch();
  const flags = "--trials 2 --set config/x_Base_Population=0.02 --keep full --reports by-age, --reports events,by-age";
  const { stdout, stderr } = await carecast(["run", COUNTRY, "--out", out, "--workers", "1", ...flags.split(" ")]);
  expect(stdout, stderr).toMatch(/reports\/ +by-age, events, for every trial/);
  const fileOf = (name: string) => join(out, "reports/baseline", name, `${name}_TPI0002_REP0001.csv`);
  const [byAge, events] = ["ReportHIVByAgeAndGender", "ReportEventRecorder"].map(fileOf);
  expect(readdirSync(join(byAge, ".."))).toHaveLength(2);
  // Only the file has the spaces of EMOD's header.
  expect(readFileSync(byAge, "utf8").replaceAll(", ", ",")).toBe(await trial(out, 2, { byAge: true }));
  expect(readFileSync(events, "utf8")).toBe(await trial(out, 2, { events: true }));
  expect(existsSync(join(out, "full/0/2.json.gz"))).toBe(true);

  const whole = hashesOf(out);
  const [from, to] = [new FolderStore(out), new FolderStore(scratch())];
  writeFileSync(byAge, readFileSync(byAge, "utf8").replace("Year", "year"));
  await expect(copyRun(from, to)).rejects.toThrow(/TPI0002_REP0001.csv .* does not match its hash/);
  rmSync(events);
  await resume(out, { repair: true, workers: 1 });
  expect(hashesOf(out)).toEqual(whole);

  expect((await copyRun(from, to, { mostReportBytes: 10 })).reportBytesLeft).toBeGreaterThan(10);
  await copyRun(from, to);
  expect(hashesOf(to.location)).toEqual(whole);
});

it("refuses a folder that has reports/ of its own only if it would write there", async () => {
  const out = scratch();
  mkdirSync(join(out, "reports"));
  await expect(run(COUNTRY, { ...SMALL, out, reports: ["events"] })).rejects.toThrow(/\(reports\/\)/);
  expect((await run(COUNTRY, { ...SMALL, out })).record.status).toBe("complete");
});
