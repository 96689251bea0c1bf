// Whatever a user calls things, every output gives the name back as text.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { printable, tabulate } from "../../lib/cli/terminal.js";
import { trial } from "../../lib/index.js";
import { aStudy } from "../study/support.js";
import { carecast } from "../support/cli.js";
import { readCsv, scratch } from "../support/files.js";
import { aWorkbook } from "../support/workbooks.js";

const [TASK, ROLE, SCENARIO] = ["=ቅድመ ወሊድ", "@Infirmière", "+Élevé\u001B[2J"];
const out = join(scratch(), "run");
let printed: string;

beforeAll(async () => {
  const renamed = new Map([
    ["ANC", TASK],
    ["Nurse", ROLE],
  ]);
  const workbook = aWorkbook((sheets) => {
    for (const row of Object.values(sheets).flat())
      row.forEach((cell, column) => (row[column] = renamed.get(cell) ?? cell));
  });
  const study = aStudy({
    workforce: { workbook, scenarios: ["ScaleUp"] },
    years: "2020-2021",
    trials: 3,
    scenarios: { ዛሬ: {}, [SCENARIO]: { [`tasks/${TASK}/MinsPerContact`]: 10 } },
    staff: { [ROLE]: 1 },
  });
  const { code, stdout, stderr } = await carecast(["run", study, "--out", out, "--workers", "1"]);
  if (code !== 0) throw new Error(stderr);
  printed = stdout + stderr;
}, 60_000);

it("shows names on the terminal as they were typed, with escape codes made harmless", async () => {
  expect(printed).toMatch(/^\+Élevé\\u001b\[2J +@Infirmière /m);
  const { stdout } = await carecast(["compare", out]);
  expect(stdout).toContain(String.raw`+Élevé\u001b[2J against ዛሬ`);
  expect(printed + stdout).not.toContain("\u001B");
});

it("keeps names as text in CSV files, and negative numbers as numbers", () => {
  expect(readCsv(out, "summary.csv").map(({ group }) => group)).toContain(`'${TASK}`);
  const { gap } = readCsv(out, "analysis/staffing.csv").find(({ role }) => role === `'${ROLE}`)!;
  expect(Number(gap)).toBeLessThan(0);
  expect(readFileSync(join(out, "tables/Mean_AnnualTask.csv"), "utf8")).toContain(`'${TASK}`);
});

it("keeps names in a trial and in the report", async () => {
  expect(Object.keys((await trial(out, 1)).AnnualTimes)).toContain(TASK);
  expect(readFileSync(join(out, "report.html"), "utf8")).toContain(`"${TASK}"`);
});

it("lines up names by the columns that they take", () =>
  expect(
    tabulate([
      ["e\u0301", "1"],
      ["ጤ\u135Fና", "2"],
      ["保健", "3"],
    ]),
  ).toEqual(["e\u0301      1", "ጤ\u135Fና     2", "保健   3"]));

it("shows direction marks and line separators instead of obeying them", () =>
  expect(printable("a\u200F\u2028\u009Bb")).toBe(String.raw`a\u200f\u2028\u009bb`));
