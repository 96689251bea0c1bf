// Whether one recorded run could be another of our trials.
import type { Case, Figures } from "./emod-records.js";

const Z = 4;
/** EMOD writes 32-bit numbers, and sums them as such. */
const ROUNDING = 2e-5;
const CHECKPOINTS = 10;
const FEW_TRIALS = 20;

const IS_FLOW = /^events|\/(New Infections|Number of Events|Newly |Died)/;
const IS_SHARE = /\/(Infected$|Prevalence|(Susceptible|Exposed|Infectious|Recovered|Waning) Population)/;

const isClose = (a: number, b: number) => Math.abs(a - b) <= ROUNDING * Math.abs(b) + 1e-9;
const timesOf = (figures: Figures, name: string) => [...(figures.get(name)?.keys() ?? [])];

/**
 * How far the record may lie from the mean: 4 standard deviations, widened to Student's t for the number of trials.
 * Small counts move in whole people, and a few trials can hide their spread, so there it is at least that of counting.
 */
function allowance(values: number[], mean: number, person: number) {
  const n = values.length;
  const sd = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (n - 1));
  const t = Z * (1 + (Z * Z + 1) / (4 * (n - 1)));
  const least = n < FEW_TRIALS ? Math.max(person, Math.sqrt(Math.abs(mean) * person)) : person;
  return Math.max(t * sd, Z * least) * Math.sqrt(1 + 1 / n);
}

function compare(name: string, runs: Figures[], personAt: (time: number) => number): string[] {
  const times = [...new Set(runs.flatMap((run) => timesOf(run, name)))].toSorted((a, b) => a - b);
  const series = runs.map((run) => times.map((time) => run.get(name)?.get(time) ?? 0));
  const [theirs, ...ours] = series;
  if (ours.every((values) => values.join() === ours[0].join())) {
    const at = theirs.findIndex((value, index) => !isClose(ours[0][index], value));
    return at < 0 ? [] : [`${name} at ${times[at]}: always ${ours[0][at]}, not ${theirs[at]}`];
  }
  const [theirTimes, ...ourTimes] = runs.map((run) => timesOf(run, name).join());
  if (name.startsWith("events") && new Set(ourTimes).size === 1 && theirTimes !== ourTimes[0])
    return [`${name}: always at ${ourTimes[0]}, not ${theirTimes}`];
  // This is the logarithm of a channel that is compared already.
  if (name === "chart/Log Prevalence") return [];

  // One step's events are too few to be normal, so flows are compared as running totals.
  if (IS_FLOW.test(name))
    for (const values of series) for (let index = 1; index < times.length; index++) values[index] += values[index - 1];
  const stride = Math.ceil(times.length / CHECKPOINTS);
  return times.flatMap((time, index) => {
    if ((times.length - 1 - index) % stride !== 0) return [];
    const values = ours.map((trial) => trial[index]);
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    const allowed = allowance(values, mean, personAt(time));
    return Math.abs(theirs[index] - mean) <= allowed
      ? []
      : [`${name} at ${time}: ${mean.toPrecision(5)} ± ${allowed.toPrecision(2)}, not ${theirs[index]}`];
  });
}

/** What is the same in all trials must match exactly. The rest must lie within their spread. */
export function disagreements({ record, simulation }: Case, trials: Figures[], leftOut: RegExp): string[] {
  const { weight } = simulation.plan.settings;
  const names = new Set([record, ...trials].flatMap((figures) => [...figures.keys()]));
  const population = record.get("chart/Statistical Population")!;
  return [...names]
    .filter((name) => !leftOut.test(name))
    .flatMap((name) =>
      compare(name, [record, ...trials], (time) =>
        name.startsWith("chart") && IS_SHARE.test(name) ? weight / population.get(time)! : weight,
      ),
    );
}
