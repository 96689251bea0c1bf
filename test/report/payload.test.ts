import { describe, expect, it } from "vitest";
import type { Problem } from "../../lib/base/errors.js";
import { diskPath, diskSource } from "../../lib/input/disk-source.js";
import type { Workbook } from "../../lib/models/workforce/basics/workbook.js";
import { withShortLists } from "../../lib/report/page/words.js";
import { remarksOf } from "../../lib/report/remarks.js";
import { tablesOf } from "../../lib/report/tables.js";
import { titleFor } from "../../lib/report/title.js";
import { factsOf, namesOf } from "../../lib/models/workforce/facts.js";
import { type PlanOptions, prepare } from "../../lib/run/prepare.js";
import { Joiner } from "../../lib/run/joiner.js";
import { digestOf, type RunRecord } from "../../lib/run/format/record.js";
import { FolderStore } from "../../lib/store/folder-store.js";
import { EXAMPLE, scratch } from "../support/files.js";

it.each([
  ["plans/amhara_health-posts.xlsx", undefined, "Amhara Health Posts"],
  ["hiv_plan 2025-2030.yaml", undefined, "HIV Plan 2025-2030"],
  ["zambia/config.json", undefined, "Zambia"],
  ["campaign", undefined, "Campaign"],
  ["", undefined, "Forecast"],
  ["study.yaml", " Northern plan ", "Northern plan"],
])("titles the report of %j", (input, name, title) => {
  expect(titleFor(input, name)).toBe(title);
});

it("names by code what has no name, and keeps two of one name apart", () => {
  const names = namesOf([
    ["N1", "Nurse"],
    ["N2", "nurse "],
    ["MW", "Midwife"],
    ["HO", ""],
  ]);
  expect(names.map(([, name]) => name)).toEqual(["Nurse (N1)", "nurse (N2)", "Midwife", "HO"]);
});

describe("the years that lack no work", () => {
  it.each<[string, PlanOptions, number[]]>([
    ["start after the first, if visits follow births", {}, [2021, 2040]],
    ["start with the first, once corrected", { corrections: true }, [2020, 2040]],
    ["end before the last, without a shoulder", { shoulderYears: 0, corrections: true }, [2020, 2039]],
    ["follow long offsets", { set: { "offsets/Vaccines/Offset4": 18, "offsets/ANC/Offset1": -13 } }, [2022, 2039]],
    [
      "ignore tasks that take no time",
      { set: { "tasks/Vaccines/MinsPerContact": 0, "tasks/PNC/MinsPerContact": 0 } },
      [2020, 2040],
    ],
  ])("%s", async (_, options, years) => {
    const { prepared } = await prepare(diskSource, diskPath(EXAMPLE), options);
    expect(factsOf(prepared as Workbook, "ScaleUp").wholeYears).toEqual(years);
  });
});

it("keeps the whole staffing of the total and of the places that rank highest", async () => {
  const store = new FolderStore(scratch());
  const staffing = [0, 1, 2, 3, "all"].map((point) => `${point}\n`.repeat(2000)).join("");
  const files = Object.entries({ places: "point\n3\n0\n2\n1\n", staffing: `point\n${staffing}` });
  for (const [name, text] of files) await store.put(`analysis/${name}.csv`, text);
  const outputs = files.map(([name, text]) => digestOf(`analysis/${name}.csv`, text));
  const { tables, cutTables } = await tablesOf(new Joiner({ store }), { outputs } as RunRecord);
  expect(tables.staffing.rows.flat()).toEqual([0, 3, "all"].flatMap((point) => Array(2000).fill(point)));
  expect(cutTables.map(({ name }) => name)).toEqual(["staffing"]);
});

describe("warnings", () => {
  const aProblem = (problem: string, rest: Partial<Problem> = {}): Problem => ({
    level: "warning",
    at: {},
    problem,
    remedy: "Mend it.",
    ...rest,
  });

  it("are grouped with the gravest first, and #N/A apart, however many come before it", () => {
    const { unavailable, remarks } = remarksOf([
      ...Array.from({ length: 400 }, (_, row) => aProblem(`Row ${row} is odd.`, { level: "note" })),
      aProblem("A sheet is spare.", { isMinor: true }),
      aProblem("A task is lost."),
      aProblem("2 cells show #N/A.", { kind: "unavailable" }),
    ]);
    expect(unavailable?.first.map(({ problem }) => problem)).toEqual(["2 cells show #N/A."]);
    expect(remarks.map(({ gravity, count }) => `${count} ${gravity}`)).toEqual(["1 grave", "1 minor", "400 note"]);
  });

  it("keep every sentence when their lists are cut", () => {
    expect(withShortLists("6 are lost: A (x.1); B; C; D; E; F. 2 are slow: G; H. So it is low.")).toBe(
      "6 are lost: A (x.1); B; C; and 3 more. 2 are slow: G; H. So it is low.",
    );
  });
});
