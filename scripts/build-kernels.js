// Compiles the AssemblyScript kernels into a JavaScript module, unless it is up to date.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";

const SOURCES = "lib/kernels/assembly";
const OUTPUT = "lib/kernels/binary.js";
// --debug keeps function names for profiles. Warning 112 is about vectors that reach JavaScript, and none do.
const OPTIONS = "--outFile kernels.wasm -O3 --debug --runtime stub --enable simd --disableWarning 112";

export async function buildKernels() {
  const sources = readdirSync(SOURCES).map((name) => `${SOURCES}/${name}`);
  const hash = createHash("sha256");
  for (const path of [...sources.toSorted(), import.meta.filename, "package-lock.json"])
    hash.update(readFileSync(path));
  const heading = `// Built from ${SOURCES}: ${hash.digest("hex")}\n`;
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, "utf8").startsWith(heading)) return;

  const draft = `${OUTPUT}.${process.pid}`;
  writeFileSync(draft, `${heading}export const BINARY = "${Buffer.from(await compile()).toString("base64")}";\n`);
  renameSync(draft, OUTPUT);
}

async function compile() {
  const { default: asc } = await import("assemblyscript/asc");
  const { default: binaryen } = await import("assemblyscript/binaryen");
  const { Transform } = await import("assemblyscript/transform");
  // Node does not inline one WebAssembly function into another, and the kernels are written with small helpers.
  class InlineHelpers extends Transform {
    afterCompile(module) {
      binaryen.setAlwaysInlineMaxSize(5000);
      module.runPasses(["inlining-optimizing"]);
    }
  }
  let binary;
  const { error } = await asc.main([`${SOURCES}/index.ts`, ...OPTIONS.split(" ")], {
    stderr: process.stderr,
    transforms: [new InlineHelpers()],
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw error;
  return binary;
}
