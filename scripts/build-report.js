// Bundles the report's script and styles into a JavaScript module, so that every other bundle can embed them.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { build, transform } from "esbuild";

const OUTPUT = "lib/report/assets.js";

export async function buildReport() {
  const { outputFiles } = await build({
    entryPoints: ["lib/report/page/start.ts"],
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    write: false,
    logLevel: "warning",
  });
  const notices = ["@observablehq/plot", "d3", "@dagrejs/dagre", "@dagrejs/graphlib"].map((name) =>
    readFileSync(`node_modules/${name}/LICENSE`, "utf8"),
  );
  const script = `/* Includes Observable Plot, D3, Dagre and Graphlib.\n\n${notices.join("\n")}*/\n${outputFiles[0].text}`;
  if (/<\/script|<!--/i.test(script)) throw new Error("The report's script would break out of its element.");
  const style = await transform(readFileSync("lib/report/page/style.css", "utf8"), { loader: "css", minify: true });

  const draft = `${OUTPUT}.${process.pid}`;
  writeFileSync(
    draft,
    `export const SCRIPT = ${JSON.stringify(script)};\nexport const STYLE = ${JSON.stringify(style.code)};\n`,
  );
  renameSync(draft, OUTPUT);
}
