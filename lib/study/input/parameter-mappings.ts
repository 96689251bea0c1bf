// Where each column of a table of parameter sets goes.
import type { Place } from "../../base/errors.js";
import type { Json } from "../../input/located.js";
import { Problems, suggest } from "../../input/problems.js";
import type { ColumnGuide, Mapping } from "../../models/kit/table-rules.js";
import { axisOf, type Entry } from "../../models/kit/table.js";
import type { Override } from "../../models/model.js";
import { type Formula, formulaOf } from "../basics/formulas.js";
import type { Paths } from "./study-reading.js";

export interface Destination {
  column: string;
  path: string;
  scales: boolean;
  /** Undefined where the cell goes there as it is, which may then be text or a list. */
  formula?: Formula;
  written?: Json;
  /** Where this was asked for. */
  at: Place;
}

export interface Mapped {
  /** In the order in which they are applied: the model's guide, PATH columns, and the study's `parameters`. */
  destinations: Destination[];
  unmapped: Entry[];
}

export function mapColumns(
  header: readonly Entry[],
  guide: ColumnGuide | undefined,
  paths: Paths,
  problems: Problems,
): Mapped {
  const { study, root } = paths.reading;
  const names = header.map(({ text }) => text);
  const placeOf = (column: string): Place => header[names.indexOf(column)].at;
  const taken = new Set<string>();
  const free = (): string[] => names.filter((name) => !taken.has(name));
  const destinationOf = ({ column, path, formula: written, at = placeOf(column) }: Mapping): Destination[] => {
    const formula = written === "value" ? undefined : problems.attemptAt(at, () => formulaOf(written, column, names));
    for (const name of [column, ...(formula?.columns ?? [])]) taken.add(name);
    return written === "value" || formula
      ? [{ ...axisOf({ text: path, at }), column, formula, written: formula && written }]
      : [];
  };

  const own = Object.entries(study.parameters ?? {}).flatMap(([column, given]) => {
    const source = root.child("parameters").child(column);
    if (!names.includes(column)) {
      problems.error(
        source.at,
        study.calibrate
          ? `The calibration has no parameter "${column}".`
          : `The parameter sets have no column "${column}".`,
        `${suggest(column, names)}Correct or remove it.`,
      );
      return [];
    }
    taken.add(column);
    return Object.entries(typeof given === "string" ? { [given]: "value" } : (given ?? {})).flatMap(([path, formula]) =>
      destinationOf({ column, path, formula, at: source.child(path).at }),
    );
  });
  // A column that a formula only reads keeps its own destination too.
  const listed = Object.keys(study.parameters ?? {});
  const read = names.filter((name) => taken.delete(name) && !listed.includes(name));
  for (const name of listed) taken.add(name);

  const guided: Destination[] = [];
  guide?.place(free, (mapping) => guided.push(...destinationOf(mapping)));
  const direct = free()
    .filter((name) => paths.named(axisOf({ text: name, at: {} }).path) !== undefined)
    .flatMap((column) => destinationOf({ column, path: column, formula: "value" }));
  paths.spellOut([...direct, ...own]);
  return {
    destinations: [...guided, ...direct, ...own],
    unmapped: header.filter(({ text }) => !taken.has(text) && !read.includes(text)),
  };
}

export function reportUnmapped({ unmapped }: Mapped, guide: ColumnGuide | undefined, problems: Problems): void {
  for (const { text, at } of unmapped) {
    const name = JSON.stringify(text);
    const reason = guide?.whyUnplaced?.(text);
    problems.error(
      at,
      `Nothing says where the column ${name} goes.${reason ? ` ${reason}` : ""}`,
      `In the study file, under \`parameters:\`, write \`${name}: { PATH: value }\` with its PATH or marker, or \`${name}: {}\` to leave it unused.`,
    );
  }
}

/** `earlier` is the study's own `set`, which the rows follow. */
export function checkDestinations(
  destinations: readonly Destination[],
  earlier: readonly Override[],
  paths: Paths,
  problems: Problems,
): void {
  for (const { path, at } of destinations.filter((one) => paths.rulesFor(one.path).isForWholeCase?.(one.path)))
    problems.error(
      { ...at, path },
      "This cannot differ from one trial to the next.",
      "Give it in a scenario or a sweep.",
    );
  const places = destinations.map((one) => paths.targetsOf(one, problems));
  /** The columns, from one destination on, that between them replace all of some places. */
  const replacersOf = (own: readonly string[], from: number): string[] => {
    const replacers = own.map((place) =>
      destinations.findLast(({ scales }, index) => index >= from && !scales && places[index].includes(place)),
    );
    return replacers.includes(undefined) ? [] : [...new Set(replacers.map((one) => one!.column))];
  };
  destinations.forEach(({ column, path, at }, index) => {
    const others = replacersOf(places[index], index + 1);
    // A national value that every region replaces is how the labs' forms are meant to work.
    if (others.length > 0)
      problems[others.length > 1 ? "note" : "warning"](
        { ...at, path },
        `The column "${column}" has no effect here, since "${others[0]}" ${others.length > 1 ? `and ${others.length - 1} more are` : "is"} applied later to the same place.`,
        "A calibration with this form was made that way. To place it elsewhere, say where under `parameters`.",
      );
  });
  for (const change of earlier) {
    const [other] = replacersOf(paths.targetsOf(change, new Problems()), 0);
    if (other !== undefined)
      problems.warning(
        change.at,
        `This has no effect, since the column "${other}" of the parameter sets replaces it.`,
        paths.reading.study.calibrate
          ? "Remove it, or that range."
          : "Give it in a scenario or with --set, which both follow the rows.",
      );
  }
}
