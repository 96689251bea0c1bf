// Which of a project's tables hold the scenarios that are run.
import { isError, type Problem } from "../../../base/errors.js";
import { Problems } from "../../../input/problems.js";
import type { ScenarioReader } from "../../kit/part-reader.js";
import type { NamedChanges } from "../../kit/table-rules.js";
import { isMarker } from "../files/markers.js";
import { type Choices, hasName, usuallyNamed } from "./choices.js";
import { isWorkbook } from "./project.js";
import { type CampaignReading, isCampaignColumn } from "./reading.js";
import { openingRows } from "./table-headers.js";

const USUAL_NAME = "scenarios.csv";

/** The usual table, or the first. `--scenario` may name the scenarios of any of them. */
export async function projectScenarios(
  reading: CampaignReading,
  choices: Choices,
  read: ScenarioReader,
): Promise<NamedChanges[] | undefined> {
  const all = choices.project.scenarioTables;
  const usual = usuallyNamed(all, USUAL_NAME);
  const wanted = reading.options.scenarios;
  const passed: string[] = [];
  const paths = (): string[] => all.filter((path) => !passed.includes(path));
  const tables: Candidate[] = [];
  for (const path of new Set([...(usual ? [usual.path] : []), ...all])) {
    if (!(await mayHoldScenarios(reading, path))) {
      passed.push(path);
      continue;
    }
    if (!wanted || all.length === 1) {
      const first = { path, why: "it comes first; --scenario takes the others' scenarios too", isGuess: true };
      choices.choose("scenarios", paths(), usual ?? (paths().length > 1 ? first : undefined));
      return read(reading, path);
    }
    // A fault in a table that is not needed is no concern of this run.
    const aside = new Problems();
    const scenarios = await aside.attempt(() => read({ ...reading, problems: aside }, path));
    const names = scenarios?.map(({ name }) => name) ?? [];
    tables.push({ path, names, faults: scenarios ? [] : aside.all.filter(isError) });
    if (wanted.every((name) => names.includes(name))) break;
  }
  return tables.length > 0 ? wantedAmong(tables, paths(), reading, choices, read) : undefined;
}

interface Candidate {
  path: string;
  names: string[];
  /** Why it cannot be read. */
  faults: Problem[];
}

/** Labs also keep their results and notes in workbooks that have "scenario" in their names. */
async function mayHoldScenarios({ files, problems, choices }: CampaignReading, path: string): Promise<boolean> {
  if (!isWorkbook(path) || hasName(path, USUAL_NAME)) return true;
  const isChange = (name: string): boolean =>
    isCampaignColumn(name) || isMarker(name) || /^(config|campaign|demographics)\//.test(name);
  if ((await openingRows(files, path)).flat().some(isChange)) return true;
  problems.warning(
    { file: choices!.nameOf(path) },
    "This is not taken for a table of scenarios, since no column Campaign, marker or PATH was found on its first sheet.",
    "If it is one, name it in a study file with `scenarios`.",
  );
  return false;
}

async function wantedAmong(
  tables: readonly Candidate[],
  paths: readonly string[],
  reading: CampaignReading,
  choices: Choices,
  read: ScenarioReader,
): Promise<NamedChanges[]> {
  const { options, problems } = reading;
  const wanted = options.scenarios!;
  const whole = tables.find(({ names }) => wanted.every((name) => names.includes(name)));
  const sources = wanted.map((name) => whole ?? tables.find(({ names }) => names.includes(name)));
  const found: NamedChanges[] = [];
  for (const table of tables.filter((one) => sources.includes(one))) {
    const names = wanted.filter((_, index) => sources[index] === table);
    choices.choose("scenarios", paths, { path: table.path, why: `it is the first to have ${names.join(" and ")}` });
    const own = await read({ ...reading, options: { ...options, scenarios: names } }, table.path);
    found.push(...own.filter(({ name }) => names.includes(name)));
  }
  const unread = tables.filter(({ faults }) => faults.length > 0);
  const listed = tables
    .filter((table) => !unread.includes(table))
    .map(({ path, names }) => `${choices.nameOf(path)} has ${[...new Set(names)].join(", ")}.`);
  for (const name of wanted.filter((_, index) => !sources[index])) {
    for (const fault of unread.flatMap(({ faults }) => faults)) problems.add(fault);
    problems.error(
      { option: "--scenario" },
      unread.length > 0
        ? `The scenario "${name}" may be in ${unread.map(({ path }) => choices.nameOf(path)).join(" or ")}, which cannot be read.`
        : `There is no scenario "${name}".`,
      [...(unread.length > 0 ? ["Mend that first."] : []), ...listed].join(" "),
    );
  }
  problems.throwIfErrors();
  return found;
}
