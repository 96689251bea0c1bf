// Kept apart from draws.ts, so that the aggregate function has no reader of studies.
import type { InputFiles } from "../../input/files.js";
import type { Problems } from "../../input/problems.js";
import { PARTS } from "../../registry/registry.js";
import type { Economics } from "../../study/basics/economics.js";

/** The `economics` of a study file, or of a file with that key alone. It throws on errors, and adds warnings to `problems`. */
export async function readEconomics(files: InputFiles, path: string, problems: Problems): Promise<Economics> {
  const { readEconomicsFile } = await import("../../study/input/economics.js");
  return readEconomicsFile(PARTS, files, path, problems);
}
