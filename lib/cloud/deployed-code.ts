// The models that the stack's owner deployed. They lie beside the function's own code, and nothing else is ever run.
import { existsSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import type { Code, CodeIdentity } from "../code/code.js";
import { load } from "../code/evaluate.js";
import { InputError } from "../base/errors.js";
import type { CodeSource } from "../input/files.js";
import { DEPLOYED_MODELS, notDeployed } from "./protocol.js";

let models: ReadonlyMap<string, Code> | undefined;

function deployed(): ReadonlyMap<string, Code> {
  const file = new URL(DEPLOYED_MODELS, import.meta.url);
  return (models ??= new Map(existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : []));
}

export function deployedCode({ fingerprint }: CodeIdentity): Code | undefined {
  return [...deployed().values()].find((code) => code.fingerprint === fingerprint);
}

export async function loadDeployed(identity: CodeIdentity): Promise<void> {
  const code = deployedCode(identity);
  if (!code) throw new InputError(notDeployed(identity));
  await load(code);
}

export function deployedModel(name: string): Code {
  const code = deployed().get(name);
  if (code) return code;
  throw new InputError({
    at: { path: "model" },
    problem: `The stack has no model "${name}".`,
    remedy: `${listed()}Add it to \`models\` in the stack's settings, and run \`npx cdk deploy\`.`,
  });
}

function listed(): string {
  const names = [...deployed()].map(([name, { file }]) => `${name} (${file})`);
  return names.length > 0 ? `It has ${names.join(", ")}. ` : "";
}

/** Gives the model that is named, or else the one whose file has the name that an input gives. */
export function deployedSource(named: string | undefined): CodeSource {
  return async (path, at) => {
    if (named !== undefined) return deployedModel(named);
    const file = posix.basename(path);
    const fitting = [...deployed().values()].filter((code) => code.file === file);
    if (fitting.length === 1) return fitting[0];
    throw new InputError({
      at,
      problem: `The stack has ${fitting.length > 1 ? "several models" : "no model"} from a file ${file}, and code in the bucket is never run.`,
      remedy: `${listed()}${fitting.length > 1 ? "Choose one with `model`." : "Add it to `models` in the stack's settings, and run `npx cdk deploy`."}`,
    });
  };
}
