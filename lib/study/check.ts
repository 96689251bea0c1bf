import { isError, type Problem } from "../base/errors.js";
import { Problems } from "../input/problems.js";
import { range } from "../models/layout.js";
import type { Inputs } from "../models/kit/part.js";
import { checkCalibration } from "./calibration/check.js";
import { checkPrices, checkScenarioNames } from "./check-economics.js";
import { quantitiesOf } from "./priced.js";
import type { Economics } from "./basics/economics.js";
import { checkInputs, layoutWith } from "./check-inputs.js";
import { unlikeRow } from "./ensemble.js";
import { type Parts, partsUsed, runnerOf } from "./basics/parts.js";
import { keyOf, unusualRows } from "./row-screen.js";
import { inputsAt, type Study, type StudyScenario } from "./basics/study.js";
import { type ListedPoint, pointCount } from "./basics/sweep.js";

const MOST_FAULTY = 5;
const MOST_PRICED_POINTS = 100;

/** Every point is checked, so that no run fails half-way on a value that is out of range. */
export function checkStudy(parts: Parts, prepared: Study, problems: Problems): void {
  const isFaulty = problems.all.some(isError);
  const { sweep } = prepared;
  const points = isFaulty ? 1 : pointCount(sweep);
  const checkAddsUp = sweep.kind === "catchments" ? placesCheck(parts, prepared, sweep.rows) : undefined;
  // A model's check covers all its scenarios, so each set of overrides is needed only once.
  const keys = prepared.scenarios.map(({ overrides }) => JSON.stringify(overrides));
  const variants = prepared.scenarios.filter((_, index) => keys.indexOf(keys[index]) === index);
  const seen = new Set<string>();
  /** Gives whether there was an error. */
  const tell = (found: Problems, label = ""): boolean => {
    for (const problem of found.all) {
      if (label && seen.has(keyOf(problem))) continue;
      seen.add(keyOf(problem));
      problems.add({ ...problem, problem: (label || centreLabel(prepared, problem)) + problem.problem });
    }
    return found.all.some(isError);
  };

  for (let point = 0, faulty = 0; point < points && faulty < MOST_FAULTY; point++) {
    const found = new Problems();
    for (const scenario of variants) {
      if (found.stopsChecking()) break;
      const inputs = inputsAt(parts, prepared, { scenario, point }, found);
      checkInputs(parts, inputs, found);
      if (!found.hasErrors) checkAddsUp?.(scenario, point, inputs, found);
    }
    const name = sweep.kind === "catchments" ? sweep.rows[point].name : `point ${point}`;
    faulty += Number(tell(found, point === 0 ? "" : `At ${name}: `));
  }

  if (prepared.economics && !problems.hasErrors) checkEconomics(parts, prepared, prepared.economics, problems);
  const sets = prepared.parameterSets;
  if (!sets || problems.all.some(isError)) return;
  const { calibration } = prepared;
  if (calibration)
    return checkCalibration(parts, { ...prepared, calibration }, (...rest) => checkInputs(parts, ...rest), problems);
  let faulty = 0;
  for (const { scenario, point, row } of unusualRows(parts, prepared, sets, variants)) {
    const found = new Problems();
    const [first, inputs] = [0, row].map((one) =>
      inputsAt(parts, prepared, { scenario, point, row: one }, one ? found : new Problems()),
    );
    checkInputs(parts, inputs, found);
    if (
      !found.all.some(isError) &&
      layoutWith(parts, inputs, scenario.base) !== layoutWith(parts, first, scenario.base)
    )
      found.add(unlikeRow(sets, row).problems[0]);
    faulty += Number(tell(found, `With row ${sets.rows[row].number} of ${sets.file}: `));
    if (faulty === MOST_FAULTY) return;
  }
}

/** So that no run ends with a price that names nothing. */
function checkEconomics(parts: Parts, study: Study, economics: Economics, problems: Problems): void {
  const { scenarios, sweep } = study;
  checkScenarioNames(
    economics,
    scenarios.map(({ id }) => id),
    problems,
  );
  const points = pointCount(sweep);
  if (scenarios.length * points === 1)
    problems.warning(
      economics.at,
      "There is only one strategy, and so nothing to choose between.",
      "Run two or more scenarios.",
    );
  // With one scenario the points are the strategies, and a list of them may choose other campaigns.
  const tried = range(scenarios.length > 1 || sweep.kind === "catchments" ? 1 : Math.min(points, MOST_PRICED_POINTS));
  const cases = [];
  for (const scenario of scenarios) {
    for (const point of tried) {
      const inputs = inputsAt(parts, study, { scenario, point }, new Problems());
      const { stored, derivations, recorder } = runnerOf(parts, inputs).simulation(inputs, scenario.base, 0);
      // Such a model names its measures only as it runs.
      if (recorder) return;
      const keepsDetail = partsUsed(parts, study).every((part) => part.keepsDetail?.(study) !== false);
      const derived = keepsDetail ? derivations.flatMap(({ series }) => series) : [];
      cases.push({ scenario: scenario.id, quantities: quantitiesOf([...stored, ...derived], false) });
    }
  }
  checkPrices(economics, cases, problems);
}

/** A calibration is checked at the centre of its ranges, where a value is none that the user wrote. */
function centreLabel({ calibration, parameterSets }: Study, { at, problem }: Problem): string {
  const isCentral = calibration?.placements.some(
    (one, index) =>
      one.at.file === at.file &&
      one.at.line === at.line &&
      one.at.cell === at.cell &&
      problem.includes(String(parameterSets!.rows[0].values[index])),
  );
  return isCentral ? "At the centre of its range: " : "";
}

/** Totals add up the places' columns, which must therefore be the same. Only a PATH column could change them. */
function placesCheck(
  parts: Parts,
  study: Study,
  places: readonly ListedPoint[],
): ((scenario: StudyScenario, point: number, inputs: Inputs, problems: Problems) => void) | undefined {
  const { sweep, scenarios } = study;
  const {
    harmless,
    what = "measures or years",
    remedy = "Give such a change as a scenario.",
  } = partsUsed(parts, study)[0].checks.unlikePlaces ?? {};
  const own = sweep.axes.findIndex(({ path }, axis) => axis > 0 && !harmless?.test(path));
  if (own < 0) return undefined;
  const bases = [...new Set(scenarios.map(({ base }) => base))];
  const first = new Map<StudyScenario, string>();
  return (scenario, point, inputs, problems) => {
    const layout = bases.map((base) => layoutWith(parts, inputs, base)).join();
    if (point === 0) first.set(scenario, layout);
    else if (first.has(scenario) && layout !== first.get(scenario))
      problems.error(
        places[point].places[own],
        `Its own values give other ${what} than those of ${places[0].name}, so the two cannot be added up.`,
        remedy,
      );
  };
}
