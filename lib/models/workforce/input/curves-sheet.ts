import { CellReader } from "../../../input/cells.js";
import { findHeader, splitTitle } from "../../../input/header.js";
import { Problems } from "../../../input/problems.js";
import {
  type Cell,
  columnLetters,
  fold,
  isDash,
  isFigure,
  placeIn,
  type Sheet,
  type SheetRow,
  showCell,
} from "../../../input/sheet.js";
import { LARGEST_NUMBER } from "../basics/schema.js";
import type { CurvePoint, Table } from "../basics/workbook.js";
import { emptiness, emptyTable } from "./records.js";

// English, French, Spanish and Portuguese. Any beginning of three letters or more will do, if only one month has it.
const MONTH_NAMES = [
  "january janvier enero janeiro",
  "february fevrier febrero fevereiro",
  "march mars marzo marco",
  "april avril abril",
  "may mai mayo maio",
  "june juin junio junho",
  "july juillet julio julho",
  "august aout agosto",
  "september septembre septiembre setembro",
  "october octobre octubre outubro",
  "november novembre noviembre novembro",
  "december decembre diciembre dezembro",
].map((names) => names.split(" "));

/** `used` holds the curves that tasks name. Another column is a curve too if it could be one, and otherwise a note. */
export function readCurves(sheet: Sheet, used: readonly string[], problems: Problems): Table<CurvePoint> | undefined {
  const header = findHeader(sheet, ["Month"], [], problems);
  if (!header) return undefined;
  const monthColumn = header.columns.get("Month")!;
  const months = rowsByMonth(sheet, header.row, header.body, monthColumn, problems);

  const cells = new CellReader(sheet, problems);
  const table = emptyTable<CurvePoint>(sheet);
  const seen = new Set<string>();
  const wanted = new Set(used.map(fold));
  const titles = new Set(header.row.cells.map((title) => fold(showCell(title))));
  header.row.cells.forEach((title, column) => {
    const typed = showCell(title);
    const bare = splitTitle(typed).name;
    const name = !wanted.has(fold(typed)) && wanted.has(fold(bare)) && !titles.has(fold(bare)) ? bare : typed;
    const isUsed = wanted.has(fold(name));
    if (column === monthColumn || name === "") return;
    if (!isUsed && ![...months.values()].every((row) => isShare(row.cells[column], sheet))) return;
    if (seen.has(name)) {
      if (isUsed)
        problems.error(
          placeIn(sheet, header.row, column),
          `There are two curves named ${name}.`,
          "Rename or remove one.",
        );
      return;
    }
    seen.add(name);
    for (const [month, row] of months) {
      const share = isDash(row.cells[column]) ? 0 : cells.number(row, column, `The curve ${name}`);
      if (share === null)
        problems.error(
          placeIn(sheet, row, column),
          `The curve ${name} ${emptiness(row, column)} here.`,
          "Enter the month's share, or 0.",
        );
      table.rows.push({
        row: row.number,
        column: columnLetters(column),
        Curve: name,
        Month: month,
        Share: share ?? NaN,
      });
    }
  });
  return table;
}

function isShare(cell: Cell, sheet: Sheet): boolean {
  const share = new CellReader(sheet, new Problems()).number({ number: 0, cells: [cell] }, 0, "");
  return typeof share === "number" && share >= 0 && share <= LARGEST_NUMBER;
}

function rowsByMonth(
  sheet: Sheet,
  headerRow: SheetRow,
  body: SheetRow[],
  column: number,
  problems: Problems,
): Map<number, SheetRow> {
  const found = new Map<number, SheetRow>();
  let faultyRows = 0;
  for (const row of body) {
    const shown = showCell(row.cells[column]);
    const month = monthOf(row.cells[column]);
    const at = placeIn(sheet, row, column);
    if (month === undefined) {
      if (shown === "" || /total|sum|check/i.test(shown) || !row.cells.some(isFigure)) continue;
      faultyRows++;
      problems.error(
        at,
        `Month is "${shown}", which is not a month.`,
        "Enter a name such as Jan, or a number from 1 to 12.",
      );
    } else if (found.has(month)) {
      faultyRows++;
      problems.error(at, `This month is also in row ${found.get(month)!.number}.`, "Keep one row for each month.");
    } else {
      found.set(month, row);
    }
  }
  const missing = MONTH_NAMES.filter((_, index) => !found.has(index + 1)).map(
    ([name]) => name[0].toUpperCase() + name.slice(1),
  );
  // A mistyped month also leaves its own missing.
  if (missing.length > faultyRows) {
    problems.error(
      placeIn(sheet, headerRow, column),
      `There is no row for ${missing.join(", ")}.`,
      "Give one row to each of the 12 months.",
    );
  }
  return new Map([...found].toSorted(([a], [b]) => a - b));
}

function monthOf(cell: Cell): number | undefined {
  if (typeof cell === "object") return cell.kind === "date" ? cell.month : undefined;
  const text = showCell(cell).toLowerCase().normalize("NFD").replaceAll(/\p{M}/gu, "");
  const number = Number(/^(?:m|\d{4}-)?(\d{1,2})(?:[.,]0+|-\d\d)?$/.exec(text)?.[1]);
  if (number >= 1 && number <= 12) return number;
  const word = /^(?:\d{1,2}[\s.-]*)?([a-z]{3,})\.?(?:[\s-]*\d{2,4})?$/.exec(text)?.[1];
  const matches = word === undefined ? [] : MONTH_NAMES.filter((names) => names.some((name) => name.startsWith(word)));
  return matches.length === 1 ? MONTH_NAMES.indexOf(matches[0]) + 1 : undefined;
}
