// Times whole processes, from start to exit.
import { spawn, type SpawnOptions, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const ROOT = resolve(import.meta.dirname, "../..");

export async function inScratch<T>(work: (folder: string) => T | Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "carecast-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function measureRun(input: string, trials: number, workers: number, ...options: string[]) {
  return inScratch((out) => ({
    ...measureRunInto(out, input, trials, workers, ...options),
    summary: readFileSync(join(out, "summary.csv"), "utf8"),
  }));
}

export function measureRunInto(out: string, input: string, trials: number, workers: number, ...options: string[]) {
  const command = ["run", input, ...options, "--trials", `${trials}`, "--workers", `${workers}`, "--out", out];
  return { ...measureCommand(command), diskBytes: bytesIn(out) };
}

export function measureCommand(command: readonly string[], expectedStatus = 0) {
  const probe = ["--import", new URL("report-usage.js", import.meta.url).href];
  const start = performance.now();
  const { status, stderr, output, error } = spawnSync(process.execPath, [...probe, "dist/cli.js", ...command], {
    cwd: ROOT,
    stdio: ["ignore", "ignore", "pipe", "pipe"],
    encoding: "utf8",
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== expectedStatus)
    throw new Error(`carecast ${command.join(" ")} ended with status ${status}:\n${stderr}`, { cause: error });
  const usage: NodeJS.ResourceUsage = JSON.parse(output[3]!);
  return { seconds, cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6, peakBytes: usage.maxRSS * 1024 };
}

function bytesIn(folder: string): number {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .reduce((bytes, entry) => bytes + statSync(join(entry.parentPath, entry.name)).size, 0);
}

/** Any program. Its memory is known only on Linux. */
export async function measureProgram(program: string, args: readonly string[], options: SpawnOptions) {
  const start = performance.now();
  const child = spawn(program, args, { ...options, stdio: ["ignore", "ignore", "pipe"] });
  let [peakBytes, complaints] = [0, ""];
  child.stderr!.on("data", (text: Buffer) => (complaints += text.toString()));
  // The kernel keeps the high-water mark, so only growth after the last reading is missed.
  const watch = setInterval(() => (peakBytes = Math.max(peakBytes, peakBytesOf(child.pid!))), 100);
  const [status] = await once(child, "close").finally(() => clearInterval(watch));
  if (status !== 0) throw new Error(`${program} failed:\n${complaints.slice(-1000)}`);
  return { seconds: (performance.now() - start) / 1000, peakBytes: peakBytes || undefined };
}

/** Zero once the process has ended. */
function peakBytesOf(pid: number): number {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) * 1024;
  } catch {
    return 0;
  }
}
