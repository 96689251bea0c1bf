// The first trials of a model that does not declare its measures. They show what it records, before a run is planned.
import { type CodeIdentity, TrialFailure } from "../../code/code.js";
import { InputError } from "../../base/errors.js";
import { meantName, Problems, suggest } from "../../input/problems.js";
import { range } from "../../models/layout.js";
import type { MeasureChoice, Model, Recorder } from "../../models/model.js";
import type { Columns } from "../format/record.js";
import { Collected } from "../columns/collected.js";
import { columnsWith, foundIn, NO_COLUMNS } from "../columns/columns.js";
import { trialName } from "./failures.js";
import { checkPurity, type Probe } from "./purity.js";

// Only a model whose first trials fail, or lack the main result or the chosen one, needs more than one.
const FEW_TRIALS = 10;
const MOST_TRIALS = 100;
const MOST_PROBED_SCENARIOS = 20;
const PROBING_SECONDS = 3;

export interface Piloted {
  model: Model;
  prepared: unknown;
  code: CodeIdentity;
  options: MeasureChoice & { seed: number; trials: number };
  /** Whether time is no object, and a trial that fails is an error. */
  isThorough: boolean;
}

export interface Findings {
  columns: Columns;
  /** What the run is to go by, if these trials lack it and others may not. */
  awaited?: MeasureChoice;
}

export async function pilot(piloted: Piloted, problems: Problems): Promise<Findings> {
  const { model, prepared, code, options, isThorough } = piloted;
  const scenarios = model.scenarios(prepared);
  const caseOf = (scenario: string, point: number): ((trial: number) => Probe) => {
    const recorder = model.simulation(prepared, scenario, options.seed, point).recorder!;
    return (trial) => ({ recorder, trial, name: trialName(trial, { scenario, point }) });
  };
  const first = caseOf(scenarios[0], 0);
  const start = performance.now();
  const { ran, ...findings } = firstColumns(first, piloted, problems);
  const seconds = (performance.now() - start) / 1000 / ran;
  checkMeasures(first(1).recorder, findings.columns, code, problems);

  const probes = [
    first(1),
    caseOf(scenarios.at(-1)!, (model.points?.(prepared) ?? 1) - 1)(Math.min(2, options.trials)),
    ...scenarios.slice(1, MOST_PROBED_SCENARIOS).map((scenario) => caseOf(scenario, 0)(1)),
  ];
  const affordable = isThorough ? probes : probes.slice(0, Math.floor(PROBING_SECONDS / (2 * seconds)));
  await checkPurity(code, affordable.length < 2 ? [] : affordable, problems);
  if (affordable.length < 2)
    problems.note(
      { file: code.file },
      "A trial takes a while, so none was run twice.",
      "`carecast validate` checks that they repeat.",
    );
  if (isThorough) for (const probe of probes.slice(1)) reportFailure(probe, new Collected(1), problems);
  return findings;
}

/** Gives whether the trial failed. */
function reportFailure({ recorder, trial, name }: Probe, into: Collected, problems: Problems): boolean {
  try {
    into.run(recorder, trial, 0);
    return false;
  } catch (error) {
    if (!(error instanceof TrialFailure)) throw error;
    if (!problems.all.some(({ at, kind }) => kind === "trial" && at.line === error.at.line))
      problems.error(error.at, `${name} fails: ${error.message}`, "Correct the model here.", "trial");
    return true;
  }
}

function firstColumns(
  probeOf: (trial: number) => Probe,
  { code, options, isThorough }: Piloted,
  problems: Problems,
): Findings & { ran: number } {
  // In a run, a failure is told with the others once all have been tried, and the sound trials are kept.
  const failures = isThorough ? problems : new Problems();
  const declared = probeOf(1).recorder.measures;
  const { measure = [...declared.keys()][0], group, year } = options;
  const widths = new Set<number>();
  let columns = NO_COLUMNS;
  let ran = 0;
  let failed = 0;
  for (const trial of range(Math.min(MOST_TRIALS, options.trials), 1)) {
    const collected = new Collected(1);
    ran++;
    if (reportFailure(probeOf(trial), collected, failures)) failed++;
    else {
      columns = columnsWith(columns, collected.found(), { inTurn: true });
      widths.add(collected.recordsOf(0).length).add(columns.width);
    }
    if (hasChoice(columns, { measure, group, year })) return { columns, ran };
    const mayCome = hasChoice(columns, { measure }) ? widths.size > 1 : declared.has(measure);
    if (mayCome && columns.width > 0 && ran >= Math.min(FEW_TRIALS, options.trials))
      return { columns, ran, awaited: { measure: measure ?? columns.series[0].measure, group, year } };
    if (failed === FEW_TRIALS) break;
  }
  if (columns.width > 0) return { columns, ran };
  failures.throwIfErrors();
  throw new InputError({
    at: { file: code.file },
    problem: `The model records nothing${ran > 1 ? ` in its first ${ran} trials` : ""}.`,
    remedy: 'Call record("Cases", year, value) within `trial`. What `trial` returns is not kept.',
  });
}

function hasChoice(columns: Columns, { measure, group, year }: MeasureChoice): boolean {
  return foundIn(columns).some(
    (one) =>
      one.measure === (measure ?? one.measure) &&
      one.group === (group ?? one.group) &&
      (year === undefined || one.years.includes(year)),
  );
}

/** A measure may be rare, so one that is declared and not yet seen is only in doubt. */
function checkMeasures({ measures }: Recorder, { series }: Columns, { file }: CodeIdentity, problems: Problems): void {
  const recorded = [...new Set(series.map(({ measure }) => measure))];
  const undeclared = recorded.filter((name) => !measures.has(name));
  for (const name of [...measures.keys()].filter((one) => !recorded.includes(one)))
    problems.add({
      level: meantName(name, undeclared) ? "warning" : "note",
      at: { file, path: `measures/${name}` },
      problem: "The first trials do not record this measure.",
      remedy: `${suggest(name, undeclared)}If other trials do, all is well.`,
    });
}
