import { readdir, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { codeOf, InputError } from "../base/errors.js";
import type { ModelOptions } from "../models/model.js";
import { occupied } from "../run/plan.js";
import { findRecord, RECORD, REPORTS, RUN_ENTRIES, type RunRecord } from "../run/format/record.js";
import { FolderStore } from "../store/folder-store.js";

/** Where runs go unless told otherwise, and where their ids are looked up. */
export function runsFolder(): string {
  return process.env.CARECAST_RUNS || "runs";
}

/** The runs in a folder. One that cannot be read has its error in place of a record. */
export async function runsIn(folder: string): Promise<{ store: FolderStore; record: RunRecord | Error }[]> {
  const found: { store: FolderStore; record: RunRecord | Error }[] = [];
  const names = await readdir(folder).catch(() => []);
  for (const store of [folder, ...names.toSorted().map((name) => join(folder, name))].map(
    (path) => new FolderStore(path),
  )) {
    const record = await findRecord(store).catch((error: Error) => error);
    if (record) found.push({ store, record });
  }
  return found;
}

/** Finds a run by its folder or its id. The store that is given back may still turn out to hold none. */
export async function locateFolder(run: string): Promise<FolderStore> {
  if (basename(run) === RECORD) return new FolderStore(dirname(run));
  if (await stat(run).catch(() => undefined)) return new FolderStore(run);
  const known = await runsIn(runsFolder());
  const match = known.find(
    ({ store, record }) => basename(store.location) === run || (!(record instanceof Error) && record.id === run),
  );
  return match?.store ?? new FolderStore(run);
}

/** A folder that holds nothing which a run would overwrite. */
export async function vacantFolder(folder: string, { reports }: ModelOptions = {}): Promise<FolderStore> {
  const store = new FolderStore(folder);
  const names = await readdir(store.location).catch((error: unknown) => {
    if (codeOf(error) !== "ENOTDIR") return [];
    throw new InputError({
      at: { option: "--out" },
      problem: `${folder} is a file, or lies under one.`,
      remedy: "Give a folder.",
    });
  });
  const taken = [...RUN_ENTRIES, ...(reports?.length ? [REPORTS] : [])].find((entry) =>
    names.some((name) => name.toLowerCase() === entry.replace("/", "")),
  );
  if (taken !== undefined) throw occupied(store.location, taken);
  return store;
}

/** A vacant folder, or one with a run in it, which the copy then checks to be the same run. */
export async function folderForCopy(folder: string, { settings }: RunRecord): Promise<FolderStore> {
  const store = new FolderStore(folder);
  return (await findRecord(store)) ? store : vacantFolder(folder, settings);
}
