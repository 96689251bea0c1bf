// Reads a study's `calibrate`.
import { InputError } from "../../base/errors.js";
import { withRepeats } from "../../fit/chance.js";
import { priorPositions, valueAt } from "../../fit/prior.js";
import { resampled } from "../../fit/smoother.js";
import type { Position, Range, Target } from "../../fit/terms.js";
import type { Located } from "../../input/located.js";
import type { Problems } from "../../input/problems.js";
import type { Form } from "../../models/kit/fitting.js";
import type { Inputs } from "../../models/kit/part.js";
import type { Change } from "../../models/paths.js";
import { fileNamed } from "../../models/kit/reading.js";
import { sheetIn } from "../../models/kit/table.js";
import type { Override } from "../../models/model.js";
import { DEFAULT_SEED, Stream } from "../../random/stream.js";
import type { Calibration } from "../basics/calibration.js";
import type { ParameterSets } from "../basics/parameter-sets.js";
import { membersAt, setsOf, valuesAt } from "../calibration/members.js";
import { placeParameters, rangesIn } from "./calibration-ranges.js";
import { type EarlierFit, readEarlierFit } from "./earlier-fit.js";
import type { StudyFile } from "./schema.js";
import { type Paths, type StudyReading, tableRules } from "./study-reading.js";
import { overridesIn } from "./sweeps.js";
import { holdsTargets, readTargets } from "./targets.js";

const DEFAULTS = { members: 250, waves: 4 };
/** A regression needs more members than slopes, and some to spare for its residuals and for members that fail. */
const SPARE_MEMBERS = 5;
/** Until the fit is done, so many of the first members stand in for it in checks and estimates, after the centre. */
const STAND_INS = 19;

type Keys = NonNullable<StudyFile["calibrate"]>;

export interface Surroundings {
  /** The study's `set`, and the changes of its scenarios and sweep. */
  earlier: readonly Override[];
  later: readonly Change[];
  /** The inputs with all of `set` and `--set`. */
  settled: Inputs;
  /** The model's own scenarios. */
  bases: readonly string[];
}

export async function readCalibration(
  paths: Paths,
  { earlier, later, settled, bases }: Surroundings,
): Promise<{ calibration: Calibration; standIns: ParameterSets }> {
  const { reading } = paths;
  const { study, root, options, problems } = reading;
  const [keys, source] = [study.calibrate!, root.child("calibrate")];
  const form = await formOf(reading, settled);
  const targets = form?.targets ?? (await tableOfTargetsAt(source.child("targets"), reading));
  const ranges = rangesIn(keys.ranges, source.child("ranges"), form, problems);
  const { placements, fixed } = await placeParameters(ranges, form?.fixed ?? [], { earlier, later }, paths);
  holdOut(targets, keys.holdOut, source.child("holdOut"), problems);
  problems.throwIfErrors();
  const start =
    keys.from === undefined
      ? undefined
      : await readEarlierFit(reading, source.child("from"), { ranges, fixed }, targets);

  const members = keys.members ?? start?.positions.length ?? DEFAULTS.members;
  const waves = wavesFor(targets, keys, source, problems);
  checkMembers(members, ranges.length, source, problems);
  const early = keys.early && {
    waves: keys.early.waves,
    overrides: overridesIn(keys.early.set, source.child("early").child("set")),
  };
  paths.spellOut(early?.overrides ?? []);
  if (early && early.waves >= waves && waves > 0)
    problems.error(
      source.child("early").child("waves").at,
      `These overrides would hold in all ${waves} waves, so the model that is run would never be fitted.`,
      "Give fewer, or more `waves`.",
    );
  const base = baseAmong(bases, keys, source, problems);
  problems.throwIfErrors();

  const question = {
    ranges: ranges.map(({ start: _start, ...range }) => range),
    targets,
    waves,
    widen: keys.widen ?? 1,
    holdsChance: keys.observedChance ?? !form,
  };
  const parameters = { question, fixed, placements, seedsUsed: start?.seedsUsed ?? 0 };
  const luck = Stream.fromSeed(options.seed ?? study.seed ?? DEFAULT_SEED)
    .named("calibration/first")
    .numbered(parameters.seedsUsed);
  const first = membersAt(parameters, withRepeats(question, firstPositions(ranges, members, start, luck), 0), 1);
  const centre = ranges.map(centreOf);
  const standIns = [centre, ...first.positions.slice(0, STAND_INS).map((one) => valuesAt(parameters, one))];
  const trials = options.trials ?? study.trials;
  reportTrials(trials, members, source, problems);
  return {
    calibration: {
      ...parameters,
      base,
      rules: form?.rules,
      early: waves > 0 ? early : undefined,
      carried: start?.carried ?? [],
      centre,
      first,
      setsTrials: trials === undefined && (options.precision ?? study.precision) === undefined,
    },
    standIns: setsOf(parameters, standIns, 1),
  };
}

