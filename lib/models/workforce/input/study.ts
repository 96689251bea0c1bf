// Reads the workforce model's share of a study.
import { InputError } from "../../../base/errors.js";
import type { PartReader, PathRules } from "../../kit/part-reader.js";
import { fileNamed, flagOf, optionsWith, type Reading } from "../../kit/reading.js";
import type { PlacesModel } from "../../kit/table-rules.js";
import { workbookValues } from "../basics/input-values.js";
import type { WorkforceInputs } from "./inputs.js";
import { isWorkbook, TAKES } from "../basics/recognise.js";
import { sectionsOf } from "../basics/sections.js";
import { staffColumns } from "../staff/columns.js";
import { isForPosts, postsValues } from "../staff/posts.js";
import { postsIn } from "../staff/read-posts.js";
import { KEYS, SPELLING, type WorkforceKeys } from "../basics/study-keys.js";
import type { Workbook } from "../basics/workbook.js";

const MOST_CASES_PER_TASK = 100;
/** With parameter sets, a task's figures are worked out one trial at a time. */
const MOST_ROW_TRIALS_PER_TASK = 1000;

export const reader: PartReader<WorkforceKeys, WorkforceInputs> = {
  keys: KEYS,
  sample: "workforce: { workbook: model_inputs.xlsx }",
  spelling: SPELLING,
  open(reading) {
    const { study, options, problems } = reading;
    return {
      read: async ({ hasScenarios }) => ({ workbook: study.workforce && (await readWorkbook(reading, hasScenarios)) }),
      afterSweep({ workbook }, cases) {
        const posts = postsIn(reading, cases, workbook);
        if (posts.length > 0 && !workbook)
          problems.error(
            posts[0].at,
            "Staff need a workbook to be compared with.",
            "Add `workforce` and `links`, or remove the staff.",
          );
        return { posts, isCosted: true };
      },
      finish(_, { cases, rowTrials = 0 }) {
        const isAboutTask = ["AnnualTimes", "AnnualCounts"].includes(options.measure ?? study.measure ?? "");
        const isSmall = cases <= MOST_CASES_PER_TASK && rowTrials <= MOST_ROW_TRIALS_PER_TASK;
        return { perTask: flagOf(study.perTask) ?? (isSmall || isAboutTask) };
      },
      paths: PATHS,
      tables: study.workforce && { places: ({ workbook }) => placesFor(workbook!, study) },
    };
  },
};

/** With `hasScenarios`, `--scenario` chooses among the study's, and not the workbook's. */
async function readWorkbook(reading: Reading<WorkforceKeys>, hasScenarios: boolean): Promise<Workbook> {
  const { study, root, files, options, problems } = reading;
  const source = root.child("workforce").child("workbook");
  const path = await fileNamed(reading, source);
  if (!(await isWorkbook(files, path)))
    throw new InputError({
      at: source.at,
      problem: "This is another kind of file.",
      remedy: `Give ${TAKES}.`,
    });
  const book = study.workforce!;
  const own = {
    ...book,
    stochastic: flagOf(book.stochastic),
    corrections: flagOf(book.corrections),
    scenarios: (hasScenarios ? undefined : options.scenarios) ?? book.scenarios?.map(String),
  };
  return (await import("./reader.js")).read(files, path, optionsWith(own, reading), problems);
}

const PATHS: PathRules<WorkforceInputs> = {
  all({ workbook, posts = [] }) {
    const cells = (workbook ? sectionsOf(workbook) : []).flatMap((section) =>
      section.tables
        .flatMap(({ rows }) => rows)
        .flatMap((row) => Object.keys(section.columns).flatMap((field) => section.pathTo(row, field) ?? []))
        .map((rest) => `${section.name}/${rest}`),
    );
    return [...cells, ...postsValues(posts).map(([path]) => path)];
  },
  // A role's staff do not hold its rates, though their PATHs begin alike.
  standsApart: (path, beginning) => path.startsWith("staff/") && !/^\d+$/.test(path.slice(beginning.length + 1)),
  isForWholeCase: (path) => isForPosts({ path }),
  differences({ workbook }) {
    const rows = workbook?.scenarios.rows ?? [];
    const paths = Object.keys(workbook?.scenarios.columns ?? {})
      .filter((field) => new Set(rows.map((row) => row[field as keyof typeof row])).size > 1)
      .map((field) => `scenario/${field}`);
    return { paths, between: "the workbook's scenarios" };
  },
};

/** The workbook's BaselinePop is the population of the first reported year. */
function placesFor(workbook: Workbook, { staff = {} }: WorkforceKeys): PlacesModel {
  const [counted] = Object.values(staff).flatMap((one) => (one as { year?: number }).year ?? []);
  return {
    population: () => ({ path: "scenario/BaselinePop", unit: 1 }),
    year: workbook.settings.years[0],
    paths: [...workbookValues(workbook).keys()],
    counts: staffColumns(workbook, counted),
  };
}
