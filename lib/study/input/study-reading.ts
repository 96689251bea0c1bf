// A study file while it is being read, with the parts that have a share in it.
import type { Problems } from "../../input/problems.js";
import type { AnyPart, Inputs } from "../../models/kit/part.js";
import type { PartReading, PathRules, TableRules } from "../../models/kit/part-reader.js";
import type { Reading } from "../../models/kit/reading.js";
import type { Change } from "../../models/paths.js";
import { ownerOf } from "../basics/parts.js";
import type { Language } from "./language.js";
import type { StudyFile } from "./schema.js";

export interface StudyReading extends Reading<StudyFile> {
  language: Language;
  opened: ReadonlyMap<AnyPart, PartReading>;
}

export function tableRules({ opened }: StudyReading): TableRules<Inputs>[] {
  return [...opened.values()].flatMap(({ tables }) => tables ?? []);
}

export function pathRules({ opened }: StudyReading): PathRules<Inputs>[] {
  return [...opened.values()].flatMap(({ paths }) => paths ?? []);
}

/** The PATHs of a study whose inputs have been read. */
export class Paths {
  constructor(
    readonly reading: StudyReading,
    readonly inputs: Inputs,
  ) {}

  isOwned(path: string): boolean {
    return ownerOf(this.reading.language.parts, path, this.inputs) !== undefined;
  }

  /** Those of the part that a PATH leads into. */
  rulesFor(path: string): PathRules<Inputs> {
    const owner = ownerOf(this.reading.language.parts, path, this.inputs);
    return (owner && this.reading.opened.get(owner)?.paths) ?? {};
  }

  /** The PATH that a name is or stands for, if any. */
  named(name: string): string | undefined {
    if (name.includes("/")) return this.isOwned(name) ? name : undefined;
    return pathRules(this.reading)
      .map((rules) => rules.pathOf?.(name, this.inputs))
      .find(Boolean);
  }

  /** The values that a change names, so that two ways of writing one place are known for the same. */
  targetsOf(change: Change, problems: Problems): string[] {
    return this.rulesFor(change.path).targetsOf?.(change, this.inputs, problems) ?? [change.path];
  }

  /** Writes out the PATHs that bare names stand for. A name that stands for none is left for the check to refuse. */
  spellOut(changes: readonly Change[]): void {
    for (const change of changes) change.path = this.named(change.path) ?? change.path;
  }
}
