// A table with a row for each scenario.
import { posix } from "node:path";
import { describeProblem, InputError, isError, type Place } from "../../base/errors.js";
import { nearName, Problems } from "../../input/problems.js";
import { fold, type Sheet, showCell } from "../../input/sheet.js";
import type { Reading } from "../../models/kit/reading.js";
import type { NamedChanges, ScenarioColumn } from "../../models/kit/table-rules.js";
import type { Override } from "../../models/model.js";
import { axisOf, readTable, sheetIn } from "../../models/kit/table.js";

interface Row extends NamedChanges {
  number: number;
  at: Place;
}

const NAME = "Scenario";

/** The headers that are no PATHs: that of the rows' names, and a model's column of files. */
class Roles {
  private readonly all: string[];

  constructor(readonly files: ScenarioColumn | undefined) {
    this.all = files ? [NAME, files.header] : [NAME];
  }

  readonly of = (header: string): string | undefined =>
    fold(header) === "name" ? NAME : this.all.find((role) => fold(role) === fold(header));
  readonly meant = (header: string): string | undefined => nearName(header, this.all);
}

/** Every row is returned, but only a fault in one that is run is an error. */
export async function readScenarioTable(
  { files, options, problems }: Reading,
  path: string,
  column: ScenarioColumn | undefined,
): Promise<NamedChanges[]> {
  const sheet = await sheetIn(files, path, problems);
  const [roles, found] = [new Roles(column), new Problems()];
  const rows = rowsIn(sheet, roles, found);
  // On several of a model's own scenarios, an id is BASE/NAME.
  const isRun = ({ name }: Row): boolean =>
    options.scenarios?.some((id) => id === name || id.endsWith(`/${name}`)) ?? true;
  const idle = new Set(rows.filter((row) => !isRun(row)).map(({ number }) => number));
  const own = idle.size > 0 && idle.size < rows.length ? new Problems() : found;
  if (own !== found) rowsIn({ ...sheet, rows: sheet.rows.filter(({ number }) => !idle.has(number)) }, roles, own);
  checkNames(rows, found);
  checkNames(rows.filter(isRun), own);

  const said = new Set(own.all.map(describeProblem));
  for (const problem of own.all) problems.add(problem);
  for (const { at, problem, remedy } of found.all.filter((one) => isError(one) && !said.has(describeProblem(one))))
    problems.note(at, `${problem} That row is not run now.`, remedy);
  return rows.map(({ name, overrides }) => ({ name, overrides }));
}

function rowsIn(sheet: Sheet, known: Roles, problems: Problems): Row[] {
  const { files, of: roleOf, meant: meantRole } = known;
  const table = readTable(
    sheet,
    {
      wanted: `${NAME}, and ${files ? `${files.header} or ` : ""}a PATH for each other column`,
      isHeader: headerTest(sheet, known),
      allowsBlanks: true,
    },
    problems,
  );
  const roles = table.header.map(({ text }) => roleOf(text));
  const slips = table.header.filter(({ text }) => !roleOf(text) && meantRole(text) && !roles.includes(meantRole(text)));
  if (slips.length > 0)
    throw new InputError(
      slips.map(({ text, at }) => ({
        level: "error",
        at,
        problem: `The header "${text}" is not known.`,
        remedy: `If "${meantRole(text)}" is meant, write that.`,
      })),
    );
  const [nameColumn, fileColumn] = [roles.indexOf(NAME), files ? roles.indexOf(files.header) : -1];
  const axes = table.header.map(axisOf);
  for (const row of table.rows.filter((one) => fileColumn >= 0 && one[fileColumn].text === ""))
    problems.warning(row[fileColumn].at, files!.whenBlank, "Name one, or remove the row if it is a remark.");
  const read = table.rows.map((row) => {
    const file = posix.parse(row[fileColumn]?.text.replaceAll("\\", "/") ?? "").name;
    const overrides = row.flatMap((entry, column): Override[] => {
      const { text, at } = entry;
      if (column === nameColumn) return [];
      if (text === "")
        problems.note(at, "This cell is blank, so the input keeps its own value.", "Fill it in to change that.");
      else if (column === fileColumn) return [{ path: files!.path, value: text, at }];
      else return [{ ...axes[column], value: table.valueFor(axes[column], entry), at }];
      return [];
    });
    const { at, row: number } = row[Math.max(nameColumn, 0)];
    return { label: row[nameColumn]?.text || file, file, overrides, at, number };
  });
  return read.map(({ label, file, ...row }) => {
    // People name an experiment by its file too, so one label may serve several.
    const isShared = read.some((other) => other.label === label && other.file !== file);
    return { ...row, name: isShared ? `${file}-${label}` : label };
  });
}

/** A mistyped name marks the header only where no row has a right one. */
function headerTest({ file, rows }: Sheet, roles: Roles): (names: string[]) => boolean {
  const texts = rows.map(({ cells }) => Array.from(cells, showCell));
  const known = [roles.of, roles.meant].find((test) => texts.some((names) => names.some((name) => test(name))));
  if (known || rows.length === 0) return (names) => names.some((name) => known?.(name));
  throw new InputError({
    at: { file },
    problem: `This table has no column Scenario, so it is not a table of scenarios. It begins with ${texts[0].slice(0, 3).join(", ").slice(0, 100)}.`,
    remedy: "Add that column with a name for each row, or give another table.",
  });
}

function checkNames(rows: readonly Row[], problems: Problems): void {
  const names = new Set<string>();
  for (const { name, at } of rows) {
    if (name === "" || names.has(name))
      problems.error(
        at,
        name ? `The scenario "${name}" is listed twice.` : "This scenario has no name.",
        "Give each row a name of its own.",
      );
    names.add(name);
  }
}
