import { createHash } from "node:crypto";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import Papa from "papaparse";
import { afterAll } from "vitest";

export const ROOT = resolve(import.meta.dirname, "../..");
export const EXAMPLE = join(ROOT, "examples/workforce");
export const SYNTHETIC = join(ROOT, "test/fixtures/pace-hrh/synthetic_122_tasks.xlsx");

/** Other people's data, which may lie beside the project but is never copied into it. */
export const SHARED = resolve(ROOT, "../shared");
export const hasShared = existsSync(join(SHARED, "workforce"));

const made: string[] = [];
afterAll(() => {
  for (const folder of made.splice(0)) rmSync(folder, { recursive: true, force: true });
});

/** An empty folder that is removed when the test file ends. */
export function scratch() {
  made.push(mkdtempSync(join(tmpdir(), "carecast-test-")));
  return made.at(-1)!;
}

export function readCsv(...path: string[]) {
  return Papa.parse<Record<string, string>>(readFileSync(join(...path), "utf8"), { header: true, skipEmptyLines: true })
    .data;
}

export function readJson(...path: string[]) {
  return JSON.parse(readFileSync(join(...path), "utf8"));
}

export function hashOf(...path: string[]) {
  return createHash("sha256")
    .update(readFileSync(join(...path)))
    .digest("hex");
}

/** The hash of every file in a run, but for those that hold its id and times. */
export function hashesOf(folder: string) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map((entry) => relative(folder, join(entry.parentPath, entry.name)));
  return Object.fromEntries(
    paths.filter((path) => !["run.json", "report.html"].includes(path)).map((path) => [path, hashOf(folder, path)]),
  );
}
