import type { Course, Shared, Simulation, Starts, Underway } from "../models/model.js";

/** The engine that runs a trial, and the trial's number there. */
export type Route = (trial: number) => [engine: Simulation, luck: number];

/**
 * A simulation as a plain object, whose members a study can replace. This is the one place that passes them on.
 * With a `route`, `first` gives what all trials share, and each trial goes to its own engine.
 */
export function wrapped(first: Simulation, route?: Route): Simulation {
  const engineOf: Route = route ?? ((trial) => [first, trial]);
  return {
    stored: first.stored,
    derivations: first.derivations,
    headline: first.headline,
    footprint: first.footprint,
    variants: first.variants,
    recorder: first.recorder && {
      measures: first.recorder.measures,
      run(trial, record) {
        const [engine, luck] = engineOf(trial);
        engine.recorder!.run(luck, record);
      },
    },
    course: first.course && new RoutedCourse(first.course, engineOf),
    runTrial(trial, values) {
      const [engine, luck] = engineOf(trial);
      engine.runTrial(luck, values);
    },
    runTrials: route ? undefined : first.runTrials?.bind(first),
    runReporting:
      first.runReporting &&
      ((trial, values) => {
        const [engine, luck] = engineOf(trial);
        return engine.runReporting!(luck, values);
      }),
    identify: first.identify?.bind(first),
    describeTrial(trial, values, view) {
      const [engine, luck] = engineOf(trial);
      return engine.describeTrial(luck, values, view);
    },
    tables: (statisticsOf) => first.tables(statisticsOf),
  };
}

/** An engine compares itself only with another engine, so the other case is unwrapped too. */
class RoutedCourse implements Course {
  readonly steps: number;
  readonly workBefore: Course["workBefore"];
  private readonly plain: Starts = this.starts((course) => course);
  readonly describing: Starts = this.starts((course) => course.describing);

  constructor(
    private readonly first: Course,
    private readonly engineOf: Route,
  ) {
    this.steps = first.steps;
    this.workBefore = first.workBefore?.bind(first);
  }

  nameOf(step: number): string {
    return this.first.nameOf(step);
  }

  sharedWith(other: Simulation, trial: number): Shared {
    const [engine, luck] = this.engineOf(trial);
    return engine.course!.sharedWith(RoutedCourse.engineIn(other, trial), luck);
  }

  begin(trial: number): Underway {
    return this.plain.begin(trial);
  }

  restore(trial: number, saved: Uint8Array): Underway {
    return this.plain.restore(trial, saved);
  }

  private starts(of: (course: Course) => Starts): Starts {
    return {
      begin: (trial) => {
        const [engine, luck] = this.engineOf(trial);
        return RoutedCourse.routed(of(engine.course!).begin(luck), trial);
      },
      restore: (trial, saved) => {
        const [engine, luck] = this.engineOf(trial);
        return RoutedCourse.routed(of(engine.course!).restore(luck, saved), trial);
      },
    };
  }

  private static engineIn({ course }: Simulation, trial: number): Simulation {
    return (course as RoutedCourse).engineOf(trial)[0];
  }

  private static routed(inner: Underway, trial: number): Underway {
    return {
      get step() {
        return inner.step;
      },
      advance: (toStep, shouldPause) => inner.advance(toStep, shouldPause),
      fork: (other) => RoutedCourse.routed(inner.fork(RoutedCourse.engineIn(other, trial)), trial),
      save: () => inner.save(),
      finish: (values) => inner.finish(values),
      whole: () => inner.whole(),
    };
  }
}
