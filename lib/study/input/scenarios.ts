// A study's named sets of overrides: written out, in a table, or in a table that a model finds.
import { fold } from "../../input/sheet.js";
import type { ScenarioReader } from "../../models/kit/part-reader.js";
import { fileNamed, type Reading } from "../../models/kit/reading.js";
import type { NamedChanges } from "../../models/kit/table-rules.js";
import type { Override } from "../../models/model.js";
import type { StudyScenario } from "../basics/study.js";
import { readScenarioTable } from "./scenario-table.js";
import { type StudyReading, tableRules } from "./study-reading.js";
import { overridesIn } from "./sweeps.js";

const MOST_SCENARIOS = 1000;

/** Undefined if the study has none. */
export async function readScenarios(
  reading: StudyReading,
  common: readonly Override[],
): Promise<NamedChanges[] | undefined> {
  const { study, root, problems, language } = reading;
  const source = root.child("scenarios");
  const column = language.readers.find(({ reader }) => reader.scenarioColumn)?.reader.scenarioColumn;
  const readTable: ScenarioReader = (own, path) => readScenarioTable(own, path, column);
  if (study.scenarios === undefined)
    return tableRules(reading)
      .find((rules) => "findScenarios" in rules)
      ?.findScenarios?.(common, readTable);
  const all =
    typeof study.scenarios === "string"
      ? await readTable(reading, await fileNamed(reading, source))
      : Object.entries(study.scenarios).map(([name, changes]) => ({
          name,
          overrides: overridesIn(changes, source.child(name)).map((one) =>
            column && fold(one.path) === fold(column.header) ? { ...one, path: column.path } : one,
          ),
        }));
  if (all.length === 0)
    problems.error(source.at, "There are no scenarios here.", "Name at least one, or remove the key.");
  if (all.length > MOST_SCENARIOS) {
    problems.error(
      source.at,
      `There are ${all.length} scenarios, and the limit is ${MOST_SCENARIOS}.`,
      "Give them as the points of a sweep.",
    );
    problems.throwIfErrors();
  }
  return all;
}

/** Each named scenario is run on each of the model's own. */
export function scenariosOn(
  bases: readonly string[],
  named: readonly NamedChanges[] | undefined,
  { options, problems }: Reading,
): StudyScenario[] {
  if (!named) return bases.map((base) => ({ id: base, base, overrides: [] }));
  const all = bases.flatMap((base) =>
    named.map(({ name, overrides }) => ({ id: bases.length > 1 ? `${base}/${name}` : name, base, overrides })),
  );
  const ids = all.map(({ id }) => id);
  for (const id of options.scenarios?.filter((one) => !ids.includes(one)) ?? [])
    problems.error({ option: "--scenario" }, `There is no scenario "${id}".`, `This study has ${ids.join(", ")}.`);
  return all.filter(({ id }) => options.scenarios?.includes(id) ?? true);
}
