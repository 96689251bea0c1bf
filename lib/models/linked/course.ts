import type { CampaignCourse, Trial } from "../campaign/trial/course.js";
import type { Course, Shared, Simulation, Starts, Underway } from "../model.js";
import type { Demand } from "./demand.js";
import type { Link } from "./basics/link.js";

/** What the workbook's side gives to a linked trial. */
export interface Staffed {
  readonly links: readonly Link[];
  newDemand(): Demand;
  campaignPart(values: Float64Array): Float64Array;
  runWorkforce(trial: number, values: Float64Array, demand: Demand): void;
  /** Runs it too, and gives its whole result. */
  describeWorkforce(trial: number, values: Float64Array, demand: Demand): unknown;
}

/** The campaign's course. The workbook comes in only after the last step, so its differences never part two cases. */
export class LinkedCourse implements Course {
  readonly steps: number;
  readonly describing: Starts = {
    begin: (trial) => this.begin(trial, true),
    restore: (trial, saved) => this.restore(trial, saved, true),
  };

  constructor(
    private readonly campaign: CampaignCourse,
    private readonly staffed: Staffed,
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
    const [ours, theirs] = [this.staffed.links, other.staffed.links];
    const agreeIn = (keyOf: (link: Link) => unknown): boolean =>
      JSON.stringify(ours.map(keyOf)) === JSON.stringify(theirs.map(keyOf));
    if (!agreeIn(({ task, event }) => [task, event])) return { steps: 0, obstacle: "The links differ." };
    const shared = this.campaign.sharedWith({ course: other.campaign });
    if (agreeIn(({ contacts }) => contacts)) return shared;
    const steps = this.staffed.newDemand().stepsUncounted();
    return steps < shared.steps
      ? { steps, obstacle: "A link's contacts differ, and count from the first year." }
      : shared;
  }

  begin(trial: number, describes = false): Underway {
    return this.watching(trial, describes, (demand) => this.campaign.begin(trial, [demand]));
  }

  restore(trial: number, saved: Uint8Array, describes = false): Underway {
    return this.watching(trial, describes, (demand) => this.campaign.restore(trial, saved, [demand]));
  }

  private watching(trial: number, describes: boolean, start: (demand: Demand) => Trial): Underway {
    const { staffed } = this;
    const demand = staffed.newDemand();
    const inner = start(demand);
    let whole: unknown;
    return {
      get step() {
        return inner.step;
      },
      advance: (toStep, shouldPause) => inner.advance(toStep, shouldPause),
      fork: (simulation) => {
        const { steps, obstacle } = this.sharedWith(simulation);
        if (inner.step > steps) throw new RangeError(`Only ${steps} steps are shared. ${obstacle}`);
        const other = simulation.course as LinkedCourse;
        return other.watching(trial, describes, (fresh) => inner.fork({ course: other.campaign }, [fresh]));
      },
      save: () => inner.save(),
      finish(values) {
        const reports = inner.finish(staffed.campaignPart(values));
        if (describes) whole = staffed.describeWorkforce(trial, values, demand);
        else staffed.runWorkforce(trial, values, demand);
        return reports;
      },
      whole: () => whole,
    };
  }
}
