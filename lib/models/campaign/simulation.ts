import { InputError } from "../../base/errors.js";
import type { Series, Simulation, TrialReport } from "../model.js";
import type { CampaignView } from "./files/options.js";
import { ChartKeeper, type InsetChart } from "./output/inset-chart.js";
import { type ReportKind, reportIn } from "./output/reports.js";
import { MOST_CHARACTERS } from "./output/text.js";
import type { Plan } from "./plan/plan.js";
import type { CampaignFiles } from "./files/prepared.js";
import { BUILT_IN_EVENTS, EVENT } from "./basics/event-names.js";
import { CampaignCourse } from "./trial/course.js";
import type { Observer } from "./world/world.js";
import { footprintOf } from "./trial/footprint.js";

export class CampaignSimulation implements Simulation {
  readonly plan: Plan;
  readonly stored: readonly Series[];
  readonly derivations = [];
  readonly headline: Simulation["headline"];
  readonly footprint: Simulation["footprint"];
  readonly runReporting?: (trial: number, values: Float64Array, observers?: readonly Observer[]) => TrialReport[];
  readonly course: CampaignCourse;

  constructor(files: CampaignFiles, seed: number) {
    const { plan, yearly, kinds } = (this.course = new CampaignCourse(files, seed));
    this.plan = plan;
    this.stored = yearly.layout.series;
    this.headline = headlineOf(plan, this.stored);
    if (kinds.length > 0)
      this.runReporting = (trial, values, observers) => this.course.begin(trial, observers).finish(values)!;
    this.footprint = footprintOf(files, plan, kinds);
  }

  runTrial(trial: number, values: Float64Array, observers: readonly Observer[] = []): void {
    this.course.begin(trial, observers, []).finish(values);
  }

  /** EMOD's InsetChart, or one of its CSV reports as text. */
  describeTrial(trial: number, values: Float64Array, view: CampaignView): InsetChart | string {
    const asked = reportIn(view);
    if (asked) return this.reportAsText(asked, (kind) => this.course.begin(trial, [], [kind]).finish(values)!);
    const keeper = new ChartKeeper(this.plan);
    this.runTrial(trial, values, [keeper]);
    return keeper.chart();
  }

  /** `run` runs a trial that writes the report. */
  reportAsText([name, kind]: [string, ReportKind], run: (kind: ReportKind) => TrialReport[]): string {
    const { types } = kind;
    if (!types.includes(this.plan.settings.Simulation_Type)) {
      throw new InputError({
        at: { option: `--${name}` },
        problem: `This report needs an ${types.join(" or ")}.`,
        remedy: "Leave the option out.",
      });
    }
    const [header, ...rows] = run(kind)[0].pieces;
    if (rows.reduce((length, piece) => length + piece.length, 0) > MOST_CHARACTERS) {
      throw new InputError({
        at: { option: `--${name}` },
        problem: `This report comes to more than ${MOST_CHARACTERS / 1e6} MB.`,
        remedy: `Run again with --reports ${name}, which writes it to a file.`,
      });
    }
    // Programs pick these columns by name, without the space that EMOD puts before some.
    return [header.replaceAll(/(,"?) /g, "$1"), ...rows].join("");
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
