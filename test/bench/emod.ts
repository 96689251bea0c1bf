import { messageOf } from "../../lib/base/errors.js";
import { EMOD_ARGUMENTS } from "../../scripts/emod/inputs.js";
import { type Emod, EMOD_VERSION, installEmod } from "../../scripts/emod/install.js";
import { measureProgram } from "./measure.js";
import type { Row, Target } from "./table.js";

/** Runs EMOD in a folder once `prepare` has made it ready, or says why it cannot. */
export async function measureEmod(cwd: string, prepare?: (emod: Emod) => void): Promise<Pick<Row, "peer" | "notes">> {
  let emod: Emod;
  try {
    emod = installEmod();
  } catch (error) {
    return { notes: [`EMOD is absent. ${messageOf(error)}`] };
  }
  prepare?.(emod);
  const theirs = await measureProgram(emod.program, EMOD_ARGUMENTS, { cwd, env: emod.env });
  return { peer: { name: `EMOD ${EMOD_VERSION}`, ...theirs } };
}

export function againstEmod(ours: Pick<Row, "seconds" | "peakBytes">, peer: Row["peer"]): Target[] {
  if (!peer) return [];
  const speed = { text: "30×", isMet: peer.seconds >= 30 * ours.seconds };
  return peer.peakBytes ? [speed, { text: "no more memory", isMet: ours.peakBytes! <= peer.peakBytes }] : [speed];
}
