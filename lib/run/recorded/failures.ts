// The trials in which a user's model went wrong.
import { CarecastError, describePlace, type Place, type Problem } from "../../base/errors.js";
import type { Store } from "../../store/store.js";
import { parseJson, totalTrials, WORK } from "../format/record.js";
import type { Run } from "../open/run.js";
import { FAILED } from "../columns/columns.js";

const FAILURES = `${WORK}failed/`;
export const MOST_NAMED = 5;
export const FAILURE_KIND = "failed trials";

/** Ends the message, by which it is known even after it has come back from AWS as text. */
export const FAILURE_ADVICE = "Correct the model, and start a new run.";

export interface Failure {
  case: number;
  trial: number;
  at: Place;
  reason: string;
}

/** Every trial has been run, and some failed. Leaving them out could bias the results, so the user must choose that. */
export class FailedTrialsError extends CarecastError {
  override name = "FailedTrialsError";
}

/** `named` are the first of a batch's `count`. */
export async function noteFailures(store: Store, named: readonly Failure[], count: number): Promise<void> {
  await store.put(`${FAILURES}${named[0].case}-${named[0].trial}-${count}.json`, JSON.stringify(named));
}

export function trialName(trial: number, { scenario, point }: { scenario: string; point: number }): string {
  return `Trial ${trial} (scenario ${scenario}, point ${point})`;
}

/** Throws unless the run skips failed trials. It then gives the warnings that say so. */
export async function judgeFailures(run: Run): Promise<Problem[]> {
  const { store, record } = run;
  const notes = (await store.list(FAILURES))
    .map(({ key }) => ({ key, numbers: key.match(/\d+/g)!.map(Number) }))
    .toSorted(({ numbers: a }, { numbers: b }) => a[0] - b[0] || a[1] - b[1] || b[2] - a[2])
    // A batch that was cut short may have been run again with another length.
    .filter(({ numbers }, at, all) => numbers.slice(0, 2).join() !== all[at - 1]?.numbers.slice(0, 2).join());
  if (notes.length === 0) return [];
  const count = notes.reduce((sum, { numbers }) => sum + numbers[2], 0);
  const read = await Promise.all(
    notes.slice(0, MOST_NAMED).map(async ({ key }) => parseJson<Failure[]>((await store.get(key))!)),
  );
  const named = read.flat().slice(0, MOST_NAMED);
  const share = `${count.toLocaleString("en-US")} of ${totalTrials(record).toLocaleString("en-US")} trials failed`;
  const nameOf = (failure: Failure): string => trialName(failure.trial, run.caseAt(failure.case));

  if (record.skipsFailed)
    return [
      {
        level: "warning",
        kind: FAILURE_KIND,
        at: named[0].at,
        problem: `${share} and are left out, which may bias every result. The first is ${nameOf(named[0]).replace("T", "t")}: ${named[0].reason}`,
        remedy: `The measure ${FAILED} gives their share in each case. Correct the model, and run it again.`,
      },
    ];
  const lines = named.map(
    (failure) => `  ${nameOf(failure)}: ${describePlace(failure.at)}: ${failure.reason.replaceAll(/\s*\n\s*/g, " ")}`,
  );
  throw new FailedTrialsError(
    [`${share}${count > named.length ? ". The first are" : ""}:`, ...lines, FAILURE_ADVICE].join("\n"),
  );
}
