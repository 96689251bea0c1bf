// What a study file may say, given the parts that there are.
import * as z from "zod";
import type { AnyPart } from "../../models/kit/part.js";
import type { PartReader, Spelling } from "../../models/kit/part-reader.js";
import type { Parts } from "../basics/parts.js";
import { ECONOMICS_SPELLING } from "./economics-schema.js";
import { studySchemaWith } from "./schema.js";

export interface Language {
  parts: Parts;
  readers: readonly { part: AnyPart; reader: PartReader }[];
  schema: z.ZodObject;
  spelling: Required<Spelling>;
}

const known = new WeakMap<Parts, Promise<Language>>();

export function languageOf(parts: Parts): Promise<Language> {
  if (!known.has(parts)) known.set(parts, load(parts));
  return known.get(parts)!;
}

async function load(parts: Parts): Promise<Language> {
  const readers = await Promise.all(parts.map(async (part) => ({ part, reader: await part.loadReader() })));
  const keys = readers.flatMap(({ reader }) => Object.entries(reader.keys));
  const isMain = ([name]: [string, unknown]): boolean => parts.some(({ key }) => key === name);
  const spellings = [ECONOMICS_SPELLING, ...readers.map(({ reader }) => reader.spelling ?? {})];
  return {
    parts,
    readers,
    schema: studySchemaWith(
      Object.fromEntries(keys.filter(isMain)),
      Object.fromEntries(keys.filter((key) => !isMain(key))),
    ),
    spelling: {
      shares: ["scale", ...spellings.flatMap(({ shares = [] }) => shares)],
      amounts: spellings.flatMap(({ amounts = [] }) => amounts),
      forms: Object.assign({}, ...spellings.map(({ forms }) => forms)),
    },
  };
}

/** schema/study.schema.json, for editors. */
export async function studyJsonSchema(parts: Parts): Promise<object> {
  return { title: "Carecast study", ...z.toJSONSchema((await languageOf(parts)).schema, { io: "input" }) };
}
