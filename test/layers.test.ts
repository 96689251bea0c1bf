// The linter finds circles of files. Folders can import each other without any.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "./support/files.js";

type Import = [from: string, to: string];

/** Of values and types, and whether or not they are loaded later. */
function importsIn(path: string, source: string): Import[] {
  const found = source.matchAll(/\b(?:from |import |import\(\s*)"(\.[^"]*)\.js"/g);
  return [...found].map(([, target]) => [path, `${posix.join(posix.dirname(path), target)}.ts`]);
}

/** The imports that lie on a circle of folders. A folder's own files count as one, apart from those of its subfolders. */
function inCircles(imports: readonly Import[]) {
  const lifted = imports.map((paths) => paths.map((path) => posix.dirname(path)));
  const targets = new Map<string, Set<string>>();
  for (const [from, to] of lifted) targets.set(from, (targets.get(from) ?? new Set<string>()).add(to));
  const leadsTo = (start: string, end: string) => {
    const reached = new Set([start]);
    for (const one of reached) for (const next of targets.get(one) ?? []) reached.add(next);
    return reached.has(end);
  };
  return imports.filter((_, index) => {
    const [from, to] = lifted[index];
    return from !== to && leadsTo(to, from);
  });
}

it("has no circle of imports between the folders of lib", () => {
  const files = readdirSync(join(ROOT, "lib"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `lib/${name.replaceAll(sep, "/")}`);
  const imports = files.flatMap((path) => importsIn(path, readFileSync(join(ROOT, path), "utf8")));
  expect(imports).toContainEqual(["lib/run/open/run.ts", "lib/registry/registry.ts"]);
  expect(inCircles(imports).map((paths) => paths.join(" imports "))).toEqual([]);
});

it("would find one that is made of types and late imports, and of no circle of files", () => {
  const down = importsIn("lib/a/one.ts", 'import type { B } from "../b/one.js";');
  const up = importsIn("lib/b/two.ts", 'const load = () => import("../a/two.js");');
  expect(inCircles(down)).toEqual([]);
  expect(inCircles([...down, ...up])).toHaveLength(2);
});

it("would find one between a folder and its own subfolder", () => {
  const down = importsIn("lib/a/one.ts", 'import { two } from "./two.js"; import { deep } from "./deep/one.js";');
  const up = importsIn("lib/a/deep/one.ts", 'import type { Two } from "../two.js";');
  expect(inCircles(down)).toEqual([]);
  expect(inCircles([...down, ...up])).toEqual([down[1], up[0]]);
});
