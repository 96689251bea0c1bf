import type { Task } from "../basics/workbook.js";

/** A task as its planner knows it, with the code that finds its row. */
export function nameOf({ CommonName, Indicator }: Task): string {
  return CommonName === "" || CommonName === Indicator
    ? Indicator
    : `${CommonName.replaceAll(/\s+/g, " ")} (${Indicator})`;
}

export function countOf(count: number, one: string, several = `${one}s`): string {
  return `${count} ${count === 1 ? one : several}`;
}

export function listOf(items: readonly string[], most: number, separator = ", "): string {
  return items.slice(0, most).join(separator) + (items.length > most ? ` and ${items.length - most} more` : "");
}

/** Like `nameOf`, in the quotation marks by which a list of like problems tells them apart. */
export function quoted({ CommonName, Indicator }: Task): string {
  return CommonName === "" || CommonName === Indicator
    ? `"${Indicator}"`
    : `"${CommonName.replaceAll(/[\s"]+/g, " ")}" (${Indicator})`;
}

/** Years in order, with each run given by its ends. */
export function spanOf(years: readonly number[]): string {
  const starts = years.filter((year, index) => years[index - 1] !== year - 1);
  const ends = years.filter((year, index) => years[index + 1] !== year + 1);
  return starts.map((start, index) => (start === ends[index] ? start : `${start} to ${ends[index]}`)).join(", ");
}
