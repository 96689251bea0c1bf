// Times EMOD on the files that a case has just run.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { completed, EMOD_ARGUMENTS, type Inputs, readJson, writeInputs } from "../../scripts/emod/inputs.js";
import type { Emod } from "../../scripts/emod/install.js";

export interface EmodMeasurement {
  seconds: number;
  peakBytes: number;
}

/** Zero once the process has ended. */
function peakBytesOf(pid: number): number {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) * 1024;
  } catch {
    return 0;
  }
}

export async function measureEmod(
  { program, env, schema }: Emod,
  inputs: Inputs,
  cwd: string,
): Promise<EmodMeasurement> {
  writeInputs(cwd, completed(inputs, readJson(schema)));
  const start = performance.now();
  const child = spawn(program, EMOD_ARGUMENTS, { cwd, env, stdio: ["ignore", "ignore", "pipe"] });
  let [peakBytes, complaints] = [0, ""];
  child.stderr.on("data", (text: Buffer) => (complaints += text.toString()));
  // The kernel keeps the high-water mark, so only growth after the last reading is missed.
  const watch = setInterval(() => (peakBytes = Math.max(peakBytes, peakBytesOf(child.pid!))), 100);
  const [status] = await once(child, "close").finally(() => clearInterval(watch));
  if (status !== 0) throw new Error(`EMOD failed:\n${complaints.slice(0, 1000)}`);
  return { seconds: (performance.now() - start) / 1000, peakBytes };
}
