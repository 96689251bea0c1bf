import type { BenchCase } from "./case.js";
import type { Measurement } from "./measure.js";

export type Result = { benchCase: BenchCase } & Measurement;

const whole = (value: number) => Math.round(value).toLocaleString("en");
const megabytes = (bytes: number) => `${whole(bytes / 1e6)} MB`;

const COLUMNS: Record<string, (result: Result) => string> = {
  Case: ({ benchCase }) => benchCase.name,
  Trials: ({ trials }) => whole(trials),
  Workers: ({ benchCase }) => whole(benchCase.workers),
  Time: ({ seconds }) => `${seconds.toFixed(2)} s`,
  CPU: ({ cpuSeconds }) => `${cpuSeconds.toFixed(2)} s`,
  "Trials/s": ({ trials, seconds }) => whole(trials / seconds),
  "Peak memory": ({ peakBytes }) => megabytes(peakBytes),
  "Left on disk": ({ diskBytes }) => megabytes(diskBytes),
  "Against peer": ({ benchCase: { peer }, trials, seconds }) =>
    peer ? `${whole((peer.secondsPerTrial * trials) / seconds)}×` : "–",
};

export function tableOf(results: readonly Result[]): string {
  const rows = [Object.keys(COLUMNS), ...results.map((result) => Object.values(COLUMNS).map((cell) => cell(result)))];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const aligned = (cell: string, column: number) =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(aligned).join("  ")).join("\n");
}

export function notesOn(results: readonly Result[]): string[] {
  const comparisons = results.flatMap(({ benchCase: { name, comparedWith }, seconds }) => {
    const other = results.find(({ benchCase }) => benchCase.name === comparedWith);
    return other ? `${name} takes ${(seconds / other.seconds).toFixed(2)} times as long as ${comparedWith}.` : [];
  });
  return [...comparisons, ...new Set(results.flatMap(({ benchCase }) => benchCase.peer?.note ?? []))];
}
