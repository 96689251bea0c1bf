// Checks what a model's file exports, since plain JavaScript has had no compiler to do so.
import * as z from "zod";
import type { Program } from "../../../code/code.js";
import { OwnLines } from "../../../code/lines.js";
import { shown } from "../../../code/shown.js";
import { InputError, type Place } from "../../../base/errors.js";
import { DEEPEST_NESTING, type Json, type JsonObject } from "../../../input/located.js";
import { type Problems, suggest } from "../../../input/problems.js";
import { encoded, nodesIn, ROOT } from "../basics/parameters.js";
import type { OwnModel, Range } from "../basics/prepared.js";
import type { DataFile } from "./data.js";

const group = z.record(z.string(), z.unknown(), { error: "Give an object." });

const MEASURE = z.strictObject({
  title: z.string({ error: "Give a text." }).optional(),
  unrecorded: z.literal([0, "missing"], { error: 'Give 0 or "missing".' }).optional(),
});

const DEFINITION = z.strictObject({
  name: z.string({ error: "Give the model a name." }).min(1, { error: "Give the model a name." }),
  description: z.string({ error: "Give a text." }).optional(),
  parameters: group.default({}),
  ranges: group.default({}),
  data: z
    .record(z.string(), z.string({ error: "Give a file's name." }), {
      error: 'Give files, as in { ages: "ages.csv" }.',
    })
    .default({}),
  measures: z.record(z.string(), MEASURE, { error: "Give an object, as in { Cases: { unrecorded: 0 } }." }).default({}),
  trial: z.custom((value) => typeof value === "function", { error: "Give the function that runs one trial." }),
});

type Declared = Omit<OwnModel, "code" | "data"> & { dataFiles: DataFile[] };

export function readDefinition({ code, definition }: Program, problems: Problems): Declared {
  if (typeof definition !== "object" || definition === null)
    throw new InputError({
      at: { file: code.file },
      problem: "This file's default export is not a model.",
      remedy: "Write `export default defineModel({ name, parameters, trial })`.",
    });
  const lines = new OwnLines(code);
  const at = (path: string): Place => {
    const key = path.split("/").findLast((one) => /^[a-z_]\w*$/i.test(one));
    const found = key === undefined ? undefined : lines.find(new RegExp(String.raw`(?<=[{,])${key}[:(]`));
    return { file: code.file, ...(path.startsWith("ranges/") ? lines.find(/(?<=[{,])ranges:/) : found), path };
  };

  const { data: given, error } = DEFINITION.safeParse(definition);
  for (const issue of error?.issues ?? []) {
    if (issue.code !== "unrecognized_keys")
      problems.error(at(issue.path.join("/")), "This cannot be used.", issue.message);
    else
      for (const key of issue.keys) {
        const known = Object.keys((issue.path.length > 0 ? MEASURE : DEFINITION).shape);
        const remedy = `${suggest(key, known)}Keep helpers and constants above the model.`;
        problems.error(at([...issue.path, key].join("/")), "Carecast does not read this key.", remedy);
      }
  }
  problems.throwIfErrors();

  const { name, description, data, measures } = given!;
  const refuse: Refuse = (path, problem, remedy) => problems.error(at(path), problem, remedy);
  const parameters = encodedTree(given!.parameters, ROOT, refuse) as JsonObject;
  const ranges = Object.fromEntries(rangesIn(given!.ranges, "", parameters, refuse));
  problems.throwIfErrors();
  const dataFiles = Object.entries(data).map(([key, file]) => ({ key, file, at: at(`data/${key}`) }));
  return { name, description, parameters, ranges, measures: Object.entries(measures), dataFiles };
}

type Refuse = (path: string, problem: string, remedy: string) => void;

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

function encodedTree(value: unknown, path: string, refuse: Refuse, depth = 0): Json {
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number" && !Number.isNaN(value)) return encoded(value);
  if (depth > DEEPEST_NESTING)
    throw new InputError({
      at: { path: ROOT },
      problem: "The parameters hold themselves.",
      remedy: "Make them a tree.",
    });
  if (Array.isArray(value))
    return Array.from(value, (item, at) => encodedTree(item, `${path}/${at}`, refuse, depth + 1));
  if (isPlainObject(value))
    return Object.fromEntries(
      Object.entries(value).map(([name, held]) => {
        if (/^$|^__proto__$|[/*=]/.test(name))
          refuse(path, `"${name}" cannot be part of a PATH.`, "Name it without /, * or =.");
        return [name, encodedTree(held, `${path}/${name}`, refuse, depth + 1)];
      }),
    );
  refuse(
    path,
    `The default is ${shown(value)}, from which no type follows.`,
    "Give a number, a text, true or false, or a list or an object of these.",
  );
  return 0;
}

function rangesIn(given: object, within: string, parameters: JsonObject, refuse: Refuse): [string, Range][] {
  const names = nodesIn(parameters, "").map(({ path }) => path.slice(1));
  return Object.entries(given).flatMap(([key, value]): [string, Range][] => {
    const name = within + key;
    const range = rangeOf(value);
    if (!names.includes(name))
      refuse(`ranges/${name}`, "There is no such parameter.", `${suggest(name, names)}Check the spelling.`);
    else if (isPlainObject(value) && (!range || names.includes(`${name}/whole`)))
      return rangesIn(value, `${name}/`, parameters, refuse);
    else if (range) return [[`${ROOT}/${name}`, range]];
    else
      refuse(
        `ranges/${name}`,
        `${shown(value)} is not a range.`,
        "Give [low, high], { whole: [low, high] }, or the texts to choose from.",
      );
    return [];
  });
}

function rangeOf(value: unknown): Range | undefined {
  if (isPlainObject(value)) {
    const range = Object.keys(value).join() === "whole" ? rangeOf(value.whole) : undefined;
    return range && "low" in range ? { ...range, isWhole: true } : undefined;
  }
  if (!Array.isArray(value) || value.length === 0) return undefined;
  if (value.every((one) => typeof one === "string")) return { choices: value };
  const [low, high] = value;
  if (value.length !== 2 || typeof low !== "number" || typeof high !== "number" || !(low <= high)) return undefined;
  return { low: Number.isFinite(low) ? low : null, high: Number.isFinite(high) ? high : null };
}
