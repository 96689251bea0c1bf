import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { caseCount } from "../../lib/run/record.js";
import type { BenchCase } from "./case.js";

export const ROOT = resolve(import.meta.dirname, "../..");

export interface Measurement {
  /** Over all scenarios. */
  trials: number;
  seconds: number;
  cpuSeconds: number;
  peakBytes: number;
  diskBytes: number;
}

export function measure({ name, options = [], trials, workers }: BenchCase, input: string): Measurement {
  const out = mkdtempSync(join(tmpdir(), "carecast-bench-"));
  const probe = ["--import", new URL("report-usage.js", import.meta.url).href];
  const command = ["run", input, ...options, "--trials", `${trials}`, "--workers", `${workers}`, "--out", out];
  try {
    const start = performance.now();
    const { status, stderr, output, error } = spawnSync(process.execPath, [...probe, "dist/cli.js", ...command], {
      cwd: ROOT,
      stdio: ["ignore", "ignore", "pipe", "pipe"],
      encoding: "utf8",
    });
    const seconds = (performance.now() - start) / 1000;
    if (status !== 0) throw new Error(`${name} failed:\n${stderr}`, { cause: error });
    const usage: NodeJS.ResourceUsage = JSON.parse(output[3]!);
    return {
      trials: trials * caseCount(JSON.parse(readFileSync(join(out, "run.json"), "utf8"))),
      seconds,
      cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
      peakBytes: usage.maxRSS * 1024,
      diskBytes: bytesIn(out),
    };
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

function bytesIn(folder: string): number {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .reduce((bytes, entry) => bytes + statSync(join(entry.parentPath, entry.name)).size, 0);
}
