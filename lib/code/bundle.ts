// Makes one module of a user's file and all that it imports. Nothing is run here.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, dirname, relative, resolve } from "node:path";
import { type BuildFailure, type BuildOptions, buildSync, type Message } from "esbuild";
import { InputError, type Problem } from "../base/errors.js";
import { packageFile } from "../base/package-root.js";
import type { Code } from "./code.js";
import { HOSTED_NAMES } from "./host.js";

const MOST_ERRORS = 10;

export function bundle(path: string): Code {
  const folder = dirname(resolve(path));
  // A model then needs no copy of Carecast beside it, and does not take the runner into its bundle.
  const library = packageFile("dist", "define.js");
  const options = {
    entryPoints: [resolve(path)],
    absWorkingDir: folder,
    outfile: "model.mjs",
    alias: { carecast: library },
    define: HOSTED_NAMES,
    // `**` becomes Math.pow, which the host replaces.
    supported: { "exponent-operator": false },
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node20",
    mainFields: ["module", "main"],
    // Without comments, the text holds no path of this computer.
    minifyWhitespace: true,
    legalComments: "none",
    sourcemap: "external",
    sourcesContent: false,
    metafile: true,
    write: false,
    logLevel: "silent",
  } satisfies BuildOptions;
  try {
    const { outputFiles, metafile } = buildSync(options);
    const textOf = (ending: string): string => outputFiles.find((output) => output.path.endsWith(ending))!.text;
    const map: { sources: string[] } = JSON.parse(textOf(".map"));
    const isLibrary = (name: string): boolean => relative(resolve(folder, name), library) === "";
    map.sources = map.sources.map((name) => (isLibrary(name) ? "node_modules/carecast" : name));
    const [{ entryPoint }] = Object.values(metafile.outputs).filter((output) => output.entryPoint);
    const imported = Object.keys(metafile.inputs).filter(
      (name) => name !== entryPoint && !isLibrary(name) && !/^(<|\(disabled\):)/.test(name),
    );
    return {
      file: basename(path),
      path: resolve(path),
      fingerprint: fingerprintOf(folder, entryPoint!, imported),
      text: textOf(".mjs").replace("var __pow=Math.pow;", `var __pow=${HOSTED_NAMES.Math}.pow;`),
      sourceMap: JSON.stringify(map),
    };
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    throw errors?.length ? new InputError(errors.slice(0, MOST_ERRORS).map((one) => problemOf(one, path))) : error;
  }
}

/** The same in any folder, with any line ends, and whichever release of the bundler is installed. */
function fingerprintOf(folder: string, main: string, imported: readonly string[]): string {
  const hashOfFile = (name: string): string =>
    sha256(readFileSync(resolve(folder, name), "latin1").replaceAll("\r\n", "\n"));
  return sha256([hashOfFile(main), ...imported.map((name) => basename(name) + hashOfFile(name)).toSorted()].join());
}

function sha256(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

function problemOf({ text, location }: Message, path: string): Problem {
  const at = location ? { file: location.file, line: location.line } : { file: basename(path) };
  const error = (problem: string, remedy: string): Problem => ({ level: "error", at, problem, remedy });
  const [, unresolved] = /^Could not resolve "(.*)"/.exec(text) ?? [];
  if (unresolved !== undefined)
    return /^[./]/.test(unresolved)
      ? error(`There is no file "${unresolved}" to import.`, "Check the name and the folder.")
      : error(`The package "${unresolved}" is not installed.`, "Install it beside the model, with npm install.");
  if (/^No matching export in ".*define\.js"/.test(text))
    return error("A model takes only defineModel from Carecast.", "Call the rest of the library from another file.");
  const [, ending] = /^No loader is configured for "(.*)" files/.exec(text) ?? [];
  if (ending === ".node") return error("This imports compiled code, which cannot be bundled.", "Use plain JavaScript.");
  if (ending !== undefined) return error(`A ${ending} file cannot be imported.`, "Name it under the model's `data`.");
  return error(`${text}.`, "Correct the code here.");
}
