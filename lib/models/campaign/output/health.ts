// A trial's DALYs. It counts without weights and weighs only at its end, so scenarios that differ in them share it all.
import type { Place } from "../../../base/errors.js";
import type { Problems } from "../../../input/problems.js";
import { DALYS, DEATHS_BY_LIFE_LOST, YLD, YLL } from "../../health-measures.js";
import { ALL } from "../../layout.js";
import { DAYS_IN_YEAR } from "../basics/clock.js";
import { EVENT } from "../basics/event-names.js";
import { hivOf } from "../diseases/hiv.js";
import { conventionOf, type Health, lifeExpectancyOf, lifeTableOf, OLDEST, weightsOf } from "../files/health.js";
import { type CampaignFiles, settingsIn } from "../files/prepared.js";
import type { Plan } from "../plan/plan.js";
import type { State } from "../state/state.js";
import type { Observer, World } from "../world/world.js";
import { ageEdgesOf, byAge } from "./age-strata.js";
import { STANDARD_BANDS } from "./age-table.js";
import {
  addDeath,
  analyzerYearOf,
  deathsByRow,
  type ReportedTime,
  spreadBurden,
  yearsWithDisability,
} from "./burden.js";
import { ageScheduleOf } from "./by-age.js";
import { STATE_KEYS } from "./person-years.js";
import { sixDigits } from "./text.js";
import { yearsOf } from "./years.js";

/** By measure and group, and then by reported year. */
type Columns = Map<string, Float64Array>;

export interface HealthMeasures {
  /** The last step that the reported years need, if it may come after them. */
  lastStep?: number;
  /** The groups of DEATHS_BY_LIFE_LOST. */
  livesLost: string[];
  /** `addTo` is given the trial's person-years. */
  watch(): { observer: Observer; addTo(columns: Columns): void };
}

export function healthMeasuresOf(plan: Plan, years: readonly number[], health?: Health): HealthMeasures {
  return (conventionOf(health) === "GBD" ? stacked : spread)(plan, years, health);
}

function addBurden(columns: Columns, burden: readonly { yld: number; yll: number }[]): void {
  columns.set(
    `${YLD}/${ALL}`,
    Float64Array.from(burden, ({ yld }) => yld),
  );
  columns.set(
    `${YLL}/${ALL}`,
    Float64Array.from(burden, ({ yll }) => yll),
  );
  columns.set(
    `${DALYS}/${ALL}`,
    Float64Array.from(burden, ({ yld, yll }) => yld + yll),
  );
}

/** GBD's convention. */
function stacked({ settings }: Plan, years: readonly number[], health?: Health): HealthMeasures {
  const [table, weights] = [lifeTableOf(health), weightsOf("GBD", health)];
  const livesLost = [...new Set(table.map(([, left]) => String(left)))];
  const watch: HealthMeasures["watch"] = () => {
    const kept = { deaths: years.map(() => new Float64Array(OLDEST + 1)) };
    const observer: Observer = {
      events: [EVENT.DiseaseDeaths],
      keepIn: (state, name) => void state.keep(name, kept),
      onEvent(world, _, person) {
        const period = years.indexOf(Math.floor(world.year));
        if (period >= 0) addDeath(kept.deaths[period], world.age(person) / DAYS_IN_YEAR);
      },
    };
    const addTo = (columns: Columns): void => {
      for (const left of livesLost) columns.set(`${DEATHS_BY_LIFE_LOST}/${left}`, new Float64Array(years.length));
      const burden = kept.deaths.map((deaths, period) => {
        let yll = 0;
        deathsByRow(deaths, table).forEach((count, row) => {
          const [, left] = table[row];
          columns.get(`${DEATHS_BY_LIFE_LOST}/${left}`)![period] += count * settings.weight;
          yll += count * settings.weight * left;
        });
        const personYears = STATE_KEYS.map((key) => columns.get(key)?.[period] ?? 0);
        return { yld: yearsWithDisability(personYears, weights), yll };
      });
      addBurden(columns, burden);
    };
    return { observer, addTo };
  };
  return { livesLost, watch };
}

/** By the step that writes them, the year that the by-age report's rows count towards. */
function analyzerYears(plan: Plan): Map<number, number> {
  return new Map(Array.from(ageScheduleOf(plan).steps, (step) => [step, analyzerYearOf(printedYear(plan, step))]));
}

