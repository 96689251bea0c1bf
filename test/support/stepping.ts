import { Layout } from "../../lib/models/layout.js";
import type { Model, Simulation, Starts, Underway } from "../../lib/models/model.js";
import { diceModel } from "./toy.js";

export interface Stepping {
  /** By point and scenario, a letter for each step. Two cases agree for as long as their letters do. */
  scripts: string[][];
  /** Pairs of scripts for which the model cannot tell that they agree. */
  isUnsure?: (one: string, other: string) => boolean;
  footprint?: Simulation["footprint"];
  onStep?: () => void;
}

/** A model whose result depends on every step's letter, and which tallies what the runner has it do. */
export function steppingModel({ scripts, isUnsure, footprint, onStep }: Stepping) {
  const tally = { steps: 0, restores: 0, alive: 0, mostAlive: 0 };
  const scriptOf = new WeakMap<Simulation, string>();

  function shared(one: string, other: string) {
    const differs = one.split("").findIndex((letter, step) => letter !== other[step]);
    return isUnsure?.(one, other) ? 0 : differs < 0 ? one.length : differs;
  }

  function underway(script: string, trial: number, describes = false, state = { step: 0, sum: trial }): Underway {
    tally.mostAlive = Math.max(tally.mostAlive, ++tally.alive);
    const advance = (toStep: number, shouldPause?: () => boolean) => {
      while (state.step < Math.min(toStep, script.length) && !shouldPause?.()) {
        onStep?.();
        tally.steps++;
        state.sum = (31 * state.sum + script.charCodeAt(state.step++)) % 1_000_000_007;
      }
    };
    return {
      get step() {
        return state.step;
      },
      advance,
      fork(other) {
        if (shared(script, scriptOf.get(other)!) < state.step) throw new Error("Copied past what is shared.");
        return underway(scriptOf.get(other)!, trial, describes, { ...state });
      },
      save: () => Buffer.from(JSON.stringify(state)),
      finish(values) {
        advance(Infinity);
        tally.alive--;
        values.set([state.sum, trial]);
        return [{ name: "Sum", pieces: [`sum\n${state.sum}\n`] }];
      },
      whole: () => (describes ? { sum: state.sum } : undefined),
    };
  }

  const names = scripts[0].map((_, index) => `s${index}`);
  const model: Model<null> = {
    ...diceModel(),
    name: "stepping",
    scenarios: () => names,
    points: () => scripts.length,
    simulation(_prepared, scenario, _seed, point = 0) {
      const script = scripts[point][names.indexOf(scenario)];
      const layout = new Layout();
      const [series] = ["Sum", "Trial"].map((measure) => layout.add(measure, "all", [{ year: 2020 }]));
      const runReporting = (trial: number, values: Float64Array) => underway(script, trial).finish(values)!;
      const starts = (describes: boolean): Starts => ({
        begin: (trial) => underway(script, trial, describes),
        restore(trial, saved) {
          tally.restores++;
          return underway(script, trial, describes, JSON.parse(Buffer.from(saved).toString()));
        },
      });
      const simulation: Simulation = {
        stored: layout.series,
        derivations: [],
        headline: { title: "Sum", series },
        footprint,
        runTrial: runReporting,
        runReporting,
        describeTrial(trial, values) {
          runReporting(trial, values);
          return { sum: values[0] };
        },
        tables: () => [],
        course: {
          steps: script.length,
          nameOf: (step) => String(2000 + step),
          sharedWith(other) {
            const steps = shared(script, scriptOf.get(other)!);
            return { steps, obstacle: steps < script.length ? `Letter ${steps + 1} differs.` : undefined };
          },
          ...starts(false),
          describing: starts(true),
        },
      };
      scriptOf.set(simulation, script);
      return simulation;
    },
  };
  const withoutCourse: Model<null> = {
    ...model,
    simulation: (...given) => ({ ...model.simulation(...given), course: undefined }),
  };
  return { model, withoutCourse, tally };
}

/** The steps that these scripts take if every common beginning is run once. */
export function fewestSteps(scripts: readonly string[]) {
  return new Set(scripts.flatMap((script) => script.split("").map((_, step) => script.slice(0, step + 1)))).size;
}
