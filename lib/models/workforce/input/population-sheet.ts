import { CellReader } from "../../../input/cells.js";
import { findHeader } from "../../../input/header.js";
import type { Problems } from "../../../input/problems.js";
import { isDash, isFigure, placeIn, type Sheet, type SheetRow, showCell } from "../../../input/sheet.js";
import { range } from "../../layout.js";
import { POPULATION } from "../basics/schema.js";
import { type AgeRow, AGES, LAST_AGE, type Table } from "../basics/workbook.js";
import { emptiness, emptyTable } from "./records.js";
import { applyUnits } from "./units.js";
import { reportUnreadColumns } from "./unread-columns.js";

export function readPopulation(sheet: Sheet, problems: Problems): Table<AgeRow> | undefined {
  const header = findHeader(sheet, ["Age", "Male", "Female"], [], problems);
  if (!header || header.columns.size < 3) return undefined;
  const ageColumn = header.columns.get("Age")!;
  const cells = new CellReader(sheet, problems);
  for (const sex of ["Male", "Female"] as const)
    applyUnits(sheet, header, [header.columns.get(sex)!], POPULATION[sex], problems);
  reportUnreadColumns(sheet, header, header.columns.values(), problems);

  const count = (row: SheetRow, sex: string): number => {
    const column = header.columns.get(sex)!;
    const value = isDash(row.cells[column]) ? 0 : cells.number(row, column, sex);
    if (value === null)
      problems.error(
        placeIn(sheet, row, column),
        `${sex} ${emptiness(row, column)}.`,
        "Enter the number of people, or 0.",
      );
    return value ?? NaN;
  };

  const byAge = new Map<number, AgeRow>();
  let faultyRows = 0;
  for (const row of header.body) {
    const shown = showCell(row.cells[ageColumn]);
    const age = ageOf(shown);
    const at = placeIn(sheet, row, ageColumn);
    if (age === undefined) {
      const holdsFigures = ["Male", "Female"].some((sex) => isFigure(row.cells[header.columns.get(sex)!]));
      if (holdsFigures && shown !== "" && !/total|^all\b|^sum$/i.test(shown)) {
        faultyRows++;
        problems.error(
          at,
          `Age is "${shown}", which is not a single age.`,
          `Give one row to each age: <1, 1, 2, … ${LAST_AGE}.`,
        );
      }
    } else if (byAge.has(age)) {
      faultyRows++;
      problems.error(at, `Age ${shown} is also in row ${byAge.get(age)!.row}.`, "Keep one row for each age.");
    } else {
      byAge.set(age, { row: row.number, Age: age, Male: count(row, "Male"), Female: count(row, "Female") });
    }
  }

  const missing = range(AGES).filter((age) => !byAge.has(age));
  // A mistyped age also leaves its own missing.
  if (missing.length > faultyRows) {
    problems.error(
      placeIn(sheet, header.row, ageColumn),
      `There is no row for age ${missing.slice(0, 8).join(", ")}${missing.length > 8 ? ` and ${missing.length - 8} more` : ""}.`,
      `Give one row to each age: <1, 1, 2, … ${LAST_AGE}.`,
    );
  }
  return { ...emptyTable<AgeRow>(sheet, header), rows: [...byAge.values()].toSorted((a, b) => a.Age - b.Age) };
}

function ageOf(shown: string): number | undefined {
  if (/^(<|under)\s*1$/i.test(shown)) return 0;
  if (/^(100\s*\+|(>=|≥)\s*100)$/.test(shown)) return LAST_AGE;
  const age = /^\d{1,3}([.,]0{1,2})?$/.test(shown) ? Number.parseInt(shown, 10) : Infinity;
  return age <= LAST_AGE ? age : undefined;
}