function printedYear({ clock }: Plan, step: number): number {
  return Number(sixDigits(clock.years[step]));
}

function agesOf(plan: Plan): readonly number[] {
  const edges = ageEdgesOf(plan);
  return edges.length > 0 ? edges : STANDARD_BANDS;
}

/** EMODAnalyzeR's convention, which goes by the by-age report, whether or not that is written. */
function spread(plan: Plan, years: readonly number[], health?: Health): HealthMeasures {
  const [ages, weights] = [agesOf(plan), weightsOf("EMODAnalyzeR", health)];
  const [schedule, bins] = [ageScheduleOf(plan), byAge(ages, plan.clock)];
  const watch: HealthMeasures["watch"] = () => {
    const observer = new ReportedTimes(plan, schedule, bins);
    const addTo = (columns: Columns): void => {
      const burden = years.map((year) => spreadBurden(year, observer.times, ages, weights, lifeExpectancyOf(health)));
      addBurden(columns, burden);
    };
    return { observer, addTo };
  };
  const lastStep = [...analyzerYears(plan)].findLast(([, year]) => year <= years.at(-1)!)?.[0];
  return { lastStep, livesLost: [], watch };
}

/** The little that the convention needs of the by-age report, which costs far less than the report. */
class ReportedTimes implements Observer {
  readonly events = [EVENT.DiseaseDeaths];
  readonly times: ReportedTime[] = [];
  private readonly deaths: number[];

  constructor(
    private readonly plan: Plan,
    private readonly schedule: ReturnType<typeof ageScheduleOf>,
    private readonly bins: ReturnType<typeof byAge>,
  ) {
    this.deaths = bins.values.map(() => 0);
  }

  keepIn(state: State, name: string): void {
    state.keepFields(name, this, ["times", "deaths"]);
  }

  onEvent(world: World, _: number, person: number): void {
    const bin = this.bins.indexOf(world, person);
    if (bin >= 0 && world.step >= this.schedule.firstStep) this.deaths[bin] += world.weight;
  }

  onSample(world: World): void {
    if (!this.schedule.steps.has(world.step)) return;
    const infected = world.infectedPeople().filter((person) => this.bins.indexOf(world, person) >= 0);
    const onArt = infected.filter((person) => hivOf(world).isOnArt(person));
    this.times.push({
      year: printedYear(this.plan, world.step),
      infected: infected.length * world.weight,
      onArt: onArt.length * world.weight,
      deaths: [...this.deaths],
    });
    this.deaths.fill(0);
  }
}

export function checkHealth(files: CampaignFiles, plan: Plan, problems: Problems): void {
  const { health } = files;
  const placeOf = (key: string): Place => settingsIn(files.config).child(key).at;
  if (health && plan.settings.Simulation_Type !== "HIV_SIM")
    return problems.error(
      placeOf("Simulation_Type"),
      `DALYs are counted only in an HIV_SIM, and this is a ${plan.settings.Simulation_Type}.`,
      "Remove `health`, and any PATH that begins with it.",
    );
  if (conventionOf(health) === "GBD") return;
  const { reported, leftOut } = yearsOf(plan.clock, files.years);
  const covered = new Set(analyzerYears(plan).values());
  const lacking = reported.filter((year) => !leftOut.includes(year) && !covered.has(year));
  if (lacking.length > 0)
    problems.warning(
      placeOf("Report_HIV_ByAgeAndGender_Start_Year"),
      `EMODAnalyzeR's DALYs go by the by-age report, which has no rows for ${lacking.length > 1 ? `${lacking.length} years from ${lacking[0]} to ${lacking.at(-1)}` : lacking[0]}. YLD is 0 there.`,
      "Change the report's Start_Year, Stop_Year or Report_HIV_Period, or give other years.",
    );
  const [youngest] = agesOf(plan);
  if (youngest > 0)
    problems.warning(
      placeOf("Report_HIV_ByAgeAndGender_Collect_Age_Bins_Data"),
      `EMODAnalyzeR's DALYs go by the by-age report, which leaves out everyone under ${youngest}.`,
      "Begin its age bins at 0 to count them.",
    );
}
