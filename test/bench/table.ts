import { EMOD_VERSION } from "../../scripts/emod/install.js";
import type { BenchCase } from "./case.js";
import type { EmodMeasurement } from "./emod.js";
import type { Measurement } from "./measure.js";

export type Result = { benchCase: BenchCase; emod?: EmodMeasurement } & Measurement;

const whole = (value: number) => Math.round(value).toLocaleString("en");
const megabytes = (bytes: number) => `${whole(bytes / 1e6)} MB`;

const COLUMNS: Record<string, (result: Result) => string> = {
  Case: ({ benchCase }) => benchCase.name,
  Trials: ({ trials }) => whole(trials),
  Workers: ({ benchCase }) => whole(benchCase.workers),
  Time: ({ seconds }) => `${seconds.toFixed(2)} s`,
  CPU: ({ cpuSeconds }) => `${cpuSeconds.toFixed(2)} s`,
  "Trials/s": ({ trials, seconds }) =>
    trials < 10 * seconds ? (trials / seconds).toFixed(2) : whole(trials / seconds),
  "Peak memory": ({ peakBytes }) => megabytes(peakBytes),
  "Left on disk": ({ diskBytes }) => megabytes(diskBytes),
  "Against peer": ({ benchCase: { peer }, emod, trials, seconds }) => {
    if (emod) return `${((emod.seconds * trials) / seconds).toFixed(1)}×`;
    return peer ? `${whole((peer.secondsPerTrial * trials) / seconds)}×` : "–";
  },
};

export function tableOf(results: readonly Result[]): string {
  const rows = [Object.keys(COLUMNS), ...results.map((result) => Object.values(COLUMNS).map((cell) => cell(result)))];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const aligned = (cell: string, column: number) =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(aligned).join("  ")).join("\n");
}

function notesOnOne({ benchCase, emod, trials, seconds, peakBytes }: Result, results: readonly Result[]): string[] {
  const { name, comparedWith, personSteps } = benchCase;
  const other = results.find((result) => result.benchCase.name === comparedWith);
  const notes: string[] = [];
  if (personSteps)
    notes.push(`${name} does ${((personSteps * trials) / seconds / 1e6).toFixed(1)} million person-steps a second.`);
  if (emod)
    notes.push(
      `EMOD ${EMOD_VERSION} runs ${name} in ${emod.seconds.toFixed(1)} s and ${megabytes(emod.peakBytes)}. Carecast needs ${(peakBytes / emod.peakBytes).toFixed(2)} times that memory.`,
    );
  if (other)
    notes.push(
      `${name} takes ${(seconds / other.seconds).toFixed(2)} times as long as ${comparedWith}, and ${(peakBytes / other.peakBytes).toFixed(2)} times the memory.`,
    );
  return notes;
}

export function notesOn(results: readonly Result[]): string[] {
  const peers = new Set(results.flatMap(({ benchCase }) => benchCase.peer?.note ?? []));
  return [...results.flatMap((result) => notesOnOne(result, results)), ...peers];
}
