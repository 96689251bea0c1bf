// An absolute name leads out of a run's inputs/ folder, to a file that may since have changed or gone.
import { posix } from "node:path";
import { InputError, type Place } from "../base/errors.js";
import { decodeText } from "./decode.js";
import { type InputFiles, SAVED_NAMES } from "./files.js";
import { isObject, type Json } from "./located.js";
import { findInAnyCase, isAbsolute, resolveBeside } from "./named-file.js";
import type { Problems } from "./problems.js";

/** What `file` means by a name. Among a run's saved inputs, an absolute name means the copy that was saved with it. */
export async function findNamed(
  files: InputFiles,
  file: string,
  { name, at }: { name: string; at: Place },
  problems: Problems,
): Promise<string | undefined> {
  const exact = resolveBeside(file, name);
  if (!isAbsolute(name)) return findInAnyCase(files, exact);
  const saved = await savedAround(files, file, exact);
  const found = saved?.copy ?? (await findInAnyCase(files, exact));
  if (found === undefined) return undefined;
  files.recordAbsolute(exact, found);
  if (saved?.copy !== undefined)
    problems.note(
      at,
      `"${name}" is read from the copy that the run saved, ${posix.relative(`/${saved.folder}`, `/${found}`) || "."} among its inputs.`,
      "To read it as it is today, run the original and not the saved one.",
    );
  else if (saved)
    problems.warning(
      at,
      `The run saved no copy of "${name}", so it is read as it is today.`,
      "The results may differ from that run's.",
    );
  return found;
}

/** Undefined unless `file` lies among a run's inputs. */
async function savedAround(
  files: InputFiles,
  file: string,
  name: string,
): Promise<{ folder: string; copy?: string } | undefined> {
  for (let folder = posix.dirname(file); folder !== posix.dirname(folder); folder = posix.dirname(folder)) {
    const list = posix.join(folder, SAVED_NAMES);
    if ((await files.kindOf(list)) === "file") {
      const names = await namesIn(files, list);
      return { folder, copy: Object.hasOwn(names, name) ? posix.join(folder, names[name]) : undefined };
    }
    if (posix.basename(folder) === "inputs" && (await files.kindOf(posix.join(folder, "../run.json"))))
      return { folder, copy: await byEnding(files, folder, name) };
  }
  return undefined;
}

async function namesIn(files: InputFiles, list: string): Promise<Record<string, string>> {
  const text = decodeText(await files.aside().read(list));
  let names: Json | undefined;
  try {
    names = JSON.parse(text);
  } catch {
    names = undefined;
  }
  if (isObject(names) && Object.values(names).every((copy) => typeof copy === "string"))
    return names as Record<string, string>;
  throw new InputError({
    at: { file: list },
    problem: "This list of a run's saved copies is damaged.",
    remedy: "Restore it from a copy of the run.",
  });
}

/** Earlier releases kept no list, but a copy's path is always an ending of its original's. */
async function byEnding(files: InputFiles, folder: string, name: string): Promise<string | undefined> {
  const parts = name.replace(":", "").split("/").filter(Boolean);
  for (const start of parts.keys()) {
    const found = await findInAnyCase(files, posix.join(folder, ...parts.slice(start)));
    if (found) return found;
  }
  return undefined;
}
