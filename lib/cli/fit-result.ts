// What the commands say of a calibration.
import type { RunResult } from "../api/run.js";
import type { WaveSummary } from "../fit/terms.js";
import { CALIBRATION, type RunRecord } from "../run/format/record.js";
import { section, shown } from "./analysis-tables.js";
import { counted } from "./terminal.js";

export function planOfFit({ calibration }: RunRecord): string[] {
  if (!calibration) return [];
  const { members, waves } = calibration;
  return [
    `Fitting ${counted(members, "member")} in ${counted(waves - 1, "wave")}, and running the final ones: ${counted(members * waves, "simulation")} in all.`,
  ];
}

export function waveLine({ wave, misfit, heldOutMisfit, score, failed, diedOut }: WaveSummary, waves: number): string {
  const figures = [
    misfit !== undefined && `misfit ${shown(misfit)}`,
    heldOutMisfit !== undefined && `held-out misfit ${shown(heldOutMisfit)}`,
    score !== undefined && `score ${score.toFixed(2)}`,
    failed > 0 && `${failed} failed`,
    diedOut > 0 && `${diedOut} died out`,
  ];
  return `${wave === waves ? "Final members" : `Wave ${wave} of ${waves - 1}`}: ${figures.filter(Boolean).join(", ")}`;
}

export async function fitLines(result: RunResult): Promise<string[]> {
  const { calibration } = result.record;
  if (!calibration) return [];
  const parameters = await section(
    result,
    `${CALIBRATION}parameters.csv`,
    "Fitted parameters: the median, with the 5–95 % interval",
    {
      Parameter: (row) => row.parameter,
      Range: (row) => `${shown(row.low)} to ${shown(row.high)}`,
      Fitted: (row) => `${shown(row.p50)} (${shown(row.p05)} to ${shown(row.p95)})`,
      Verdict: (row) => row.verdict,
    },
  );
  return [
    ...parameters,
    `${waveLine(calibration.done.at(-1)!, calibration.waves)}. About 1 is good, and the model's own chance adds to it.`,
    "",
  ];
}
