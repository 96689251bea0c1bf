import { chmodSync, readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { buildKernels } from "./build-kernels.js";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

await buildKernels();
rmSync("dist/chunks", { recursive: true, force: true });

// Development dependencies that lib/ imports are bundled, which spares users their many small packages.
await build({
  entryPoints: { index: "lib/index.ts", cli: "lib/cli/main.ts", worker: "lib/run/worker.ts" },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  external: Object.keys(dependencies),
  bundle: true,
  splitting: true,
  platform: "node",
  target: "node20",
  format: "esm",
  mainFields: ["module", "main"],
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  logLevel: "warning",
});
chmodSync("dist/cli.js", 0o755);
