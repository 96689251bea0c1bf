import type * as z from "zod";
import { type Document, Located } from "../../input/located.js";
import { InputError, isError } from "../../errors.js";
import { type Problems, suggest } from "../../input/problems.js";
import { type StudyFile, studySchema } from "./schema.js";
import { typed } from "./typed.js";

/** Throws with every place where a document is not shaped as a study. */
export function studyIn(document: Document, problems: Problems): StudyFile {
  const parsed = studySchema.safeParse(typed(studySchema, Located.root(document), problems));
  if (parsed.success) return parsed.data;
  const explained = new Set(problems.all.filter(isError).map(({ at }) => at.path));
  for (const issue of parsed.error.issues) {
    const found = issue.path.reduce<Located>((parent, key) => parent.child(String(key)), Located.root(document));
    if (issue.code === "unrecognized_keys") {
      for (const key of issue.keys)
        problems.error(
          found.child(key).at,
          `A study has no "${key}" here.`,
          `${suggest(key, keysAt(issue.path))}Correct or remove it.`,
        );
    } else if (issue.path.length === 0) {
      problems.error(
        found.at,
        "This is not a study.",
        "Begin with a line such as `workforce: { workbook: model_inputs.xlsx }`.",
      );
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

function keysAt(path: readonly PropertyKey[]): string[] {
  type Part = Partial<Pick<z.ZodObject, "shape"> & { unwrap(): Part; element: Part }>;
  const bare = (part: Part | undefined): Part | undefined => (part?.unwrap ? bare(part.unwrap()) : part);
  const reached = path.reduce<Part | undefined>(
    (part, key) => (typeof key === "number" ? part : bare(part?.shape?.[key as string])),
    studySchema,
  );
  return Object.keys(reached?.shape ?? {});
}
