import type { CsvValue } from "../input/csv-line.js";
import { range } from "../models/layout.js";
import { Stream } from "../random/stream.js";
import { csvPiece } from "../run/format/csv.js";
import type { Joiner } from "../run/joiner.js";
import { focusValues, needOfFocus } from "../run/open/measures.js";
import { ANALYSIS } from "../run/format/record.js";
import type { Run } from "../run/open/run.js";
import { casesAtOnce, spans, type Stage, totalNeed } from "../run/open/stages.js";
import { partlyPaired } from "../stats/comparison.js";
import { sobolIndices } from "../stats/sobol-indices.js";
import { recordedStatistics } from "../stats/statistics.js";
import type { RangeAxis } from "../study/basics/sweep.js";

export const TORNADO_FILE = `${ANALYSIS}tornado.csv`;
export const SOBOL_FILE = `${ANALYSIS}sobol.csv`;

const KEYS = "scenario,measure,group,year,input";
const TORNADO = `${KEYS},input_low,input_high,base,at_low,at_high,swing,swing_low,swing_high`.split(",");
const SOBOL = `${KEYS},first_order,first_order_low,first_order_high,total,total_low,total_high`.split(",");
const MOST_IN_JOB = { axes: 250, trials: 2_000_000 };

/** Without `swing` if one of the ends has no value in any trial. */
interface Bar {
  swing?: number;
  cells: CsvValue[];
}

function keysOf({ record: { focus } }: Run, scenario: string, { path, scales }: RangeAxis): CsvValue[] {
  return [scenario, focus!.measure, focus!.group, focus!.year, scales ? `${path} (scale)` : path];
}

/** Each input at its two ends, with the others as they are. A job is some of the inputs in one scenario. */
export function tornadoStage(run: Run, axes: readonly RangeAxis[]): Stage<Bar[]> {
  const { scenarios, trials } = run.record;
  const parts = spans(axes.length, Math.min(MOST_IN_JOB.axes, MOST_IN_JOB.trials / trials));
  return {
    name: "tornado",
    jobs: () => scenarios.flatMap((_, scenario) => parts.map((part) => [scenario, ...part])),
    needOf: ([, from, to]) => totalNeed([needOfFocus(run)], 1 + 2 * (to - from)),
    async perform([scenario, from, to], folds) {
      const at = (point: number): Promise<Float64Array> => focusValues(run, point * scenarios.length + scenario);
      const base = recordedStatistics(await at(0));
      const barOf = async (position: number): Promise<Bar> => {
        const axis = axes[position];
        const known = [
          ...keysOf(run, scenarios[scenario], axis),
          axis.low,
          axis.high,
          base.n > 0 ? base.mean : undefined,
        ];
        const contrast = partlyPaired(await at(2 * position + 1), await at(2 * position + 2));
        if (!contrast) return { cells: [...known, ...Array.from<undefined>({ length: 5 })] };
        const { baseMean, otherMean, difference } = contrast;
        const { value, low, high } = difference;
        return { swing: Math.abs(value), cells: [...known, baseMean, otherMean, value, low, high] };
      };
      return folds.map(
        "axes",
        range(to - from, from),
        barOf,
        casesAtOnce(run, (needOfFocus(run).values ?? 0) / trials),
      );
    },
  };
}

/** In each scenario, the largest swing comes first. */
export async function writeTornado(run: Run, axes: readonly RangeAxis[], joiner: Joiner): Promise<void> {
  await joiner.collect(tornadoStage(run, axes), [] as Bar[], async (bars, more) => {
    if (bars.push(...more) < axes.length) return;
    const sorted = bars.splice(0).toSorted((a, b) => (b.swing ?? -1) - (a.swing ?? -1));
    await joiner.files.add(
      csvPiece(
        TORNADO_FILE,
        TORNADO,
        sorted.map(({ cells }) => cells),
      ),
    );
  });
}

/** `meansIn` gives the focus's mean at each point of a scenario. */
export async function writeSobol(
  run: Run,
  axes: readonly RangeAxis[],
  meansIn: (scenario: number) => number[],
  { folds, files }: Joiner,
): Promise<void> {
  const { scenarios, seed } = run.record;
  await folds.inTurn("sobol", range(scenarios.length), (scenario) => {
    const outcomes = meansIn(scenario);
    const indices = outcomes.includes(Number.NaN)
      ? undefined
      : sobolIndices(outcomes, axes.length, Stream.fromSeed(seed).named("bootstrap"));
    const rows = axes.map((axis, position) => {
      const both = [indices?.[position].first, indices?.[position].total];
      return [
        ...keysOf(run, scenarios[scenario], axis),
        ...both.flatMap((one) => [one?.estimate, one?.low, one?.high]),
      ];
    });
    return files.add(csvPiece(SOBOL_FILE, SOBOL, rows));
  });
}
