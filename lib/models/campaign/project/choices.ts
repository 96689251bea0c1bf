// Which of a project's files are used where the study does not say, and how the user is told.
import { posix } from "node:path";
import { InputError } from "../../../base/errors.js";
import type { Problems } from "../../../input/problems.js";
import { type Project, stemOf } from "./project.js";

/** What each is called, and how a study names it. */
const KINDS = {
  config: ["config", "`campaign.config`"],
  campaign: ["campaign", "a table under `scenarios`, or with config/Campaign_Filename"],
  scenarios: ["table of scenarios", "`scenarios`"],
  parameterSets: ["table of parameter sets", "`parameterSets`"],
  ingestForm: ["ingest form", "`campaign.ingestForm`"],
};

export type ChoiceKind = keyof typeof KINDS;

export interface Preference {
  path: string;
  /** To follow "since". */
  why: string;
  /** Nothing shows that it is the one that the lab uses. */
  isGuess?: boolean;
}

const MOST_LISTED = 20;

export class Choices {
  readonly made = new Map<ChoiceKind, { chosen?: string; others: string[] }>();
  /** For the run's record of what was assumed. */
  readonly sentences: string[] = [];
  /** The columns of the parameter sets that nothing places. */
  unmapped: string[] = [];
  scale: { value: number; why: string } | undefined;

  constructor(
    readonly project: Project,
    private readonly problems: Problems,
  ) {}

  nameOf(path: string): string {
    return posix.relative(`/${this.project.folder}`, `/${path}`);
  }

  /** The preferred candidate, or else the only one. Throws, listing them, if there are several and none is preferred. */
  choose(kind: ChoiceKind, candidates: readonly string[], preferred?: Preference): string | undefined {
    const chosen = preferred?.path ?? (candidates.length === 1 ? candidates[0] : undefined);
    const others = candidates.filter((path) => path !== chosen);
    this.made.set(kind, { chosen, others });
    if (candidates.length === 0) return undefined;

    const [noun, key] = KINDS[kind];
    const at = { file: posix.basename(this.project.folder) };
    const names = others.map((path) => posix.basename(path));
    const listed = names.slice(0, MOST_LISTED).join(", ") + (names.length > MOST_LISTED ? ", …" : "");
    const how = `in a study file with ${key}. \`carecast init --from PROJECT\` writes one.`;
    if (chosen === undefined)
      throw new InputError({
        at,
        problem: `Nothing shows which ${noun} is meant: ${listed}.`,
        remedy: `Choose ${how}`,
      });

    const twin = this.project.twins.get(chosen);
    if (twin)
      this.problems.note(
        at,
        `${this.nameOf(twin)} is not read, since ${this.nameOf(chosen)} has the same name.`,
        `If the workbook is meant, remove the CSV file, or name it ${how}`,
      );
    const sentence = `The ${noun} is ${this.nameOf(chosen)}${preferred ? `, since ${preferred.why}` : ""}.`;
    const remedy = others.length > 0 ? `The others are ${listed}. Choose ${how}` : `Name it, or another, ${how}`;
    if (preferred?.isGuess) this.problems.warning(at, sentence, remedy);
    else if (others.length > 0) this.problems.note(at, sentence, remedy);
    if (!preferred?.isGuess && (others.length > 0 || kind !== "config")) this.sentences.push(sentence);
    return chosen;
  }
}

/** A table may be CSV or a workbook. */
export function hasName(path: string, name: string): boolean {
  return stemOf(posix.basename(path)) === stemOf(name);
}

/** The candidate that has the name that labs usually give such a file. */
export function usuallyNamed(candidates: readonly string[], name: string): Preference | undefined {
  const path = candidates.find((one) => hasName(one, name));
  return path !== undefined && candidates.length > 1 ? { path, why: "that is its usual name" } : undefined;
}
