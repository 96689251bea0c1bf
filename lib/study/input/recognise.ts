// Every input is offered to this module first, so it loads nothing that only a study needs.
import { decodeText } from "../../input/decode.js";
import type { InputFiles } from "../../input/files.js";
import { MOST_JSON_BYTES } from "../../input/located.js";
import type { StudyFolder } from "../../models/kit/front.js";
import type { Parts } from "../basics/parts.js";

export async function isStudy(parts: Parts, files: InputFiles, path: string): Promise<boolean> {
  if ((await files.kindOf(path)) !== "file") return (await kindOfFolder(parts, files, path)) !== undefined;
  if (!/\.jsonc?$/i.test(path)) return /\.ya?ml$/i.test(path);
  const bytes = await files.read(path);
  // A model's reader refuses such a file without decoding it.
  if (bytes.length > MOST_JSON_BYTES) return false;
  const text = decodeText(bytes);
  const namesModel = parts.some(({ key, alone }) => alone && new RegExp(String.raw`"${key}"\s*:`).test(text));
  return namesModel && !parts.some(({ front }) => front.ownJson?.test(text));
}

export async function kindOfFolder(parts: Parts, files: InputFiles, path: string): Promise<StudyFolder | undefined> {
  for (const { front } of parts) if (await front.folder?.recognises(files, path)) return front.folder;
  return undefined;
}
