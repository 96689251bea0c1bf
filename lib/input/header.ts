import { isOneSlipApart, type Problems } from "./problems.js";
import { fold, isFigure, placeIn, type Sheet, type SheetRow, showCell } from "./sheet.js";

const ROWS_SEARCHED = 50;

export interface Header {
  row: SheetRow;
  /** The rows below it. */
  body: SheetRow[];
  /** Each wanted column that is present, under its proper name. */
  columns: Map<string, number>;
}

/** Finds a table's header below any title rows, whatever its case and spacing. Reports what is missing or repeated. */
export function findHeader(
  sheet: Sheet,
  required: readonly string[],
  optional: readonly string[],
  problems: Problems,
): Header | undefined {
  const wanted = new Map([...required, ...optional].map((name) => [fold(name), name]));
  const nameOf = (cell: unknown): string | undefined => (typeof cell === "string" ? wanted.get(fold(cell)) : undefined);
  const scores = sheet.rows.slice(0, ROWS_SEARCHED).map((row) => new Set(row.cells.map(nameOf).filter(Boolean)).size);
  const best = Math.max(0, ...scores);
  if (best === 0) {
    problems.error(
      { file: sheet.file, sheet: sheet.name, cell: "A1" },
      sheet.rows.length === 0 ? "The sheet is empty." : "The sheet has no header row.",
      `Start it with a row of the column names ${required.join(", ")}.`,
    );
    return undefined;
  }

  const index = scores.indexOf(best);
  const row = sheet.rows[index];
  const body = sheet.rows.slice(index + 1);
  const columns = new Map<string, number>();
  row.cells.forEach((cell, column) => {
    const name = nameOf(cell);
    if (name === undefined) return;
    const earlier = columns.get(name);
    if (earlier === undefined) columns.set(name, column);
    else if (body.some(({ cells }) => showCell(cells[column]) !== showCell(cells[earlier]))) {
      problems.error(
        placeIn(sheet, row, column),
        `There are two columns named ${name}, and they differ.`,
        "Rename or remove one.",
      );
    }
  });

  for (const name of [...required, ...optional].filter((candidate) => !columns.has(candidate))) {
    const slip = row.cells.findIndex(
      (cell) => typeof cell === "string" && !nameOf(cell) && isOneSlipApart(fold(cell), fold(name)),
    );
    const at = placeIn(sheet, row, slip < 0 ? row.cells.length : slip);
    const rename = `If "${showCell(row.cells[slip])}" is meant, rename it ${name}.`;
    if (required.includes(name))
      problems.error(at, `The column ${name} is missing.`, slip < 0 ? "Add it to the header row." : rename);
    else if (slip >= 0) problems.warning(at, `The column "${showCell(row.cells[slip])}" is not read.`, rename);
  }
  if (sheet.delimiter === "," && !rowsLineUp(sheet, row, body, problems)) return undefined;
  return { row, body, columns };
}

/** A comma typed in a number, as in 20,400, splits its cell and moves the rest of the row under the wrong names. */
function rowsLineUp(sheet: Sheet, header: SheetRow, body: readonly SheetRow[], problems: Problems): boolean {
  const width = header.cells.length;
  const wider = body.filter(({ cells }) => cells.length > width);
  const problem = "This row has more cells than the header, so a comma may have split one of them.";
  const remedy = 'Put a value with a comma in quotation marks, as in "20,400", or give the extra column a name.';
  const spilled = wider.find(({ cells }) => cells.slice(width).some(isFigure));
  if (spilled) problems.error(placeIn(sheet, spilled, width), problem, remedy);
  else if (2 * wider.length < body.length) {
    for (const row of wider.filter(({ cells }) => cells.at(-1) === undefined))
      problems.warning(placeIn(sheet, row, width), problem, remedy);
  }
  return !spilled;
}
