import { withColumns } from "../../kernels/columns.js";
import { statisticsOf } from "../../stats/statistics.js";
import type { People, Reported, Reporter } from "../kit/reporter.js";
import { widthOf } from "../layout.js";
import type { RateName } from "./engine/projection.js";
import { WorkforceSimulation } from "./engine/simulation.js";
import { factsOf } from "./facts.js";
import type { WorkforceInputs } from "./input/inputs.js";

const MOST_RATE_TRIALS = 200;

export const reporter: Reporter<WorkforceInputs> = {
  facts: ({ inputs, base }) => factsOf(inputs.workbook!, base),
  people,
};

function people({ inputs, base, seed, trials }: Reported<WorkforceInputs>): People {
  // The population does not depend on linked tasks, so the workbook is run alone.
  const settings = { ...inputs.workbook!.settings, perAge: undefined };
  const simulation = new WorkforceSimulation({ ...inputs.workbook!, settings }, base, seed);
  const trial = simulation.describeTrial(1, new Float64Array(widthOf(simulation.stored)), {});
  const years = trial.Years.filter((year) => year <= settings.years[1]);
  const byAge = years.map((year) => {
    const { Female, Male } = trial.Population[year];
    return { year, female: Female, male: Male };
  });

  const rateTrials = Math.min(MOST_RATE_TRIALS, trials);
  const periods = years.map((year) => ({ year }));
  const rates = withColumns(() => {
    const drawn = simulation.projection.drawRates({ firstTrial: 1, count: rateTrials });
    return Object.entries(trial.PopulationRates).flatMap(([measure, { prt }]) =>
      prt.flatMap(({ BandStart, BandEnd, InitValue }, band) => {
        if (!InitValue) return [];
        const group = BandStart === BandEnd ? `Age ${BandStart}` : `Ages ${BandStart}–${BandEnd}`;
        const columns = years.map((_, year) => statisticsOf(drawn[measure as RateName][band].view(year).slice()));
        return { series: { measure, group, periods }, columns };
      }),
    );
  });
  return { byAge, rates, rateTrials };
}
