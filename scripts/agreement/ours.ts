import { withRun } from "../../lib/api/places.js";
import { run, type RunOptions } from "../../lib/index.js";
import { ALL } from "../../lib/models/layout.js";
import { findMeasure, valuesByPeriod } from "../../lib/run/open/measures.js";
import { Run } from "../../lib/run/open/run.js";
import { CHANNELS, type Figures, figuresOf, inYear, type Period } from "./figures.js";

/** What both engines are to run. */
export interface Subject {
  project: string;
  scenario?: string;
  set: NonNullable<RunOptions["set"]>;
  periods: Period[];
}

/** Runs Carecast into the folder `out`, and gives each trial's figures. */
export async function runOurs(
  { project, scenario, set, periods }: Subject,
  options: Pick<RunOptions, "out" | "trials" | "seed" | "workers">,
): Promise<Figures[]> {
  const { location, record } = await run(project, { ...options, set, scenarios: scenario ? [scenario] : undefined });
  return withRun(location, {}, async ({ store }) => {
    const opened = await Run.open(store);
    const trials = Array.from({ length: record.trials }, () =>
      Object.fromEntries(CHANNELS.map((channel) => [channel, new Map<number, number>()])),
    );
    for (const measure of CHANNELS) {
      const { series } = findMeasure(opened.simulation(0), { measure, group: ALL });
      for await (const [period, values] of valuesByPeriod(opened, 0, series))
        values.forEach((value, trial) => trials[trial][measure].set(series.periods[period].year, value));
    }
    return trials.map((channels) => figuresOf((channel, year) => inYear(channels[channel], year), periods));
  });
}
