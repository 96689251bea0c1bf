// Which files on this computer may be run as code: those that their user names, and none that came with a run.
import { createHash } from "node:crypto";
import { existsSync, realpathSync } from "node:fs";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../base/errors.js";
import { diskPath, diskSource } from "../input/disk-source.js";
import type { CodeSource, InputSource } from "../input/files.js";
import { type Code, type CodeIdentity, isCodeFile } from "../code/code.js";

async function codeIn(path: string): Promise<Code> {
  if (!isCodeFile(path) || (await diskSource.inspect(path))?.kind !== "file")
    throw new InputError({
      at: { file: path },
      problem: isCodeFile(path) ? "There is no such file." : "This is not a model's code.",
      remedy: "Give the model's .mjs, .js or .ts file.",
    });
  return (await import("../code/bundle.js")).bundle(path);
}

function isWithinRun(path: string): boolean {
  for (let folder = dirname(realpathSync(path)); folder !== dirname(folder); folder = dirname(folder))
    if (existsSync(join(folder, "run.json")) && existsSync(join(folder, "model.json"))) return true;
  return false;
}

/** This computer's disk, for the user who gave `input` and perhaps `model`, which replaces the code that `input` leads to. */
export function ownDisk(input: string, model?: string): InputSource {
  const code: CodeSource = async (path, at) => {
    if (model !== undefined) return codeIn(diskPath(model));
    if (path === diskPath(input)) return codeIn(path);
    const isThere = existsSync(path);
    if (isThere && !isWithinRun(path) && !isWithinRun(input)) return codeIn(path);
    throw new InputError({
      at,
      problem: isThere
        ? "This is a run's saved input, and code that a run names is never run unasked."
        : `There is no "${basename(path)}" where the study says.`,
      remedy: `${isThere ? "If you trust it," : "Names start from the study file's folder. Or"} give the model's file with --model.`,
    });
  };
  return { ...diskSource, code };
}

/** Outside the run, so that nothing that comes with a copy of it can say what to execute. */
function noteFor(run: { location: string; id: string }): string {
  const state = process.env.XDG_STATE_HOME || process.env.LOCALAPPDATA || join(homedir(), ".local", "state");
  const name = createHash("sha256").update(`${run.location}\n${run.id}`).digest("hex");
  return join(state, "carecast", "models", name);
}

/** Lets this user resume and replay a run where they made it. Where it cannot be noted, they name the file again. */
export async function noteCode(run: { location: string; id: string }, { path }: Code): Promise<void> {
  const note = noteFor(run);
  await mkdir(dirname(note), { recursive: true, mode: 0o700 })
    .then(() => writeFile(note, path!))
    .catch(() => undefined);
}

/** The code that made a run: from the file that is named, or else the noted one. Undefined if there is neither. */
export async function codeOfRun(
  run: { location: string; id: string },
  identity: CodeIdentity,
  named?: string,
): Promise<Code | undefined> {
  const path = named === undefined ? await readFile(noteFor(run), "utf8").catch(() => "") : resolve(named);
  if (named === undefined && !existsSync(path)) return undefined;
  const code = await codeIn(diskPath(path));
  if (code.fingerprint === identity.fingerprint) return code;
  throw new InputError({
    at: { file: path },
    problem: `This is not the code that made the run: ${identity.file} or something that it imports has changed.`,
    remedy: "Give the code as it was with --model, or start a new run.",
  });
}
