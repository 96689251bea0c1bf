// The sections of a study that are read on their own: its sweep and its settings.
import { InputError } from "../../base/errors.js";
import { readNumber } from "../../input/numbers.js";
import { fileNamed, type Options } from "../../models/kit/reading.js";
import type { PlacesModel } from "../../models/kit/table-rules.js";
import { sheetIn } from "../../models/kit/table.js";
import type { OwnSettings } from "../../models/model.js";
import { flagFor } from "../../models/options.js";
import { DEFAULT_SEED } from "../../random/stream.js";
import type { ParameterSets } from "../basics/parameter-sets.js";
import type { Sweep } from "../basics/sweep.js";
import { placesHeaderIn } from "./place-header.js";
import { readPlaces } from "./places.js";
import { readPoints } from "./point-tables.js";
import { type Paths, type StudyReading, tableRules } from "./study-reading.js";
import { writtenSweep } from "./sweeps.js";

export async function readSweep(paths: Paths): Promise<Sweep> {
  const { reading, inputs } = paths;
  const { study, root, files, options, problems } = reading;
  const { catchments, list } = study.sweep ?? {};
  if (!catchments) {
    if (typeof list !== "string")
      return writtenSweep(study, root, options.seed ?? study.seed ?? DEFAULT_SEED, problems);
    const path = await fileNamed(reading, root.child("sweep").child("list"));
    return readPoints(await sheetIn(files, path, problems), problems);
  }
  const source = root.child("sweep").child("catchments");
  const named = typeof catchments === "string" ? undefined : catchments;
  const groupBy = named?.groupBy === "none" ? [] : named?.groupBy === undefined ? undefined : [named.groupBy].flat();
  const models = tableRules(reading).flatMap((rules) => rules.places?.(inputs) ?? []);
  if (models.length === 0)
    throw new InputError({
      at: source.at,
      problem: "This model has no population that a list of places could set.",
      remedy: "Give the places under `list`, with a PATH for each column.",
    });
  const choice = { name: named?.name, population: named?.population, groupBy, at: source.at };
  const sheet = await sheetIn(files, await fileNamed(reading, named ? source.child("file") : source), problems, {
    name: named?.sheet,
    isMeant: (one) => placesHeaderIn(one, choice) >= 0,
  });
  const model: PlacesModel = Object.assign({}, ...models.toReversed());
  return readPlaces(sheet, choice, { ...model, isOwned: (path) => paths.isOwned(path) }, problems);
}

export function runSettingsIn(
  { study, root, options, problems }: StudyReading,
  sets: ParameterSets | undefined,
): OwnSettings {
  const own = root.keys.filter((key) => options[key as keyof Options] === undefined);
  const places = Object.fromEntries(own.map((key) => [flagFor(key), root.child(key).at]));
  const { trials = sets?.rows.length, seed, keep, maxTrials, measure, year } = study;
  const precision = study.precision === undefined ? undefined : readNumber(String(study.precision), undefined, true);
  if (study.precision !== undefined && typeof precision !== "object")
    problems.error(
      root.child("precision").at,
      `"${study.precision}" cannot be used.`,
      "Give a share of the mean, such as 1%.",
    );
  return {
    places,
    trials,
    seed,
    keep,
    maxTrials,
    measure,
    year,
    group: study.group?.toString(),
    precision: typeof precision === "object" ? precision.value : undefined,
  };
}
