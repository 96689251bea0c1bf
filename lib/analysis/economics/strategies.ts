// Which of a run's cases are set against each other.
import { InputError } from "../../base/errors.js";
import { suggest } from "../../input/problems.js";
import { range } from "../../models/layout.js";
import type { Run } from "../../run/open/run.js";
import { studyIn } from "../../study/cases.js";
import { type Sweep, valuesAt } from "../../study/basics/sweep.js";

const MOST_STRATEGIES = 1000;

export interface StrategyChoice {
  /** The first is what the rest are set against. One alone is set against the run's first. */
  scenarios?: readonly string[];
  /** From 0. Where the strategies are points, it is set against point 0. */
  point?: number;
}

export interface StrategyCase {
  name: string;
  index: number;
}

function refuse(option: string | undefined, problem: string, remedy: string): never {
  throw new InputError({ at: { option }, problem, remedy });
}

/** Whether a run's points are choices. Places, and the points of a sensitivity analysis, are not. */
function offersPoints(run: Run): boolean {
  const kind = studyIn(run)?.sweep.kind;
  const { points } = run.record;
  return (
    points > 1 && points <= MOST_STRATEGIES && kind !== "catchments" && kind !== "tornado" && kind !== "sobolIndices"
  );
}

/** What the strategies are unless some are chosen. Undefined if the run has nothing to compare. */
export function strategiesAre(run: Run): "scenarios" | "points" | undefined {
  return run.record.scenarios.length > 1 ? "scenarios" : offersPoints(run) ? "points" : undefined;
}

export function strategiesOf(run: Run, { scenarios: asked = [], point }: StrategyChoice): StrategyCase[] {
  const { scenarios, points } = run.record;
  for (const name of asked.filter((one) => !scenarios.includes(one)))
    refuse(
      "--scenario",
      `There is no scenario "${name}".`,
      `${suggest(name, scenarios)}The run has ${scenarios.join(", ")}.`,
    );
  if (point !== undefined && !(Number.isInteger(point) && point >= 0 && point < points))
    refuse(
      "--point",
      `There is no point ${point}.`,
      points > 1 ? `Give one from 0 to ${points - 1}.` : "Leave it out.",
    );

  const names = [...new Set(asked.length > 1 ? asked : asked.length === 1 ? [scenarios[0], ...asked] : scenarios)];
  const indexOf = (name: string, at: number): number => at * scenarios.length + scenarios.indexOf(name);
  if (names.length > 1) return names.map((name) => ({ name, index: indexOf(name, point ?? 0) }));
  const chosen = offersPoints(run) ? [...new Set(point === undefined ? range(points) : [0, point])] : [];
  if (chosen.length < 2)
    refuse(
      undefined,
      "There is only one strategy here, and so nothing to choose between.",
      `Compare two or more scenarios, or up to ${MOST_STRATEGIES} points of a grid or a list.`,
    );
  return chosen.map((at) => ({ name: pointName(studyIn(run)!.sweep, at), index: indexOf(names[0], at) }));
}

/** Its number comes first, since two points may have the same values. */
function pointName(sweep: Sweep, point: number): string {
  const values = valuesAt(sweep, point).flatMap((value, axis) => {
    const { path, scales } = sweep.axes[axis];
    const shown = typeof value === "number" ? Number(value.toPrecision(4)) : value;
    return value === undefined ? [] : `${path.split("/").slice(-2).join("/")} ${scales ? "×" : "="} ${shown}`;
  });
  return values.length > 0 && values.length <= 2 ? `Point ${point}: ${values.join(", ")}` : `Point ${point}`;
}
