import type { InputValue } from "../models/model.js";
import { inputValuesOfFit } from "../study/calibration/values.js";
import { studyOf } from "./fit/members.js";
import type { Changes, RunRecord } from "./format/record.js";
import type { Run } from "./open/run.js";

const MOST_VALUES = 200;

/** `record` is the later run's, with its headline. */
export function changesBetween(earlier: Run, later: Run, record: RunRecord): Changes {
  const hashes = ({ inputs, code }: RunRecord): Map<string, string> => {
    const files = new Map(inputs.map(({ path, sha256 }) => [path, sha256]));
    return code ? files.set(code.file, code.fingerprint) : files;
  };
  const values = valueChanges(earlier, later);
  // A total over places is not set against the figures of one place.
  const alike = earlier.record.headline?.isTotal === record.headline?.isTotal ? earlier.record.headline : undefined;
  const before = new Map(alike?.rows.map(({ scenario, year, mean }) => [`${year}/${scenario}`, mean]));
  return {
    since: earlier.record.id,
    resultsVersionBefore: earlier.isCurrent ? undefined : earlier.record.resultsVersion,
    files: differences(hashes(earlier.record), hashes(record)).map(({ path }) => path),
    values: values.slice(0, MOST_VALUES),
    valuesChanged: values.length,
    headline: (record.headline?.rows ?? []).flatMap(({ scenario, year, mean }) => {
      const earlierMean = before.get(`${year}/${scenario}`);
      return earlierMean === undefined ? [] : { scenario, year, before: earlierMean, after: mean };
    }),
  };
}

function valuesOf(run: Run): ReadonlyMap<string, InputValue> {
  return run.record.calibration ? inputValuesOfFit(run.model, studyOf(run)) : run.model.inputValues(run.prepared);
}

function valueChanges(earlier: Run, later: Run): Changes["values"] {
  try {
    return differences(valuesOf(earlier), valuesOf(later));
  } catch (error) {
    // An input that this version can no longer use must not stop the schedule. Its files are still compared.
    if (earlier.isCurrent) throw error;
    return [];
  }
}

function differences<T>(
  before: ReadonlyMap<string, T>,
  after: ReadonlyMap<string, T>,
): { path: string; before: T | null; after: T | null }[] {
  return [...new Set([...after.keys(), ...before.keys()])]
    .map((path) => ({ path, before: before.get(path) ?? null, after: after.get(path) ?? null }))
    .filter((change) => change.before !== change.after);
}
