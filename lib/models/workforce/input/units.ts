// Units that a header gives in brackets, as in "MaxUtilization (%)" or "InitValue (per 1,000)".
import { CellReader } from "../../../input/cells.js";
import { type Header, splitTitle } from "../../../input/header.js";
import { shiftPoint } from "../../../input/numbers.js";
import { Problems } from "../../../input/problems.js";
import { type Cell, placeIn, type Sheet, showCell } from "../../../input/sheet.js";
import type { Column } from "../basics/schema.js";

export const PERCENT = /%|\bper\s?cent|\bpct\b/i;
const PER_MANY = /(?:per|\/)\s*1((?:[\s,.]?0){2,6})(?!\d)|per\s+(thousand|mille|million)|‰/i;
const MANY = /\b(?:(millions?)|thousands?|x\s?1[\s,.]?000|1?[,.]?000'?s)\b|^\W*000$/i;
const TIME_WORDS = {
  second: /\bsec(ond)?s?\b/i,
  minute: /\bmin(ute)?s?\b/i,
  hour: /\bh(ou)?rs?\b|^h$/i,
  day: /\bdays?\b|daily/i,
  week: /\bweek|\bwks?\b/i,
  month: /\bmonth/i,
  quarter: /\bquarter/i,
  year: /\byear|annual|\byrs?\b/i,
};

type Conversion = (value: number) => number;

/**
 * Rewrites the figures of `columns` in the model's own unit, where their headers name another. The columns are judged
 * together, since a table of percentages may well have a column with nothing above 1.
 */
export function applyUnits(
  sheet: Sheet,
  header: Header,
  columns: readonly number[],
  column: Column,
  problems: Problems,
): void {
  const remarkOf = (index: number): string => splitTitle(showCell(header.row.cells[index])).remark;
  const cells = new CellReader(sheet, new Problems());
  const figures = columns
    .filter((index) => remarkOf(index) !== "")
    .flatMap((index) =>
      header.body.flatMap((row) => {
        const value = cells.number(row, index, "");
        return typeof value === "number" && !hasOwnUnit(row.cells[index]) ? [{ row, index, value }] : [];
      }),
    );
  const isAnyLarge = figures.some(({ value }) => value > (column.max ?? 1));
  for (const index of columns) {
    const own = figures.filter((figure) => figure.index === index);
    if (own.length === 0) continue;
    const at = placeIn(sheet, header.row, index);
    const title = showCell(header.row.cells[index]);
    const convert = conversionFor(remarkOf(index), column, isAnyLarge);
    if (convert === "doubtful") {
      problems.warning(
        at,
        `The column "${title}" names a unit that is not applied: its figures are taken as they stand, as ${column.unit ?? "plain numbers"}.`,
        "Convert the figures if they need it, and take the unit out of the header.",
        "unit",
      );
    } else if (convert) {
      const { value } = own.find((figure) => figure.value > 0) ?? own[0];
      for (const figure of own) figure.row.cells[index] = convert(figure.value);
      if (column.unit === "shares") continue;
      problems.warning(
        at,
        `The column "${title}" is converted from the unit that it names, so ${value} is read as ${convert(value)}.`,
        "If the figures need no converting, take the unit out of the header.",
        "unit",
      );
    }
  }
}

function hasOwnUnit(cell: Cell): boolean {
  return typeof cell === "object" || String(cell).endsWith("%");
}

function conversionFor(
  remark: string,
  { unit, above }: Column,
  isAnyLarge: boolean,
): Conversion | "doubtful" | undefined {
  const places = placesIn(remark);
  if (places === -2 && unit === "shares") {
    // A share that cannot be 0 cannot be under 1% either, so each of its cells speaks for itself.
    return isAnyLarge ? (value) => (above === 0 && value <= 1 ? value : shiftPoint(value, -2)) : undefined;
  }
  if (places !== 0) {
    const fits = places > 0 ? unit === "people" : isAnyLarge && /^(rates|ratios)/.test(unit ?? "");
    return fits ? (value) => (value < 0 && places > 0 ? value : shiftPoint(value, places)) : "doubtful";
  }
  const named = Object.entries(TIME_WORDS).flatMap(([word, pattern]) => (pattern.test(remark) ? word : []));
  const foreign = named.filter((word) => !unit?.includes(word));
  if (foreign.length === 0 || unit === undefined || unit === "people" || unit === "shares") return undefined;
  if (named.some((word) => unit.startsWith(word))) return "doubtful";
  if (unit === "minutes" && foreign.join() === "hour") return (hours) => 60 * hours;
  return unit.startsWith("hours") && foreign.join() === "minute" ? (minutes) => minutes / 60 : "doubtful";
}

/** How far a unit moves the decimal point. */
function placesIn(remark: string): number {
  if (PERCENT.test(remark)) return -2;
  const per = PER_MANY.exec(remark);
  if (per) return per[1] ? -per[1].replaceAll(/\D/g, "").length : /million/i.test(per[2] ?? "") ? -6 : -3;
  const many = MANY.exec(remark);
  return many ? (many[1] ? 6 : 3) : 0;
}
