// A simulation that records its measures, as one with columns.
import { TrialFailure } from "../../code/code.js";
import { InputError } from "../../base/errors.js";
import { ALL } from "../../models/layout.js";
import type { Simulation } from "../../models/model.js";
import type { Columns } from "../format/record.js";
import { Collected } from "./collected.js";
import { seriesIn } from "./columns.js";

export function laidOut(simulation: Simulation, columns: Columns): Simulation {
  const recorder = simulation.recorder!;
  const stored = seriesIn(columns);
  const main = [...recorder.measures.keys()].find((name) => stored.some(({ measure }) => measure === name));
  const groups = stored.filter(({ measure }) => measure === (main ?? stored[0].measure));
  const series = groups.find(({ group }) => group === ALL) ?? groups[0];
  const title = recorder.measures.get(series.measure)?.title ?? series.measure;

  const run = (trial: number, values: Float64Array): Collected => {
    const collected = new Collected(1);
    collected.run(recorder, trial, 0);
    collected.layOut(columns, recorder, (index) => values.subarray(index, index + 1));
    return collected;
  };
  return {
    ...simulation,
    stored,
    headline: { title: series.group === ALL ? title : `${title} (${series.group})`, series },
    runTrial(trial, values) {
      try {
        run(trial, values);
      } catch (error) {
        if (!(error instanceof TrialFailure)) throw error;
        values.fill(Number.NaN);
      }
    },
    describeTrial(trial, values) {
      try {
        return { trial, records: run(trial, values).recordsOf(0) };
      } catch (error) {
        if (!(error instanceof TrialFailure)) throw error;
        const problem = `Trial ${trial} fails: ${error.message}`;
        throw new InputError({ at: error.at, problem, remedy: "Correct the model, and start a new run." });
      }
    },
  };
}
