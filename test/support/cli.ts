import { spawn } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "./files.js";

export const CLI = join(ROOT, "dist/cli.js");

interface Where {
  cwd?: string;
  env?: Record<string, string | undefined>;
}

export function start(command: string, args: string[], { cwd, env }: Where = {}) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
  let stdout = "";
  let stderr = "";
  child.stdout.setEncoding("utf8").on("data", (text) => (stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (stderr += text));
  const ended = new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve, reject) => {
    child.on("error", reject).on("close", (code) => resolve({ code, stdout, stderr }));
  });
  return { child, ended };
}

export function startCarecast(args: string[], where?: Where) {
  return start(process.execPath, [CLI, ...args], where);
}

/** Runs the built command line to its end. */
export function carecast(args: string[], where?: Where) {
  return startCarecast(args, where).ended;
}
