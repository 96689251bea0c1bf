import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** A file that ships in the package, whether this code runs from its source or from a bundle. */
export function packageFile(...parts: string[]): string {
  return join(dirname(createRequire(import.meta.url).resolve("carecast/package.json")), ...parts);
}
