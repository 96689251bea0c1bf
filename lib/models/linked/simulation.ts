import type { CampaignView } from "../campaign/files/options.js";
import { type ReportKind, reportIn } from "../campaign/output/reports.js";
import { CampaignSimulation } from "../campaign/simulation.js";
import { widthOf } from "../layout.js";
import type { Series, Simulation, TrialReport } from "../model.js";
import { WorkforceSimulation } from "../workforce/engine/simulation.js";
import type { WorkforceView } from "../workforce/basics/options.js";
import { extrasOf } from "../workforce/input/inputs.js";
import { Calendar } from "./basics/calendar.js";
import { LinkedCourse } from "./course.js";
import type { LinkedInputs } from "./inputs.js";
import { Rules } from "./rationing/rules.js";
import { WatchedTrial } from "./watched-trial.js";

/** Trial n runs the campaign's trial n, and then the workbook's with the contacts that came of it. */
export class LinkedSimulation implements Simulation {
  readonly stored: readonly Series[];
  readonly derivations: Simulation["derivations"];
  readonly headline: Simulation["headline"];
  readonly footprint: Simulation["footprint"];
  readonly runReporting: Simulation["runReporting"];
  readonly course: LinkedCourse;
  readonly rules: Rules;
  readonly campaign: CampaignSimulation;
  private readonly workforce: WorkforceSimulation;

  constructor(inputs: LinkedInputs, scenario: string, seed: number) {
    const { links = [], rationing, posts = [] } = inputs;
    const { years } = inputs.workbook!.settings;
    const linkedTasks = new Map(
      links.map(({ task }) => [task, { replaces: links.some((link) => link.task === task && link.replaces) }]),
    );
    const extras = { ...extrasOf(inputs), isMonthly: true, linkedTasks };
    const workforce = (this.workforce = new WorkforceSimulation(inputs.workbook!, scenario, seed, extras));
    const { plan, stored, footprint } = (this.campaign = new CampaignSimulation({ ...inputs.campaign!, years }, seed));
    const rules = (this.rules = new Rules(links, rationing, plan, new Calendar(plan.clock, ...years), {
      workforce,
      posts,
    }));
    this.stored = [...workforce.stored, ...stored, ...(rules.measures?.layout.series ?? [])];
    this.derivations = workforce.derivations;
    this.headline = workforce.headline;
    // Until staff first run short, a copy of the trial is kept to go back to.
    this.footprint = footprint && rules.canRunShort ? { ...footprint, bytes: 2 * footprint.bytes } : footprint;
    this.course = new LinkedCourse(this.campaign.course, rules, (trial, watched, values, describes) => {
      const reports = this.finishCampaign(watched, values);
      const { perPerson } = watched.demand;
      if (describes) return { reports, whole: workforce.describeTrial(trial, values, {}, perPerson) };
      workforce.runTrial(trial, values, perPerson);
      return { reports, whole: undefined };
    });
    if (this.campaign.runReporting) this.runReporting = (trial, values) => this.course.begin(trial).finish(values)!;
  }

  runTrial(trial: number, values: Float64Array): void {
    const watched = this.begin(trial);
    this.finishCampaign(watched, values);
    this.workforce.runTrial(trial, values, watched.demand.perPerson);
  }

  /** The workforce result, unless one of the campaign's reports is asked for. */
  describeTrial(trial: number, values: Float64Array, view: WorkforceView & CampaignView): unknown {
    const asked = reportIn(view);
    if (asked)
      return this.campaign.reportAsText(asked, (kind) => this.finishCampaign(this.begin(trial, [kind]), values)!);
    const watched = this.begin(trial);
    this.finishCampaign(watched, values);
    return this.workforce.describeTrial(trial, values, view, watched.demand.perPerson);
  }

  tables: Simulation["tables"] = (statisticsOf) => this.workforce.tables(statisticsOf);

  private begin(trial: number, kinds: readonly ReportKind[] = []): WatchedTrial {
    return new WatchedTrial(this.rules, trial, (observers) => this.campaign.course.begin(trial, observers, kinds));
  }

  private finishCampaign(watched: WatchedTrial, values: Float64Array): TrialReport[] | undefined {
    watched.advance(Infinity);
    const own = values.subarray(widthOf(this.workforce.stored));
    this.rules.measures?.fill(own.subarray(widthOf(this.campaign.stored)), watched.clinic!.time.book);
    return watched.campaign.finish(own);
  }
}
