// Every trial's values: by task in PACE-HRH's columns, or by measure in a long table.
import { range, widthOf } from "../models/layout.js";
import type { Series } from "../models/model.js";
import type { WorkforceTrial } from "../models/workforce/engine/result.js";
import { valuesByPeriod } from "../run/measures.js";
import { caseCount } from "../run/record.js";
import type { Run } from "../run/run.js";
import { seriesOf } from "../run/slices.js";
import { explainUnreadTrials } from "../run/trial-file.js";
import type { Study } from "../study/study.js";
import { type Row, type Selection, type Table, unknownMeasure } from "./table.js";

// The columns of PACE-HRH's SaveSuiteResults, in its order.
const TASK_COLUMNS = "Task_ID,Scenario_ID,Trial_num,Run_num,Year,Month,Num_services,Service_time,Health_benefit".split(
  ",",
);
const MEASURE_COLUMNS = "point,scenario,trial,measure,group,year,month,value".split(",");
const ROWS_AT_ONCE = 10_000;

export function trialTable(run: Run, { scenario, point, measure }: Selection): Table {
  const cases = range(caseCount(run.record)).filter((index) => {
    const own = run.caseAt(index);
    return own.scenario === (scenario ?? own.scenario) && own.point === (point ?? own.point);
  });
  const { model } = run.record;
  const hasTasks = model === "study" ? Boolean((run.prepared as Study).workbook) : model === "workforce";
  return hasTasks && measure === undefined
    ? { name: "trials", columns: () => Promise.resolve(TASK_COLUMNS), batches: taskRows(run, cases), missing: "NA" }
    : { name: "trials", columns: () => Promise.resolve(MEASURE_COLUMNS), batches: measureRows(run, cases, measure) };
}

/** A task's months are not stored, so each trial is run again. */
async function* taskRows(run: Run, cases: readonly number[]): AsyncGenerator<Row[]> {
  for (const index of cases) {
    const { scenario, point } = run.caseAt(index);
    const simulation = run.simulation(index);
    for (let trial = 1; trial <= run.record.trials; trial++) {
      const values = new Float64Array(widthOf(simulation.stored));
      const { Years, SeasonalityResults } = simulation.describeTrial(trial, values, {}) as WorkforceTrial;
      const tasks = Object.entries(SeasonalityResults);
      yield range(tasks[0]?.[1].N.length ?? 0).flatMap((at) => {
        const [year, month] = [Years[Math.floor(at / 12)], (at % 12) + 1];
        return tasks.map(([task, { N, Time }]) => [
          task,
          scenario,
          trial,
          point + 1,
          year,
          month,
          N[at],
          Time[at],
          undefined,
        ]);
      });
    }
  }
}

async function* measureRows(run: Run, cases: readonly number[], measure: string | undefined): AsyncGenerator<Row[]> {
  const known = new Set<string>();
  try {
    for (const index of cases) {
      for (const series of seriesOf(run.simulation(index)).filter(({ use }) => use === "summary")) {
        known.add(series.measure);
        if (measure === undefined || measure === series.measure) yield* seriesRows(run, index, series);
      }
    }
  } catch (error) {
    throw explainUnreadTrials(error);
  }
  if (measure !== undefined && !known.has(measure)) throw unknownMeasure(measure, known);
}

async function* seriesRows(run: Run, index: number, series: Series): AsyncGenerator<Row[]> {
  const { scenario, point } = run.caseAt(index);
  const { measure, group, periods } = series;
  for await (const [period, values] of valuesByPeriod(run, index, series)) {
    const { year, month } = periods[period];
    for (let done = 0; done < values.length; done += ROWS_AT_ONCE) {
      const trials = range(Math.min(ROWS_AT_ONCE, values.length - done), done + 1);
      yield trials.map((trial) => [point, scenario, trial, measure, group, year, month, values[trial - 1]]);
    }
  }
}
