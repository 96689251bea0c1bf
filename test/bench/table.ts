export interface Row {
  name: string;
  seconds: number;
  peakBytes?: number;
  diskBytes?: number;
  /** What the other program takes for the same work. */
  peer?: { name: string; seconds: number; peakBytes?: number };
  targets?: Target[];
  notes?: string[];
}

export interface Target {
  text: string;
  isMet: boolean;
}

export interface BenchCase {
  name: string;
  /** Gives the reason if it cannot be run. `earlier` has the rows that were measured before it. */
  measure(context: { earlier: ReadonlyMap<string, Row>; withPeers: boolean }): Promise<Omit<Row, "name"> | string>;
}

export const whole = (value: number) => Math.round(value).toLocaleString("en");
const megabytes = (bytes?: number) => (bytes === undefined ? "" : `${whole(bytes / 1e6)} MB`);
const time = (seconds: number) => `${seconds < 100 ? seconds.toPrecision(3) : whole(seconds)} s`;
export const times = (ratio: number) => `${ratio < 100 ? ratio.toPrecision(3) : whole(ratio)}×`;

const COLUMNS: Record<string, (row: Row) => string> = {
  Case: ({ name }) => name,
  Time: ({ seconds }) => time(seconds),
  Memory: ({ peakBytes }) => megabytes(peakBytes),
  Disk: ({ diskBytes }) => megabytes(diskBytes),
  Peer: ({ peer }) =>
    peer ? [peer.name, time(peer.seconds), megabytes(peer.peakBytes)].filter(Boolean).join(", ") : "",
  Ratio: ({ peer, seconds }) => (peer ? times(peer.seconds / seconds) : ""),
  Targets: ({ targets = [] }) => targets.map(({ text, isMet }) => `${text}: ${isMet ? "met" : "MISSED"}`).join("; "),
};

/** In Markdown, as docs/performance.md has it. */
export function tableOf(rows: readonly Row[]): string {
  const cells = [Object.keys(COLUMNS), ...rows.map((row) => Object.values(COLUMNS).map((cell) => cell(row)))];
  const widths = cells[0].map((_, column) => Math.max(...cells.map((line) => line[column].length)));
  const rule = widths.map((width) => "-".repeat(width));
  return [cells[0], rule, ...cells.slice(1)]
    .map((line) => `| ${line.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`)
    .join("\n");
}
