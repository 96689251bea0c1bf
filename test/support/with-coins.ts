import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const ROOT = resolve(import.meta.dirname, "../..");
const SOURCE = "lib functions infra scripts web package.json package-lock.json tsconfig.json .oxlintrc.json".split(" ");

/** Builds a copy of the product in `copy`, with the coins' folder added and listed in the registry. Gives its CLI. */
export function buildWithCoins(copy: string): string {
  for (const name of SOURCE) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"), "junction");

  cpSync(join(ROOT, "test/support/coins"), join(copy, "lib/models/coins"), { recursive: true });
  const registry = join(copy, "lib/registry/registry.ts");
  const listed = readFileSync(registry, "utf8").replace("] as const;", "  coinsPart,\n] as const;");
  writeFileSync(registry, `import { coinsPart } from "../models/coins/part.js";\n${listed}`);

  execFileSync(process.execPath, ["scripts/build.js"], { cwd: copy, stdio: "pipe" });
  return join(copy, "dist/cli.js");
}
