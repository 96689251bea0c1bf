import type * as z from "zod";
import { type Document, Located } from "../../input/located.js";
import { InputError, isError } from "../../base/errors.js";
import { meantName, type Problems, suggest } from "../../input/problems.js";
import type { Language } from "./language.js";
import type { StudyFile } from "./schema.js";
import { typed } from "./typed.js";

/** Throws with every place where a document is not shaped as a study. */
export function studyIn(language: Language, document: Document, problems: Problems): StudyFile {
  const { schema, spelling, readers } = language;
  const parsed = schema.safeParse(typed(schema, Located.root(document), spelling, problems));
  if (parsed.success) return parsed.data;
  const explained = new Set(problems.all.filter(isError).map(({ at }) => at.path));
  for (const issue of parsed.error.issues.flatMap((one) => withinUnions(one, language))) {
    const found = issue.path.reduce<Located>((parent, key) => parent.child(String(key)), Located.root(document));
    if (issue.code === "unrecognized_keys") {
      // The keys beside one that a comma made are not at fault.
      const isSplit = issue.keys.some((key) => explained.has(found.child(key).path));
      for (const key of isSplit ? [] : issue.keys)
        problems.error(found.child(key).at, `A study has no "${key}" here.`, remedyFor(key, issue.path, language));
    } else if (issue.path.length === 0) {
      problems.error(found.at, "This is not a study.", `Begin with a line such as \`${readers[0].reader.sample}\`.`);
    } else if (!explained.has(found.path)) {
      problems.error(
        found.at,
        found.isGiven ? `${JSON.stringify(found.value).slice(0, 60)} cannot be used.` : "A value is missing here.",
        `${issue.message.replace(/^Invalid \w+: expected/, "Give").replace(/, received \w+$/, "")}.`,
      );
    }
  }
  throw new InputError(problems.all);
}

/** Where a value has the form of just one of its choices, the fault is a part of it. */
function withinUnions(issue: z.core.$ZodIssue, language: Language): z.core.$ZodIssue[] {
  const isInner = ({ path, code }: z.core.$ZodIssue): boolean => typeof path[0] === "string" && code !== "invalid_key";
  const fitting =
    issue.code === "invalid_union" && Object.hasOwn(language.spelling.forms, issue.path[0] ?? "")
      ? issue.errors.filter((all) => all.every(isInner))
      : [];
  return fitting.length === 1
    ? fitting[0].flatMap((inner) => withinUnions({ ...inner, path: [...issue.path, ...inner.path] }, language))
    : [issue];
}

function remedyFor(key: string, path: readonly PropertyKey[], { schema, spelling }: Language): string {
  const special = spelling.forms[path[0] as string]?.(key);
  if (special) return special;
  const homes = homesOf(schema, key, []).map((home) =>
    home.length > 0 ? `under \`${home.join(".")}\`` : "to the top level",
  );
  const isSlip = meantName(key, keysAt(schema, path)) !== undefined;
  if (homes.length === 0) return `${suggest(key, keysAt(schema, path))}Correct or remove it.`;
  return `${isSlip ? suggest(key, keysAt(schema, path)) : ""}${isSlip ? "Otherwise move" : "Move"} it ${homes.join(", or ")}.`;
}

/** The parts of a study, from one on, that have a key of this name. */
function homesOf(schema: z.ZodObject, key: string, path: readonly string[]): (readonly string[])[] {
  const keys = keysAt(schema, path);
  return [...(keys.includes(key) ? [path] : []), ...keys.flatMap((inner) => homesOf(schema, key, [...path, inner]))];
}

function keysAt(schema: z.ZodObject, path: readonly PropertyKey[]): string[] {
  type Part = Partial<Pick<z.ZodObject, "shape"> & { unwrap(): Part; valueType: Part; options: Part[] }>;
  const bare = (part: Part | undefined): Part | undefined =>
    part?.unwrap ? bare(part.unwrap()) : (part?.options?.find((option) => option.shape) ?? part);
  const reached = path.reduce<Part | undefined>(
    (part, key) => (typeof key === "number" ? part : bare(part?.shape?.[key as string] ?? part?.valueType)),
    schema,
  );
  return Object.keys(reached?.shape ?? {});
}
