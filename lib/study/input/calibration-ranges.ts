// The parameters of a calibration: their ranges, and where their values go.
import type { Located } from "../../input/located.js";
import { Problems } from "../../input/problems.js";
import type { Form } from "../../models/kit/fitting.js";
import type { Entry } from "../../models/kit/table.js";
import type { Override } from "../../models/model.js";
import { overridesFrom } from "../../models/options.js";
import type { Change } from "../../models/paths.js";
import type { Calibration } from "../basics/calibration.js";
import { checkDestinations, mapColumns } from "./parameter-mappings.js";
import { guideTo } from "./parameter-table.js";
import type { StudyFile } from "./schema.js";
import type { Paths } from "./study-reading.js";

const MOST_RANGES = 200;

type Written = NonNullable<StudyFile["calibrate"]>["ranges"];

/** A range in the study takes the place of the form's parameter of that name, even one that the form holds fixed. */
export function rangesIn(
  written: Written,
  source: Located,
  form: Form | undefined,
  problems: Problems,
): Form["ranges"] {
  const own = Object.entries(written ?? {}).map(([name, given]) => {
    const [kind, [low, high]] = Array.isArray(given) ? ["plain", given] : Object.entries(given)[0];
    const { at } = source.child(name);
    if (!(low < high)) problems.error(at, "This range is empty.", "Give the low end first, and a higher one after it.");
    else if (kind === "log" && low <= 0)
      problems.error(at, `A log scale cannot reach ${low}.`, "Give a low end above 0, or a plain range.");
    return {
      name: kind === "scale" ? `${name} (scale)` : name,
      low,
      high,
      isLog: kind === "log" || undefined,
      isWhole: kind === "whole" || undefined,
      at,
    };
  });
  const ranges = [...new Map([...(form?.ranges ?? []), ...own].map((range) => [range.name, range])).values()];
  if (ranges.length === 0 || ranges.length > MOST_RANGES)
    problems.error(
      source.at,
      ranges.length === 0 ? "There is no parameter to fit." : `${ranges.length} parameters are too many to fit.`,
      ranges.length === 0 ? "Under `ranges`, give a PATH and [low, high]." : `Give at most ${MOST_RANGES}.`,
    );
  return ranges;
}

/** They are placed as the columns of a table of parameter sets are, so that the fit's own table reads back. */
export async function placeParameters(
  ranges: Form["ranges"],
  held: Form["fixed"],
  { earlier, later }: { earlier: readonly Override[]; later: readonly Change[] },
  paths: Paths,
): Promise<Pick<Calibration, "placements" | "fixed">> {
  const { options, problems } = paths.reading;
  const isFitted = (name: string): boolean => ranges.some((range) => range.name === name);
  const fixed = held.filter(({ name }) => !isFitted(name));
  const header = [...ranges, ...fixed].map(({ name, at }, column): Entry => ({
    cell: name,
    text: name,
    at,
    column,
    row: 1,
  }));
  const guide = await guideTo(header, paths);
  const { destinations, unmapped } = mapColumns(header, guide, paths, problems);
  for (const { text, at } of unmapped) {
    const name = JSON.stringify(text);
    problems[isFitted(text) ? "error" : "warning"](
      at,
      `Nothing says where ${name} goes${isFitted(text) ? "" : ", so its fixed value is not used"}. ${guide?.whyUnplaced?.(text) ?? "It is no PATH or marker."}`,
      `In the study file, under \`parameters:\`, write \`${name}: { PATH: value }\` with its PATH or marker.`,
    );
  }
  checkDestinations(destinations, earlier, paths, problems);

  const fitted = destinations
    .filter(({ column }) => isFitted(column))
    .map((one) => ({ name: one.column, places: paths.targetsOf(one, new Problems()) }));
  for (const change of [...overridesFrom(options), ...later].filter(({ scales }) => !scales)) {
    const replaced = paths.targetsOf(change, new Problems());
    const lost = fitted.find(({ places }) => places.length > 0 && places.every((place) => replaced.includes(place)));
    const at = { ...change.at, path: change.path };
    if (lost && at.option)
      problems.error(
        at,
        `This would replace ${lost.name}, which is being fitted.`,
        "Leave it out, or remove that range.",
      );
    else if (lost)
      problems.warning(
        at,
        `This replaces the fitted ${lost.name} in every year, so its uncertainty is lost here, and the past may no longer fit.`,
        "To keep the fitted spread, give a `scale`.",
      );
  }
  return {
    placements: destinations.map(({ column, path, scales, written, at }) => ({
      name: column,
      path,
      scales,
      formula: written,
      at,
    })),
    fixed: fixed
      .filter(({ name }) => !unmapped.some(({ text }) => text === name))
      .map(({ name, value }) => ({ name, value })),
  };
}
