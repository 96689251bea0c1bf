import { Problems } from "../../../input/problems.js";
import { Stream } from "../../../random/stream.js";
import { VERSION } from "../../../base/version.js";
import type { Course, Shared, Simulation, Starts, TrialReport, Underway } from "../../model.js";
import type { CampaignFiles } from "../files/prepared.js";
import { ChartKeeper, type InsetChart } from "../output/inset-chart.js";
import { type ReportKind, REPORTS } from "../output/reports.js";
import type { Reporter } from "../output/text.js";
import { YearlyMeasures } from "../output/yearly.js";
import { type Plan, soundPlanOf } from "../plan/plan.js";
import { type Snapshot, State } from "../state/state.js";
import { type Observer, World } from "../world/world.js";
import { bytesOf, snapshotIn } from "./saving.js";
import { type Case, renumberingOf, sharedBy } from "./sharing.js";
import { exp } from "../../../random/portable-math.js";
import { growthOf } from "./footprint.js";

/** A campaign made ready for a seed, whose trials can be stopped between steps. */
export class CampaignCourse implements Course, Case {
  readonly plan: Plan;
  readonly yearly: YearlyMeasures;
  /** The reports that every trial writes. */
  readonly kinds: readonly ReportKind[];
  readonly steps: number;
  readonly describing: Starts = {
    begin: (trial) => this.begin(trial, [new ChartKeeper(this.plan)]),
    restore: (trial, saved) => this.restore(trial, saved, [new ChartKeeper(this.plan)]),
  };
  private readonly shared = new WeakMap<CampaignCourse, Shared>();
  private named: { root: Stream; decisions: Stream[] } | undefined;
  private watched: Case["watching"] | undefined;

  constructor(
    readonly files: CampaignFiles,
    readonly seed: number,
  ) {
    const plan = (this.plan = soundPlanOf(files));
    this.yearly = new YearlyMeasures(plan, files.years, files.health);
    this.kinds = [...new Set(files.reports)].map((name) => REPORTS.get(name)!);
    this.steps = this.kinds.length > 0 ? plan.clock.steps : this.yearly.lastStep + 1;
  }

  /** Decisions have long names, and most simulations are built only for their layout. */
  get streams(): { root: Stream; decisions: Stream[] } {
    const root = Stream.fromSeed(this.seed).named("campaign");
    return (this.named ??= {
      root,
      decisions: this.plan.decisions.names.map((name) => root.named(`decision/${name}`)),
    });
  }

  get watching(): Case["watching"] {
    return (this.watched ??= this.reportersOf(this.kinds).map(({ events = [] }) => events));
  }

  nameOf(step: number): string {
    const { clock, settings } = this.plan;
    return settings.Simulation_Type === "GENERIC_SIM"
      ? `day ${Math.round(clock.times[step])}`
      : String(Math.floor(clock.years[step]));
  }

  workBefore(step: number): number {
    const growth = growthOf(this.files, this.plan) / this.plan.clock.steps;
    return (exp(growth * step) - 1) / (exp(growth * this.steps) - 1);
  }

  sharedWith({ course: other }: Pick<Simulation, "course">): Shared {
    if (!(other instanceof CampaignCourse)) return { steps: 0, obstacle: "They are of different models." };
    if (!this.shared.has(other)) this.shared.set(other, sharedBy(this, other));
    return this.shared.get(other)!;
  }

  begin(trial: number, observers: readonly Observer[] = [], kinds = this.kinds): Trial {
    return new Trial(this, trial, new State(), observers, kinds);
  }

  restore(trial: number, saved: Uint8Array, observers: readonly Observer[] = []): Trial {
    return new Trial(this, trial, new State(snapshotIn(saved, this.identityOf(trial))), observers);
  }

  identityOf(trial: number): string {
    const { config, campaign, demographics, years, reports, health } = this.files;
    const values = [config, campaign, ...demographics].map((document) => document?.value);
    return JSON.stringify([VERSION, this.seed, trial, years, reports, health?.convention, values]);
  }

  reportersOf(kinds: readonly ReportKind[]): Reporter[] {
    const problems = new Problems();
    const reporters = kinds.map((kind) => kind.reporter(this.plan, problems));
    problems.throwIfErrors();
    return reporters;
  }
}

/** One trial, and those who watch it. */
export class Trial implements Underway {
  readonly world: World;
  private readonly steps: number;
  private readonly measures: ReturnType<YearlyMeasures["watch"]>;
  private readonly reporters: Reporter[];

  /** `observers` are the caller's own. A copy of the trial needs fresh ones of the same kinds, but makes its own chart. */
  constructor(
    private readonly course: CampaignCourse,
    private readonly number: number,
    state: State,
    private readonly observers: readonly Observer[],
    private readonly kinds = course.kinds,
  ) {
    this.measures = course.yearly.watch();
    this.reporters = course.reportersOf(kinds);
    const others: Partial<Reporter>[] = [...observers, ...this.reporters];
    const plan = others.some((one) => one.needsPastPartners)
      ? { ...course.plan, needsPastPartners: true }
      : course.plan;
    this.steps = others.length > 0 ? plan.clock.steps : course.yearly.lastStep + 1;
    this.world = new World(plan, course.streams, number, [...this.measures.observers, ...others], state);
  }

  get step(): number {
    return this.world.step;
  }

  advance(toStep: number, shouldPause?: () => boolean): void {
    const end = Math.min(toStep, this.steps);
    while (this.step < end) {
      this.world.advance();
      if (this.step < end && shouldPause?.()) return;
    }
  }

  fork(other: Pick<Simulation, "course">, fresh: readonly Observer[] = []): Trial {
    const { steps, obstacle } = this.course.sharedWith(other);
    if (this.step > steps)
      throw new RangeError(`Only ${steps} steps are shared, and ${this.step} were run. ${obstacle}`);
    const course = other.course as CampaignCourse;
    const observers = this.keeper ? [...fresh, new ChartKeeper(course.plan)] : fresh;
    // Even the first people may differ.
    if (this.step === 0) return course.begin(this.number, observers);
    const state = new State(this.snapshot(), renumberingOf(this.course.plan, course.plan));
    return new Trial(course, this.number, state, observers);
  }

  /** Gives a way back to this step, which can be taken once. */
  mark(): (fresh: readonly Observer[]) => Trial {
    const { course, number, kinds } = this;
    const [snapshot, keepsChart] = [this.snapshot(), this.keeper !== undefined];
    return (fresh) =>
      new Trial(
        course,
        number,
        new State(snapshot),
        keepsChart ? [...fresh, new ChartKeeper(course.plan)] : fresh,
        kinds,
      );
  }

  save(): Uint8Array {
    return bytesOf(this.snapshot(), this.course.identityOf(this.number));
  }

  finish(values: Float64Array): TrialReport[] | undefined {
    this.advance(this.steps);
    this.measures.fill(values);
    if (this.kinds.length === 0) return undefined;
    return this.kinds.map(({ file }, index) => ({ name: file, pieces: this.reporters[index].pieces() }));
  }

  whole(): InsetChart | undefined {
    return this.keeper?.chart();
  }

  private get keeper(): ChartKeeper | undefined {
    return this.observers.find((observer) => observer instanceof ChartKeeper);
  }

  private snapshot(): Snapshot {
    if (this.observers.some((observer) => !observer.keepIn))
      throw new TypeError("A trial cannot be copied while an observer does not declare its state.");
    return this.world.state.snapshot();
  }
}
