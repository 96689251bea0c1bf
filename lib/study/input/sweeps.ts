import type { Located } from "../../input/located.js";
import type { Problems } from "../../input/problems.js";
import type { InputValue, Override } from "../../models/model.js";
import { inputValueOf } from "../../models/paths.js";
import { MOST_SOBOL_DIMENSIONS } from "../../random/sobol.js";
import { NO_SWEEP, type RangeAxis, type Sweep } from "../basics/sweep.js";
import type { StudyFile } from "./schema.js";

const DEFAULT_SAMPLES = 256;

type Changes = NonNullable<StudyFile["set"]>;
type Ranges = NonNullable<StudyFile["sensitivity"]>["ranges"];

export function overridesIn(changes: Changes | null | undefined, source: Located): Override[] {
  return Object.entries(changes ?? {}).map(([path, change]) => ({
    path,
    ...(typeof change === "object" && "scale" in change
      ? { value: change.scale, scales: true }
      : { value: inputValueOf(change) }),
    at: source.child(path).at,
  }));
}

/** Any sweep that is written out in the study file itself. */
export function writtenSweep(
  { sweep = {}, sensitivity }: StudyFile,
  root: Located,
  seed: number,
  problems: Problems,
): Sweep {
  const source = root.child("sweep");
  if (sensitivity) {
    const { method, ranges, samples = DEFAULT_SAMPLES } = sensitivity;
    const at = root.child("sensitivity");
    if (method === "sobol")
      return { kind: "sobolIndices", axes: rangeAxes(ranges, at, MOST_SOBOL_DIMENSIONS / 2, problems), samples, seed };
    if (sensitivity.samples)
      problems.error(at.child("samples").at, "A tornado takes no samples.", "Remove this, or use the method sobol.");
    return { kind: "tornado", axes: rangeAxes(ranges, at, Infinity, problems) };
  }
  for (const kind of ["latinHypercube", "sobol"] as const) {
    const most = kind === "sobol" ? MOST_SOBOL_DIMENSIONS : Infinity;
    if (sweep[kind])
      return {
        kind,
        axes: rangeAxes(sweep[kind].ranges, source.child(kind), most, problems),
        samples: sweep[kind].points,
        seed,
      };
  }
  if (Array.isArray(sweep.list)) return listed(sweep.list, source.child("list"), problems);
  if (!sweep.grid) return NO_SWEEP;
  const axes = Object.entries(sweep.grid).map(([path, given]) => {
    const { at } = source.child("grid").child(path);
    const values = Array.isArray(given) ? given.map(inputValueOf) : given.scale;
    if (values.length === 0) problems.error(at, "This axis has no values.", "List at least one, or remove it.");
    return { path, scales: !Array.isArray(given), at, values };
  });
  if (axes.length === 0)
    problems.error(source.child("grid").at, "The grid has no axes.", "Give a PATH and a list of values.");
  return { kind: "grid", axes };
}

function rangeAxes(ranges: Ranges, parent: Located, most: number, problems: Problems): RangeAxis[] {
  const source = parent.child("ranges");
  const axes = Object.entries(ranges).map(([path, given]) => {
    const [low, high] = Array.isArray(given) ? given : "scale" in given ? given.scale : given.whole;
    const { at } = source.child(path);
    if (!(low < high)) problems.error(at, "This range is empty.", "Give the low end first, and a higher one after it.");
    return { path, scales: "scale" in given, isWhole: "whole" in given, at, low, high };
  });
  if (axes.length === 0 || axes.length > most)
    problems.error(
      source.at,
      `${axes.length} ranges cannot be used.`,
      axes.length === 0 ? "Give a PATH and [low, high]." : `Give at most ${most}.`,
    );
  return axes;
}

function listed(points: readonly Changes[], source: Located, problems: Problems): Sweep {
  const overrides = points.map((point, index) => overridesIn(point, source.child(String(index))));
  const axes = [
    ...new Map(overrides.flat().map(({ path, scales = false, at }) => [path, { path, scales, at }])).values(),
  ];
  if (axes.length === 0) problems.error(source.at, "The list has no points.", "Give at least one, as `- PATH: value`.");
  const rows = overrides.map((own, index) => {
    const found = axes.map(({ path, scales }) => {
      const match = own.find((one) => one.path === path && Boolean(one.scales) === scales);
      if (!match)
        problems.error(
          source.child(String(index)).at,
          `This point does not ${scales ? "scale" : "set"} ${path}, as another does.`,
          "Give every point the same inputs.",
        );
      return match ?? { value: 1, at: source.at };
    });
    return { values: found.map(({ value }) => value), places: found.map(({ at }) => at) };
  });
  return { kind: "list", axes, rows };
}

/** `--set` beats the study file, so an axis that it names keeps that one value. */
export function pin(sweep: Sweep, set: Readonly<Record<string, InputValue>>, problems: Problems): void {
  for (const axis of sweep.axes.filter(({ path, scales }) => !scales && Object.hasOwn(set, path))) {
    axis.pinned = set[axis.path];
    if ("values" in axis) axis.values = [axis.pinned];
    problems.warning(
      axis.at,
      `--set holds ${axis.path} at ${axis.pinned}, so it is not swept.`,
      "Leave the option out to sweep it.",
    );
  }
}
