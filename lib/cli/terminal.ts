/** Users' text may hold escape codes or direction marks, which must be shown and not obeyed. */
export function printable(text: string): string {
  return text.replaceAll(/[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, (character) =>
    character === "\n" ? String.raw`\n` : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

type Lines = string | readonly string[];

function write(stream: NodeJS.WriteStream, lines: Lines): void {
  if (typeof lines === "string" || lines.length > 0) stream.write(`${[lines].flat().map(printable).join("\n")}\n`);
}

/** A result, for standard output. */
export function print(lines: Lines): void {
  write(process.stdout, lines);
}

/** Progress or a warning, for standard error. */
export function tell(lines: Lines): void {
  write(process.stderr, lines);
}

export function printJson(value: unknown, indent = 2): void {
  print(JSON.stringify(value, null, indent).split("\n"));
}

/** A whole file. Only a terminal needs guarding from it. */
export function printText(text: string): void {
  if (process.stdout.isTTY) print(text.trimEnd().split("\n"));
  else process.stdout.write(text);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Four significant digits, or a whole number if it has more. */
export function figure(value: number): string {
  return value.toLocaleString(
    "en-US",
    Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 },
  );
}

/** Lines up cells in columns. `rightAligned` says which columns hold numbers. */
export function tabulate(
  rows: readonly (readonly string[])[],
  rightAligned: (column: number) => boolean = () => false,
): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, column) => cells.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  return cells.map((row) =>
    row
      .map((cell, column) => (rightAligned(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column])))
      .join("   ")
      .trimEnd(),
  );
}
