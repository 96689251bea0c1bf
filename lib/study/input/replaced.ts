// Values that a study gives and then replaces. The order is `set`, the scenario, --set, the sweep.
import { isError } from "../../base/errors.js";
import { Problems } from "../../input/problems.js";
import type { Override } from "../../models/model.js";
import { type Change, matchPath } from "../../models/paths.js";
import { overrideInputs } from "../basics/parts.js";
import type { StudyScenario } from "../basics/study.js";
import { axesScaledBy, type Sweep } from "../basics/sweep.js";
import { pathRules, type Paths } from "./study-reading.js";

/** The full paths of the values that a change names. */
type Resolver = (change: Change) => string[];

const MOST_NAMED = 3;
const LOST = "so the scenarios no longer differ in it.";
const KEEP = "To keep their difference, leave it out, or give it as a `scale` in a study.";

/** `common` are the study's `set` and then the options' overrides. */
export function reportReplaced(
  paths: Paths,
  common: readonly Override[],
  scenarios: readonly StudyScenario[],
  sweep: Sweep,
): void {
  const { reading, inputs } = paths;
  const { problems } = reading;
  const isWithin = (place: string, other: string): boolean =>
    place === other || (place.startsWith(`${other}/`) && !paths.rulesFor(place).standsApart?.(place, other));
  const options = common.filter(({ at }) => at.option !== undefined);
  const set = common.filter((one) => !options.includes(one));
  const later = [...options, ...sweep.axes.filter(({ pinned }) => pinned === undefined)].filter((one) => !one.scales);
  if (set.length + later.length === 0 || problems.all.some(isError)) return;
  const resolverFor = resolvers(paths, [...set, ...later, ...scenarios.flatMap(({ overrides }) => overrides)]);
  const cases = scenarios.map((one) => ({ ...one, placesOf: resolverFor([...set, ...one.overrides, ...options]) }));

  // The check will refuse a pattern that names nothing, and a flood of them would be slow to look up.
  if (later.some((change) => change.path.includes("*") && cases.every(({ placesOf }) => placesOf(change).length === 0)))
    return;

  for (const { paths: differing, between } of pathRules(reading).flatMap((rules) => rules.differences?.(inputs) ?? []))
    for (const change of differing.length > 0 ? [...set.filter((one) => !one.scales), ...later] : [])
      if (cases[0].placesOf(change).some((place) => differing.includes(place)))
        problems.warning({ ...change.at, path: change.path }, `This replaces what ${between} give, ${LOST}`, KEEP);

  for (const change of later) {
    const lost = cases.map(({ overrides, placesOf }) =>
      overrides.filter(
        (own) =>
          axesScaledBy(own, sweep).length === 0 &&
          placesOf(own).some((one) => placesOf(change).some((other) => isWithin(one, other) || isWithin(other, one))),
      ),
    );
    const ids = cases.filter((_, index) => lost[index].length > 0).map(({ id }) => id);
    if (ids.length === 0) continue;
    const versions = new Set(lost.map((own) => JSON.stringify(own.map((one) => [one.path, one.value, one.scales]))));
    const names = ids.slice(0, MOST_NAMED).join(", ");
    const more = ids.length > MOST_NAMED ? ` and ${ids.length - MOST_NAMED} more` : "";
    const replaces = `This replaces what the ${ids.length > 1 ? "scenarios" : "scenario"} ${names}${more} ${ids.length > 1 ? "give" : "gives"}`;
    const at = { ...change.at, path: change.path };
    if (versions.size === 1) problems.note(at, `${replaces}.`, "Leave it out to keep that.");
    else problems.warning(at, `${replaces}, ${LOST}`, KEEP);
  }

  for (const change of set) {
    const axis = sweep.kind === "tornado" ? undefined : later.find((one) => one.path === change.path && !one.at.option);
    if (axis && (change.scales || sweep.kind !== "catchments"))
      problems.warning(
        change.at,
        `This has no effect ${sweep.kind === "catchments" ? "in a place that gives its own value" : "where the sweep gives a value"}.`,
        sweep.kind === "catchments" ? "To scale the places' own values, do so in a scenario." : "Remove it.",
      );
    const isReplaced = ({ overrides, placesOf }: (typeof cases)[number]): boolean => {
      const replaced = overrides.filter(({ scales }) => !scales).flatMap(placesOf);
      const own = placesOf(change);
      return own.length > 0 && own.every((one) => replaced.some((other) => isWithin(one, other)));
    };
    if (cases.every(isReplaced))
      problems.warning(
        change.at,
        "This has no effect, since every scenario that is run replaces it.",
        "Change it in the scenarios, or remove it.",
      );
  }
}

/** What a change names may depend on the files that a case's overrides choose. */
function resolvers(paths: Paths, changes: readonly Change[]): (overrides: readonly Override[]) => Resolver {
  const { reading, inputs } = paths;
  const ignored = new Problems();
  const own = [...reading.opened].flatMap(
    ([part, opened]) => opened.paths?.all?.(inputs) ?? Array.from(part.inputValues(inputs), ([path]) => path),
  );
  const written = changes.map(({ path }) => path).filter((path) => !path.includes("*"));
  const targets = [...new Set([...own, ...written])].map((path) => ({ path }));
  const known = new Map<string, Resolver>();
  return (overrides) => {
    const choices = overrides.filter((one) => paths.rulesFor(one.path).choosesFiles?.(one));
    const key = JSON.stringify(choices.map(({ path, value }) => [path, value]));
    if (known.has(key)) return known.get(key)!;
    const chosen = choices.length > 0 ? overrideInputs(reading.language.parts, inputs, choices, ignored) : inputs;
    const places = new Map<string, string[]>();
    const resolver: Resolver = ({ path, at }) => {
      if (!places.has(path))
        places.set(
          path,
          paths.rulesFor(path).targetsOf?.({ path, at }, chosen, ignored) ??
            (path.includes("*") ? matchPath({ path, at, value: 0 }, targets, ignored).map((one) => one.path) : [path]),
        );
      return places.get(path)!;
    };
    known.set(key, resolver);
    return resolver;
  };
}
