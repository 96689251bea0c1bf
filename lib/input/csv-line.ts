export type CsvValue = string | number | undefined;

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. A lone sign is harmless, and common. */
export function csvCell(value: CsvValue): string {
  if (typeof value !== "string") return value === undefined ? "" : String(value);
  const text = /^[=+\-@\t\r]./s.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A cell's text without the apostrophe that `csvCell` gave it. */
export function unguarded(cell: string): string {
  return /^'[=+\-@\t\r]./s.test(cell) ? cell.slice(1) : cell;
}

export function csvLine(values: readonly CsvValue[]): string {
  return `${values.map(csvCell).join(",")}\n`;
}
