import { posix } from "node:path";
import type { Code } from "../code/code.js";
import { InputError, type Place } from "../base/errors.js";

const MOST_FILE_BYTES = 100_000_000;

/** Among a run's inputs: the copy that each absolute name stands for. */
export const SAVED_NAMES = "absolute-names.json";

export type Entry = { kind: "folder" } | { kind: "file"; bytes: number };

/** Gives the code of the model that an input names at `at`. */
export type CodeSource = (path: string, at: Place) => Promise<Code>;

/** Somewhere that users keep input: a disk or a bucket. Paths use forward slashes. */
export interface InputSource {
  inspect(path: string): Promise<Entry | undefined>;
  read(path: string): Promise<Uint8Array>;
  /** The names of the files directly in a folder. */
  list(folder: string): Promise<string[]>;
  listFolders(folder: string): Promise<string[]>;
  /** Absent unless its user may have code run. What is `read` is never executed. */
  code?: CodeSource;
}

/** Reads input files and remembers them, so that a run can keep exactly what it was made from. */
export class InputFiles {
  private readonly contents = new Map<string, Uint8Array>();
  private readonly absolute = new Map<string, string>();

  constructor(private readonly source: InputSource) {}

  /** For looking into files that the run may not use. What it reads is not kept. */
  aside(): InputFiles {
    return new InputFiles(this.source);
  }

  /** Says that an input gave an absolute name, and where that led. */
  recordAbsolute(name: string, path: string): void {
    this.absolute.set(name, path);
  }

  async sizeOf(path: string): Promise<number> {
    const entry = await this.source.inspect(path);
    return entry?.kind === "file" ? entry.bytes : 0;
  }

  async kindOf(path: string): Promise<Entry["kind"] | undefined> {
    return (await this.source.inspect(path))?.kind;
  }

  async list(folder: string): Promise<string[]> {
    return (await this.source.list(folder)).toSorted();
  }

  listFolders(folder: string): Promise<string[]> {
    return this.source.listFolders(folder);
  }

  /** It is not kept with the run. */
  async code(path: string, at: Place): Promise<Code> {
    if (this.source.code) return this.source.code(path, at);
    throw new InputError({
      at,
      problem: "A model's code is never run from here.",
      remedy: "Give its file to `carecast run`, on your own computer.",
    });
  }

  async read(path: string): Promise<Uint8Array> {
    const known = this.contents.get(path);
    if (known) return known;
    const entry = await this.source.inspect(path);
    if (entry?.kind !== "file") {
      throw new InputError({
        at: { file: path },
        problem: "There is no such file.",
        remedy: "Check the name and the folder.",
      });
    }
    if (entry.bytes > MOST_FILE_BYTES) {
      throw new InputError({
        at: { file: posix.basename(path) },
        problem: `The file has ${Math.ceil(entry.bytes / 1e6)} MB, and the limit is ${MOST_FILE_BYTES / 1e6} MB.`,
        remedy: "Save a copy with only what the model reads.",
      });
    }
    const bytes = await this.source.read(path);
    this.contents.set(path, bytes);
    return bytes;
  }

  /** Everything read, and `entry` itself, named from the deepest folder that holds them all. */
  snapshot(entry: string): { entry: string; files: Map<string, Uint8Array> } {
    const paths = [...this.contents.keys()].toSorted();
    const held = [...paths, ...[...this.absolute.values()].map((path) => `${path}/`)];
    let root = posix.dirname(entry);
    while (root !== posix.dirname(root) && !held.every((path) => path.startsWith(`${root}/`)))
      root = posix.dirname(root);
    const within = (path: string): string => posix.relative(`/${root}`, `/${path}`).replace(":", "");
    const files = new Map(paths.map((path) => [within(path), this.contents.get(path)!]));
    const copies = Object.fromEntries([...this.absolute].map(([name, path]) => [name, within(path) || "."]));
    if (this.absolute.size > 0) files.set(SAVED_NAMES, Buffer.from(`${JSON.stringify(copies, null, 2)}\n`));
    return { entry: within(entry), files };
  }
}
