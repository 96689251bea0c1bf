import { InputError } from "../../errors.js";
import { exp } from "../../random/portable-math.js";
import { Stream } from "../../random/stream.js";
import type { Series, Simulation, TrialView } from "../model.js";
import { ageReportOf } from "./output/by-age.js";
import { EventRecorder } from "./output/event-recorder.js";
import { type InsetChart, insetChartOf } from "./output/inset-chart.js";
import { YearlyMeasures } from "./output/yearly.js";
import { type Plan, soundPlanOf } from "./plan.js";
import type { CampaignFiles } from "./prepared.js";
import { DAYS_IN_YEAR } from "./world/clock.js";
import { BUILT_IN_EVENTS, EVENT } from "./world/event-names.js";
import { type Observer, World } from "./world/world.js";

// Rounded up from the Zambia model, whose population grows by about 3 % a year.
const ROUGHLY = { growthPerYear: 0.03, bytesPerPerson: 700, secondsPerPersonStep: 3e-8, secondsPerPersonYear: 3e-6 };

export class CampaignSimulation implements Simulation {
  readonly plan: Plan;
  readonly stored: readonly Series[];
  readonly derivations = [];
  readonly headline: Simulation["headline"];
  readonly footprint: Simulation["footprint"];
  private readonly yearly: YearlyMeasures;
  private readonly streams: { root: Stream; decisions: Stream[] };

  constructor(files: CampaignFiles, seed: number) {
    const plan = (this.plan = soundPlanOf(files));
    const root = Stream.fromSeed(seed).named("campaign");
    this.streams = { root, decisions: plan.decisions.names.map((name) => root.named(`decision/${name}`)) };
    this.yearly = new YearlyMeasures(plan, files.years);
    this.stored = this.yearly.layout.series;
    this.headline = headlineOf(plan, this.stored);

    const years = (plan.clock.steps * plan.clock.dt) / DAYS_IN_YEAR;
    const growth = plan.settings.hasBirths && !files.isBare ? ROUGHLY.growthPerYear * Math.min(100, years) : 1e-9;
    const averagePeople = (plan.initialPeople * (exp(growth) - 1)) / growth;
    this.footprint = {
      bytes: plan.initialPeople * exp(growth) * ROUGHLY.bytesPerPerson,
      seconds: averagePeople * (plan.clock.steps * ROUGHLY.secondsPerPersonStep + years * ROUGHLY.secondsPerPersonYear),
    };
  }

  runTrial(trial: number, values: Float64Array, observers: readonly Observer[] = []): void {
    const world = new World(this.plan, this.streams, trial, [...this.yearly.observers(values), ...observers]);
    world.run(observers.length > 0 ? this.plan.clock.steps : this.yearly.lastStep + 1);
  }

  /** EMOD's InsetChart, or one of its CSV reports as text. */
  describeTrial(trial: number, values: Float64Array, view: TrialView): InsetChart | string {
    if (view.events) {
      const recorder = new EventRecorder(this.plan);
      this.runTrial(trial, values, [recorder]);
      return recorder.text;
    }
    if (view.byAge) {
      if (this.plan.settings.Simulation_Type !== "HIV_SIM") {
        throw new InputError({
          at: { option: "--by-age" },
          problem: "This report needs an HIV_SIM.",
          remedy: "Leave the option out.",
        });
      }
      const { lines, observer } = ageReportOf(this.plan);
      this.runTrial(trial, values, [observer]);
      return lines.join("");
    }
    const { chart, observer } = insetChartOf(this.plan);
    this.runTrial(trial, values, [observer]);
    return chart;
  }

  tables(): [] {
    return [];
  }
}

/** The epidemic if there is one. Otherwise what the campaign tracks, or the first of its own events. */
function headlineOf({ settings, events, canInfect, counted }: Plan, stored: readonly Series[]): Simulation["headline"] {
  const find = (measure: string, group?: string): Series | undefined =>
    stored.find((series) => series.measure === measure && (group ?? series.group) === series.group);
  if (canInfect && settings.Simulation_Type === "HIV_SIM")
    return { title: "HIV prevalence at ages 15 to 49", series: find("Prevalence")!, isShare: true };
  if (canInfect) return { title: "New infections", series: find("New Infections")! };
  const tracked = find("TrackedCoverage");
  if (tracked) return { title: `Coverage of ${tracked.group} among its target group`, series: tracked, isShare: true };
  const own = [...events.raised].findLast((event) => event >= BUILT_IN_EVENTS.length && counted.includes(event));
  const covered = own === undefined ? find("Coverage") : undefined;
  if (covered) return { title: `Coverage of ${covered.group}`, series: covered, isShare: true };
  const name = events.shownName(own ?? EVENT.Births);
  return { title: `${name} events`, series: find("Events", name)! };
}