export function checkCalibrationKeys({ study, root, problems }: StudyReading): void {
  const { calibrate: keys, parameterSets = "none" } = study;
  if (!keys) return;
  const source = root.child("calibrate");
  if (keys.targets !== undefined && keys.ingestForm !== undefined)
    problems.error(source.at, "This has both targets and an ingest form.", "Give one of them.");
  if (keys.targets === undefined && !formIn(root).isGiven)
    problems.error(source.at, "There is nothing to fit to.", "Give `targets: targets.csv`, or `ingestForm`.");
  if (keys.seenUntil !== undefined && keys.from === undefined)
    problems.error(source.child("seenUntil").at, "This applies only with `from`.", "Remove it.");
  if (parameterSets !== "none")
    problems.error(
      root.child("parameterSets").at,
      "A calibration makes its own parameter sets.",
      "To start from these, move the file's name to `from`, under `calibrate`.",
    );
}

/** A project's study may have named its form already. */
function formIn(root: Located): Located {
  const own = root.child("calibrate").child("ingestForm");
  return own.isGiven ? own : root.child("campaign").child("ingestForm");
}

async function formOf(reading: StudyReading, inputs: Inputs): Promise<Form | undefined> {
  if (reading.study.calibrate!.targets !== undefined) return undefined;
  const source = formIn(reading.root);
  const rules = tableRules(reading).find((one) => "readForm" in one);
  if (rules) return rules.readForm!(source, inputs);
  throw new InputError({
    at: source.at,
    problem: "An ingest form is for a campaign.",
    remedy: "Give `targets` instead.",
  });
}

async function tableOfTargetsAt(source: Located, reading: StudyReading): Promise<Target[]> {
  const { files, problems } = reading;
  const sheet = await sheetIn(files, await fileNamed(reading, source), problems, { isMeant: holdsTargets });
  return readTargets(sheet, problems);
}

function holdOut(targets: readonly Target[], given: Keys["holdOut"], source: Located, problems: Problems): void {
  [given ?? []].flat().forEach(({ measure, group, year, from = -Infinity }, index) => {
    const chosen = targets.filter(
      (one) =>
        one.measure === (measure ?? one.measure) &&
        one.group === String(group ?? one.group) &&
        one.year === (year ?? one.year) &&
        one.year >= from,
    );
    for (const target of chosen) target.use = "held out";
    if (chosen.length === 0)
      problems.error(
        (Array.isArray(given) ? source.child(String(index)) : source).at,
        "This fits none of the targets.",
        `Check its measure, group and years. The first target is ${targets[0]?.measure}, with the group "${targets[0]?.group}".`,
      );
  });
}

function wavesFor(targets: readonly Target[], keys: Keys, source: Located, problems: Problems): number {
  if (targets.some(({ use, weight }) => use === "fitted" && weight > 0)) return keys.waves ?? DEFAULTS.waves;
  if (keys.from === undefined || targets.length === 0)
    problems.error(source.at, "No target is left to fit.", "Give some that are not held out, with a weight above 0.");
  else
    problems.warning(
      source.child("from").at,
      "No target is new, so the earlier ensemble is run as it is.",
      "To fit the same targets again, leave out `from`.",
    );
  return 0;
}

function checkMembers(members: number, parameters: number, source: Located, problems: Problems): void {
  const { at } = source.child("members").isGiven ? source.child("members") : source;
  if (members < parameters + SPARE_MEMBERS)
    problems.error(
      at,
      `${members} members are too few to fit ${parameters} ${parameters === 1 ? "parameter" : "parameters"}.`,
      `Give at least ${parameters + SPARE_MEMBERS}, and for intervals that hold, ${Math.max(50, 5 * parameters)}.`,
    );
  else if (members < 3 * parameters)
    problems.warning(
      at,
      `${members} members are few for ${parameters} parameters, so chance may steer the fit.`,
      `Give ${5 * parameters} or more, or fit fewer parameters.`,
    );
}

function baseAmong(bases: readonly string[], { scenario }: Keys, source: Located, problems: Problems): string {
  if (scenario !== undefined && !bases.includes(String(scenario)))
    problems.error(
      source.child("scenario").at,
      `"${scenario}" is not one of the model's own scenarios in this run.`,
      `Give ${bases.join(" or ")}. The study's named scenarios apply only after the fit.`,
    );
  if (scenario === undefined && bases.length > 1)
    problems.warning(
      source.at,
      `The targets are fitted in the scenario ${bases[0]}, since it comes first.`,
      "Name the one that was observed with `scenario`, under `calibrate`.",
    );
  return String(scenario ?? bases[0]);
}

function centreOf(range: Form["ranges"][number]): number {
  const { start = Number.NaN, low, high } = range;
  return start >= low && start <= high ? start : valueAt(range, 0);
}

function firstPositions(ranges: Range[], members: number, start: EarlierFit | undefined, luck: Stream): Position[] {
  if (!start) return priorPositions(ranges, members, luck);
  const fresh = priorPositions(ranges, start.positions.length, luck);
  const given = start.positions.map((own, member) => own.map((z, index) => z ?? fresh[member][index]));
  return resampled(given, members, luck.named("more"));
}

function reportTrials(trials: number | undefined, members: number, source: Located, problems: Problems): void {
  if (trials === undefined || trials % members === 0) return;
  problems.warning(
    source.at,
    trials < members
      ? `All ${members} members are fitted, but only the first ${trials} are then run as trials.`
      : `${trials} trials are not a multiple of the ${members} members, so some count once more than the rest.`,
    "Leave out the number of trials to run each member once. `members` sets the size of the fit.",
  );
}
