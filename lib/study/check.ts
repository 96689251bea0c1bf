import { isError, type Problem } from "../errors.js";
import { Problems, suggest } from "../input/problems.js";
import { campaign } from "../models/campaign/model.js";
import { ALL } from "../models/layout.js";
import { checkLinks } from "../models/linked/link.js";
import { staffingOf } from "../models/workforce/engine/staffing.js";
import { workforce } from "../models/workforce/model.js";
import { tablesOf, type Workbook } from "../models/workforce/workbook.js";
import { type Inputs, inputsAt, type Study } from "./study.js";
import { pointCount } from "./sweep.js";

const MOST_FAULTY_POINTS = 5;

/** Every point is checked, so that no run fails half-way on a value that is out of range. */
export function checkStudy(prepared: Study, problems: Problems): void {
  const points = problems.all.some(isError) ? 1 : pointCount(prepared.sweep);
  // A workbook's check covers all its scenarios, so each set of overrides is needed only once.
  const variants = prepared.scenarios.filter(
    ({ overrides }, index, all) =>
      index === all.findIndex((other) => JSON.stringify(other.overrides) === JSON.stringify(overrides)),
  );
  const seen = new Set<string>();
  for (let point = 0, faulty = 0; point < points && faulty < MOST_FAULTY_POINTS; point++) {
    const found = new Problems();
    for (const scenario of variants) checkInputs(inputsAt(prepared, scenario, point, found), found);
    faulty += Number(found.all.some(isError));
    for (const problem of found.all) {
      const key = keyOf(problem, point);
      if (point > 0 && seen.has(key)) continue;
      seen.add(key).add(keyOf(problem, 1));
      problems.add(point === 0 ? problem : { ...problem, problem: `At point ${point}: ${problem.problem}` });
    }
  }
}

/** A warning that differs from point to point only in its figures is given once. */
function keyOf({ level, at, problem }: Problem, point: number): string {
  return JSON.stringify([at, level === "error" || point === 0 ? problem : problem.replaceAll(/[\d.,]+/g, "")]);
}

function checkInputs({ workbook, campaign: files, links, posts }: Inputs, problems: Problems): void {
  if (workbook) workforce.check(workbook, problems);
  if (files) problems.attemptNow(() => campaign.check(files, problems));
  if (!workbook || problems.all.some(isError)) return;
  if (files) checkLinks(links, workbook, files, problems);
  const roles = posts.length > 0 ? rolesIn(workbook) : [];
  for (const { role, at } of posts) {
    if (!roles.includes(role))
      problems.error(at, `The workbook has no role "${role}".`, `${suggest(role, roles)}It has ${roles.join(", ")}.`);
  }
}

function rolesIn(workbook: Workbook): string[] {
  const roles = workbook.scenarios.rows.flatMap(
    (scenario) => staffingOf(tablesOf(workbook, scenario), workbook.settings).roles,
  );
  return [...new Set([...roles, ALL])];
}
