import { DAYS_IN_YEAR } from "../campaign/basics/clock.js";
import type { Trial } from "../campaign/trial/course.js";
import type { Observer } from "../campaign/world/world.js";
import { Demand } from "./demand.js";
import { Clinic } from "./rationing/clinic.js";
import type { Rules } from "./rationing/rules.js";

/** A copy costs a small part of a year's work, and going back to one costs the years since it was made. */
const YEARS_BETWEEN_MARKS = 3;

export type Start = (observers: readonly Observer[]) => Trial;

/** A campaign's trial, with those who count and ration its linked care. */
export class WatchedTrial {
  campaign!: Trial;
  demand!: Demand;
  clinic: Clinic | undefined;
  /** Only a cache: the step in which people begin to queue does not depend on it. */
  private mark: { step: number; start: Start } | undefined;

  constructor(
    private readonly rules: Rules,
    private readonly number: number,
    start: Start,
    /** Makes any further observers, afresh each time that the trial is built. */
    private readonly others: () => Observer[] = () => [],
  ) {
    this.begin(start);
  }

  advance(toStep: number, shouldPause?: () => boolean): void {
    if (!this.clinic) return this.campaign.advance(toStep, shouldPause);
    const end = Math.min(toStep, this.rules.plan.clock.steps);
    while (this.campaign.step < end) {
      this.runStep(this.clinic);
      if (this.campaign.step < end && shouldPause?.()) return;
    }
  }

  private runStep(clinic: Clinic): void {
    const { campaign, rules } = this;
    const { step } = campaign;
    const mayRunShort = rules.canRunShort && step >= rules.firstStep && step < clinic.queuesFrom;
    const isStale = !this.mark || (step - this.mark.step) * rules.plan.clock.dt >= YEARS_BETWEEN_MARKS * DAYS_IN_YEAR;
    if (mayRunShort && isStale) this.mark = { step, start: campaign.mark() };
    campaign.advance(step + 1);
    if (!clinic.hasRunShort) return;
    this.begin(this.mark!.start);
    this.mark = undefined;
    this.clinic!.queuesFrom = step;
    this.campaign.advance(step + 1);
  }

  private begin(start: Start): void {
    const { rules } = this;
    const clinic = (this.clinic = rules.isInUse ? new Clinic(rules, this.number) : undefined);
    this.demand = new Demand(rules.links, rules.plan, rules.calendar, clinic);
    // The clinic ends a step after the contacts that are not rationed have been counted.
    this.campaign = start([this.demand, ...(clinic ? [clinic] : []), ...this.others()]);
  }
}
