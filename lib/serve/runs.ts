// The part of the runs folder that the page may see.
import { readdir, readFile, realpath } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { listRuns, type RunStatus } from "../api/status.js";
import { codeOf, InputError } from "../base/errors.js";
import { RECORD, REPORT, type RunRecord, SUMMARY } from "../run/format/record.js";
import { notFound, type Reply } from "./http.js";

// A run may have been copied from anyone, so its report gets no share in this origin, and no network.
const REPORT_POLICY = [
  "sandbox allow-scripts allow-downloads allow-modals",
  "default-src data: blob: 'unsafe-inline'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

export interface ListedRun
  extends
    Pick<RunStatus, "status" | "trialsDone" | "trialsTotal">,
    Pick<RunRecord, "input" | "createdAt" | "scenarios" | "trials"> {
  /** Of the run's folder. */
  name: string;
}

/** The path of a file directly in a run that is directly in `runs`, if no symbolic link lies on the way. */
async function pathInside(runs: string, name: string, file: string): Promise<string | undefined> {
  if (/[/\\]|^\.{0,2}$/.test(name)) return undefined;
  try {
    const path = join(await realpath(runs), name, file);
    return (await realpath(path)) === path ? path : undefined;
  } catch {
    return undefined;
  }
}

export async function runFolder(runs: string, name: string): Promise<string> {
  if (!(await pathInside(runs, name, RECORD))) throw notFound();
  return join(runs, name);
}

export async function runFile(runs: string, name: string, file: string): Promise<Reply> {
  await runFolder(runs, name);
  const path = [REPORT, SUMMARY].includes(file) && (await pathInside(runs, name, file));
  if (!path) throw notFound();
  const body = await readFile(path);
  if (file === REPORT)
    return { type: "text/html; charset=utf-8", body, headers: { "content-security-policy": REPORT_POLICY } };
  const saveAs = `${name.replaceAll(/[^\w-]/g, "_")}-${SUMMARY}`;
  return {
    type: "text/csv; charset=utf-8",
    body,
    headers: { "content-disposition": `attachment; filename="${saveAs}"` },
  };
}

/** Newest first. */
export async function listedRuns(runs: string): Promise<ListedRun[]> {
  const listed: ListedRun[] = [];
  for (const { location, status, trialsDone, trialsTotal, record } of await listRuns({ folder: runs })) {
    const name = basename(location);
    if (resolve(location) === resolve(runs) || !(await pathInside(runs, name, RECORD))) continue;
    const { input, createdAt, scenarios, trials } = record;
    listed.unshift({ name, status, trialsDone, trialsTotal, input, createdAt, scenarios, trials });
  }
  return listed;
}

/** A folder that does not exist yet will do: the first run makes it. */
export async function requireFolder(runs: string): Promise<void> {
  const code = await readdir(runs).then(() => undefined, codeOf);
  if (code === undefined || code === "ENOENT") return;
  throw new InputError({
    at: { option: "--runs" },
    problem: code === "ENOTDIR" ? `${runs} is a file, or lies under one.` : `${runs} cannot be read (${code}).`,
    remedy: "Give a folder that you may write to.",
  });
}
