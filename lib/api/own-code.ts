// What the commands do for a run of a user's own model.
import { codeMark, notDeployed, type StackSettings } from "../cloud/protocol.js";
import { programFor } from "../code/code.js";
import { codeOfRun, noteCode, ownDisk } from "./own-files.js";
import { InputError } from "../base/errors.js";
import { diskPath } from "../input/disk-source.js";
import { mayRunTrials } from "../run/format/batches.js";
import { type PlanOptions, type Preparation, prepare } from "../run/prepare.js";
import { readRecord, type RunRecord, writeRecord } from "../run/format/record.js";
import type { Run } from "../run/open/run.js";
import type { Store } from "../store/store.js";
import type { ResumeOptions } from "./run-options.js";

/** Reads an input that the user named, which may therefore lead to code. */
export async function prepareOwn(
  input: string,
  options: PlanOptions,
  { isThorough = false } = {},
): Promise<Preparation> {
  if (typeof input !== "string")
    throw new InputError({
      at: {},
      problem: "The input is not a path.",
      remedy: "Give a file or folder. A model is run from its file, which each worker loads.",
    });
  return prepare(ownDisk(input, options.model), diskPath(input), { ...options, isThorough });
}

export async function rememberCode({ store, record }: Run): Promise<void> {
  if (record.code) await noteCode({ location: store.location, id: record.id }, programFor(record.code).code);
}

function refuseUnlessOwn({ record }: Pick<Run, "record">, option: string): void {
  if (!record.code)
    throw new InputError({
      at: { option },
      problem: "This run is not of a model of your own.",
      remedy: "Leave it out.",
    });
}

/** Lets a stored run's trials be run here, if its code is named or this user made the run here. */
export async function loadCode(run: Run, named: string | undefined): Promise<void> {
  const { store, record } = run;
  if (named !== undefined) refuseUnlessOwn(run, "--model");
  const code = record.code && (await codeOfRun({ location: store.location, id: record.id }, record.code, named));
  if (code) await (await import("../code/evaluate.js")).load(code);
}

/** A run that only waits to be summarised needs no code, which its user may have corrected since. */
export async function loadCodeToResume(run: Run, { model, repair }: ResumeOptions): Promise<void> {
  if (model !== undefined || (run.record.code && (repair || (await mayRunTrials(run.store, run.record)))))
    await loadCode(run, model);
}

export function requireDeployed({ code }: RunRecord, { codes = [] }: StackSettings): void {
  if (code && !codes.includes(codeMark(code))) throw new InputError(notDeployed(code));
}

export async function allowFailures(store: Store): Promise<void> {
  const record = await readRecord(store);
  refuseUnlessOwn({ record }, "--skip-failed");
  if (record.status !== "complete") await writeRecord(store, { ...record, skipsFailed: true });
}
