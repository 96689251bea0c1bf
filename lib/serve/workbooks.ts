// Uploaded workbooks. They wait in a temporary folder; a run keeps its own copy.
import { randomUUID } from "node:crypto";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { init } from "../api/init.js";
import { InputError, type Problem } from "../base/errors.js";
import { diskPath, diskSource } from "../input/disk-source.js";
import { InputFiles } from "../input/files.js";
import { Problems } from "../input/problems.js";
import { workforce } from "../models/workforce/model.js";
import { type PlanOptions, prepare } from "../run/prepare.js";
import { Refusal } from "./http.js";

export const MOST_UPLOAD_MB = 50;
const MOST_KEPT = 10;
const MOST_NAME_BYTES = 200;

export interface Checked {
  /** Empty if there is an error. */
  scenarios: readonly string[];
  problems: readonly Problem[];
  /** After an error in a check of the whole workbook: its scenarios, some of which may pass a check of their own. */
  candidates?: readonly string[];
}

/** Only workbooks are taken: a study or a config names other files, which could be anywhere on this computer. */
export function workbookName(given: string): string {
  const name = given.replace(/^.*[/\\]/s, "").replaceAll(/[\p{Cc}<>:"|?*]/gu, "_");
  if (!/.\.(xls[xmb]?|xlt[xm]|ods)$/i.test(name))
    throw new Refusal(400, "This is not a workbook. Choose a file whose name ends in .xlsx.");
  if (Buffer.byteLength(name) > MOST_NAME_BYTES) throw new Refusal(400, "This file's name is too long. Shorten it.");
  return name;
}

/** As far as a faulty workbook can be read. */
async function scenariosIn(path: string, options: PlanOptions): Promise<string[]> {
  const problems = new Problems();
  const reader = await workforce.loadReader();
  const read = await problems.attempt(() => reader.read(new InputFiles(diskSource), diskPath(path), options, problems));
  return read ? [...new Set(workforce.scenarios(read))].filter(Boolean) : [];
}

export class Workbooks {
  private readonly paths = new Map<string, string>();

  constructor(private readonly folder: string) {}

  /** Gives the id by which the page refers to the workbook. `name` must come from `workbookName`. */
  async add(name: string, bytes: Uint8Array): Promise<string> {
    const id = randomUUID();
    const path = join(this.folder, id, name);
    await mkdir(dirname(path));
    await writeFile(path, bytes);
    this.paths.set(id, path);
    for (const oldest of [...this.paths.keys()].slice(0, -MOST_KEPT)) {
      this.paths.delete(oldest);
      await rm(join(this.folder, oldest), { recursive: true, force: true });
    }
    return id;
  }

  pathOf(id: string): string {
    const path = this.paths.get(id);
    if (path === undefined) throw new Refusal(404, "This workbook is no longer held. Choose it again.");
    return path;
  }

  async check(id: string, options: PlanOptions): Promise<Checked> {
    try {
      const { model, prepared, warnings } = await prepare(diskSource, diskPath(this.pathOf(id)), options);
      return { scenarios: model.scenarios(prepared), problems: warnings };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const candidates = options.scenarios ? undefined : await scenariosIn(this.pathOf(id), options);
      return { scenarios: [], problems: error.problems, candidates };
    }
  }

  async example(): Promise<Uint8Array> {
    const { input } = await init(join(this.folder, `${randomUUID()}.xlsx`));
    return readFile(input).finally(() => rm(input));
  }
}
