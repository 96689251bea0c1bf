// The stack's owner's own models, which are bundled at synthesis and deployed within two of its functions.
import { cpSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Stage } from "aws-cdk-lib";
import type { Construct } from "constructs";
import { DEPLOYED_MODELS } from "../lib/cloud/protocol.js";
import { bundle } from "../lib/code/bundle.js";
import { type Code, isCodeFile } from "../lib/code/code.js";
import { packageFile } from "../lib/base/package-root.js";
import type { FunctionName } from "./definition.js";

export type Models = readonly (readonly [name: string, code: Code])[];

/** None of the code is run. */
export function bundleModels(files: Readonly<Record<string, string>>): Models {
  return Object.entries(files).map(([name, file]) => {
    if (!isCodeFile(file) || !existsSync(file))
      throw new Error(
        `Carecast's model ${name} needs a .mjs, .js or .ts file, and there is no ${file} from ${process.cwd()}.`,
      );
    return [name, { ...bundle(file), path: undefined }];
  });
}

/** The folder that is deployed as a function. Only the two that run trials are given the models. */
export function folderOf(scope: Construct, name: FunctionName, models: Models): string {
  if (models.length === 0 || (name !== "plan" && name !== "trial")) return packageFile("dist", "functions", name);
  const folder = join(Stage.of(scope)!.outdir, "carecast-functions", scope.node.addr);
  cpSync(packageFile("dist", "functions", name === "trial" ? "trial-with-models" : name), folder, { recursive: true });
  writeFileSync(join(folder, DEPLOYED_MODELS), JSON.stringify(models));
  return folder;
}
