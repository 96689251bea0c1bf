import type { CampaignCourse } from "../campaign/trial/course.js";
import type { Course, Shared, Simulation, Starts, TrialReport, Underway } from "../model.js";
import type { Link } from "./basics/link.js";
import type { Rules } from "./rationing/rules.js";
import { type Start, WatchedTrial } from "./watched-trial.js";

/** Runs the rest of a trial, and then the workbook's. If it `describes`, it gives that one's whole result too. */
export type Finish = (
  trial: number,
  watched: WatchedTrial,
  values: Float64Array,
  describes: boolean,
) => { reports: TrialReport[] | undefined; whole: unknown };

/** The campaign's course. Differences in the workbook or the staff part two cases only once those limit the campaign. */
export class LinkedCourse implements Course {
  readonly steps: number;
  readonly describing: Starts = {
    begin: (trial) => this.begin(trial, true),
    restore: (trial, saved) => this.restore(trial, saved, true),
  };
  private readonly shared = new WeakMap<LinkedCourse, Shared>();

  constructor(
    private readonly campaign: CampaignCourse,
    private readonly rules: Rules,
    private readonly finish: Finish,
  ) {
    this.steps = campaign.steps;
  }

  nameOf(step: number): string {
    return this.campaign.nameOf(step);
  }

  workBefore(step: number): number {
    return this.campaign.workBefore(step);
  }

  sharedWith({ course }: Simulation): Shared {
    const other = course as LinkedCourse;
    if (!this.shared.has(other)) this.shared.set(other, this.compare(other));
    return this.shared.get(other)!;
  }

  begin(trial: number, describes = false): Underway {
    return this.watching(trial, describes, (observers) => this.campaign.begin(trial, observers));
  }

  restore(trial: number, saved: Uint8Array, describes = false): Underway {
    return this.watching(trial, describes, (observers) => this.campaign.restore(trial, saved, observers));
  }

  private compare(other: LinkedCourse): Shared {
    const [ours, theirs] = [this.rules, other.rules];
    const agreeIn = (keyOf: (link: Link) => unknown): boolean =>
      JSON.stringify(ours.links.map(keyOf)) === JSON.stringify(theirs.links.map(keyOf));
    if (!agreeIn(({ task, event, intervention }) => [task, event, intervention]) || ours.isInUse !== theirs.isInUse)
      return { steps: 0, obstacle: "The links differ." };
    let shared = this.campaign.sharedWith({ course: other.campaign });
    const limit = (steps: number, isApart: () => boolean, obstacle: string): void => {
      if (steps < shared.steps && isApart()) shared = { steps, obstacle };
    };
    const counted = ours.calendar.stepsBefore();
    limit(
      counted,
      () => !agreeIn(({ contacts }) => contacts),
      "A link's contacts differ, and count from the first year.",
    );
    limit(counted, () => ours.isInUse && !ours.holdsAlike(theirs), "A link stands for other interventions.");
    limit(
      Math.min(ours.firstStep, theirs.firstStep),
      () => !ours.servesAlike(theirs),
      "The staff, the workbook or the rationing differ, and limit the campaign from then on.",
    );
    return shared;
  }

  private watching(trial: number, describes: boolean, start: Start): Underway {
    const watched = new WatchedTrial(this.rules, trial, start);
    let whole: unknown;
    return {
      get step() {
        return watched.campaign.step;
      },
      advance: (toStep, shouldPause) => watched.advance(toStep, shouldPause),
      fork: (simulation) => {
        const { steps, obstacle } = this.sharedWith(simulation);
        if (watched.campaign.step > steps) throw new RangeError(`Only ${steps} steps are shared. ${obstacle}`);
        const other = simulation.course as LinkedCourse;
        return other.watching(trial, describes, (fresh) => watched.campaign.fork({ course: other.campaign }, fresh));
      },
      save: () => watched.campaign.save(),
      finish: (values) => {
        const finished = this.finish(trial, watched, values, describes);
        ({ whole } = finished);
        return finished.reports;
      },
      whole: () => whole,
    };
  }
}
