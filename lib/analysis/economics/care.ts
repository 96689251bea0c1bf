// Under rationing: how much of a strategy's care takes place.
import { ALL } from "../../models/layout.js";
import { PARTS } from "../../registry/registry.js";
import { overridesOfCase } from "../../study/basics/study.js";
import { groupsOf } from "../../study/priced.js";
import type { Strategy } from "../../value/draws.js";
import type { Ledger } from "./ledger.js";
import type { OpenCase } from "./priced-case.js";
import { studyIn } from "../../study/cases.js";

const ABOUT_STAFF = /^(staff|workingTime|salaries)\/|^rationing\/from$/;

function otherChanges({ run, index, scenario: id }: OpenCase): string {
  const study = studyIn(run)!;
  const scenario = study.scenarios.find((one) => one.id === id)!;
  const changes = overridesOfCase(PARTS, study, { scenario, point: run.caseAt(index).point })
    .filter(({ path }) => !ABOUT_STAFF.test(path))
    .map(({ path, value, scales }) => [path, value, Boolean(scales)]);
  return JSON.stringify([scenario.base, changes]);
}

export async function careOf(ledger: Ledger, first: OpenCase): Promise<Strategy["care"]> {
  if (!ledger.of.inputs.rationing) return undefined;
  const total = (measure: string): Promise<Float64Array> =>
    ledger.total(groupsOf(ledger.of.quantities, measure).filter(({ group }) => group === ALL));
  const differsOnlyInStaff = otherChanges(ledger.of) === otherChanges(first);
  return { unmet: await total("Unmet"), served: await total("Served"), differsOnlyInStaff };
}
