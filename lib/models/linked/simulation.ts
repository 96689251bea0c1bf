import type { CampaignView } from "../campaign/files/options.js";
import { reportIn } from "../campaign/output/reports.js";
import type { CampaignFiles } from "../campaign/files/prepared.js";
import { CampaignSimulation } from "../campaign/simulation.js";
import { widthOf } from "../layout.js";
import type { Series, Simulation } from "../model.js";
import type { Extras } from "../workforce/engine/extras.js";
import { WorkforceSimulation } from "../workforce/engine/simulation.js";
import type { WorkforceView } from "../workforce/basics/options.js";
import type { Workbook } from "../workforce/basics/workbook.js";
import { LinkedCourse } from "./course.js";
import { Demand } from "./demand.js";
import type { Link } from "./basics/link.js";

/** Trial n runs the campaign's trial n, and then the workbook's with the contacts that came of it. */
export class LinkedSimulation implements Simulation {
  readonly stored: readonly Series[];
  readonly derivations: Simulation["derivations"];
  readonly headline: Simulation["headline"];
  readonly footprint: Simulation["footprint"];
  readonly runReporting: Simulation["runReporting"];
  readonly course: LinkedCourse;
  private readonly campaign: CampaignSimulation;
  private readonly workforce: WorkforceSimulation;

  constructor(
    workbook: Workbook,
    scenario: string,
    files: CampaignFiles,
    private readonly links: readonly Link[],
    seed: number,
    extras: Extras = {},
  ) {
    const linkedTasks = new Map(
      links.map(({ task }) => [task, { replaces: links.some((link) => link.task === task && link.replaces) }]),
    );
    this.workforce = new WorkforceSimulation(workbook, scenario, seed, { ...extras, isMonthly: true, linkedTasks });
    this.campaign = new CampaignSimulation({ ...files, years: workbook.settings.years }, seed);
    this.stored = [...this.workforce.stored, ...this.campaign.stored];
    this.derivations = this.workforce.derivations;
    this.headline = this.workforce.headline;
    this.footprint = this.campaign.footprint;
    this.course = new LinkedCourse(this.campaign.course, {
      links,
      newDemand: () => this.newDemand(),
      campaignPart: (values) => this.campaignPart(values),
      runWorkforce: (trial, values, { perPerson }) => this.workforce.runTrial(trial, values, perPerson),
      describeWorkforce: (trial, values, { perPerson }) => this.workforce.describeTrial(trial, values, {}, perPerson),
    });
    if (this.campaign.runReporting) this.runReporting = (trial, values) => this.course.begin(trial).finish(values)!;
  }

  runTrial(trial: number, values: Float64Array): void {
    this.workforce.runTrial(trial, values, this.runCampaign(trial, values));
  }

  /** The workforce result, unless one of the campaign's reports is asked for. */
  describeTrial(trial: number, values: Float64Array, view: WorkforceView & CampaignView): unknown {
    if (reportIn(view)) return this.campaign.describeTrial(trial, this.campaignPart(values), view);
    return this.workforce.describeTrial(trial, values, view, this.runCampaign(trial, values));
  }

  tables: Simulation["tables"] = (statisticsOf) => this.workforce.tables(statisticsOf);

  private runCampaign(trial: number, values: Float64Array): Demand["perPerson"] {
    const demand = this.newDemand();
    this.campaign.runTrial(trial, this.campaignPart(values), [demand]);
    return demand.perPerson;
  }

  private newDemand(): Demand {
    const [first, last] = this.workforce.workbook.settings.years;
    return new Demand(this.links, this.campaign.plan, first, 12 * (last - first + 1));
  }

  private campaignPart(values: Float64Array): Float64Array {
    return values.subarray(widthOf(this.workforce.stored));
  }
}
