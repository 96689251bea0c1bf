import { hold } from "../../../code/code.js";
import { evaluate } from "../../../code/evaluate.js";
import type { Place } from "../../../base/errors.js";
import type { InputFiles } from "../../../input/files.js";
import type { Problems } from "../../../input/problems.js";
import type { ModelReader } from "../../model.js";
import { checkRanges } from "../basics/override.js";
import type { OwnModel } from "../basics/prepared.js";
import { readData } from "./data.js";
import { readDefinition } from "./definition.js";

export const read: ModelReader<OwnModel>["read"] = (files, path, _, problems) =>
  readModel(files, path, { file: path }, problems);

/** `at` is where the file was named. Its data lie beside `path`, wherever its code comes from. */
export async function readModel(files: InputFiles, path: string, at: Place, problems: Problems): Promise<OwnModel> {
  const program = await evaluate(await files.code(path, at));
  hold(program);
  const { file, fingerprint } = program.code;
  const { dataFiles, ...declared } = readDefinition(program, problems);
  const data = await readData(dataFiles, files, path, problems);
  const model = { ...declared, code: { file, fingerprint }, data };
  checkRanges(model, () => ({ file }), problems);
  return model;
}
