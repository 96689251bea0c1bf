// Runs a bundle: each trial once as far as its cases agree, with copies from there, and saved when time is up.
import { range } from "../../models/layout.js";
import type { Underway } from "../../models/model.js";
import { requireFitted } from "../format/waves.js";
import type { Run } from "../open/run.js";
import { type Bundle, casesIn } from "./bundle.js";
import { type Checkpoint, removeCheckpoints, restoreCheckpoint, saveCheckpoint } from "./checkpoints.js";
import { Finished } from "./finished.js";
import { type Branch, copiesIn, graft, inOrder, type SimulationOf, startsOf, treesOf } from "./tree.js";

export interface Pace {
  /** Whether to save now. It is asked between steps. */
  isDue(): boolean;
  /** Whether the work ends there. Otherwise saving is only a precaution, and may fail. */
  readonly stops: boolean;
  onSaved?(): void;
  turns?: Turns;
}

/** For a thread that has other things to attend to between steps. */
export interface Turns {
  isDue(): boolean;
  /** Throws to end the work. */
  give(): Promise<void>;
}

/** Saves so often, or less often if that would take over a twentieth of the time. */
export function savingEvery(seconds: number): Pace {
  let due = performance.now() + 1000 * seconds;
  return {
    isDue: () => performance.now() >= due,
    stops: false,
    onSaved() {
      const now = performance.now();
      due = now + Math.max(1000 * seconds, 20 * Math.min(now - due, 1000 * seconds));
    },
  };
}

export function stoppingAfter(seconds: number): Pace {
  const due = performance.now() + 1000 * seconds;
  return { isDue: () => performance.now() >= due, stops: true };
}

/** False if it stopped first. It always gets somewhere: by a step that is saved, or by a trial that is stored. */
export async function runBundle(run: Run, bundle: Bundle, pace: Pace, mostCopies = Infinity): Promise<boolean> {
  requireFitted(run.record);
  run.hold(casesIn(bundle));
  const finished = new Finished(run);
  for (const trial of range(bundle.count, bundle.first))
    if (!(await new SharedTrial(run, bundle, trial, finished, pace, mostCopies).perform())) return false;
  return true;
}

/** A copy of a trial, and the cases that are still to come of it. */
interface Limb {
  case: number;
  underway: Underway;
  branches: Branch[];
  /** False if it is only there to be copied. */
  isWanted: boolean;
}

class SharedTrial {
  /** The last is the one that is running. */
  private readonly limbs: Limb[] = [];
  private readonly simulationOf: SimulationOf = (index) => this.run.simulation(index);
  private saved: Checkpoint[] = [];
  /** Cases for whose copy there was no room. They start again. */
  private readonly putOff: number[] = [];

  constructor(
    private readonly run: Run,
    private readonly bundle: Bundle,
    private readonly trial: number,
    private readonly finished: Finished,
    private readonly pace: Pace,
    private readonly mostCopies: number,
  ) {}

  async perform(): Promise<boolean> {
    const { run, trial, simulationOf } = this;
    let left = casesIn(this.bundle);
    const checkpoints = (this.bundle.saved ?? []).filter((checkpoint) => checkpoint.trial === trial);
    for (const checkpoint of checkpoints.toSorted((a, b) => b.step - a.step)) {
      const trunk: Branch = { case: checkpoint.case, from: checkpoint.step, branches: [] };
      const others = left.filter((index) => index !== trunk.case);
      const strangers = others.length > 0 ? graft(trunk, others, trial, simulationOf) : [];
      if (strangers.length === left.length) continue;
      if (!(await this.takeUp(checkpoint, { ...trunk, isWanted: others.length < left.length }))) continue;
      if (!(await this.runLimbs())) return false;
      left = strangers;
    }
    for (; left.length + this.putOff.length > 0; left = this.putOff.splice(0)) {
      for (const tree of treesOf(left, trial, simulationOf)) {
        this.limbs.push({ ...tree, underway: startsOf(run, tree.case).begin(trial), isWanted: true });
        if (!(await this.runLimbs())) return false;
      }
    }
    if (this.saved.length > 0) await this.finished.store();
    await removeCheckpoints(run, this.saved);
    return true;
  }

  private async takeUp(checkpoint: Checkpoint, limb: Omit<Limb, "underway">): Promise<boolean> {
    const underway = await restoreCheckpoint(this.run, checkpoint, startsOf(this.run, limb.case));
    if (underway) this.limbs.push({ ...limb, underway });
    return underway !== undefined;
  }

  private async runLimbs(): Promise<boolean> {
    while (this.limbs.length > 0) {
      const hasGained = await this.moveOn(this.limbs.at(-1)!);
      if (this.pace.turns?.isDue()) await this.pace.turns.give();
      if (!hasGained || !this.pace.isDue()) continue;
      await this.finished.store();
      await this.save().catch((error: unknown) => {
        if (this.pace.stops) throw error;
      });
      if (this.pace.stops) return false;
      this.pace.onSaved?.();
    }
    return true;
  }

  /** Takes it to its next fork or its end, unless time is up before. Gives false if it only made a copy. */
  private async moveOn(limb: Limb): Promise<boolean> {
    const { underway, branches } = limb;
    if (this.limbs.length >= this.mostCopies)
      this.putOff.push(
        ...branches
          .splice(limb.isWanted ? 0 : 1)
          .flatMap(inOrder)
          .map((one) => one.case),
      );
    const start = underway.step;
    let isPaused = false;
    const isDue = (): boolean => this.pace.isDue() || this.pace.turns?.isDue() === true;
    underway.advance(branches[0]?.from ?? Infinity, () => (isPaused = underway.step > start && isDue()));
    if (isPaused) return true;

    this.limbs.pop();
    const branch = branches.shift();
    if (branch) {
      const copy = { ...branch, underway: underway.fork(this.simulationOf(branch.case)), isWanted: true };
      const sides = limb.isWanted || branches.length > 0 ? [limb, copy] : [copy];
      this.limbs.push(...sides.toSorted((a, b) => copiesIn(b) - copiesIn(a)));
      return underway.step > start;
    }
    await this.finished.add(limb.case, this.trial, underway);
    if (this.trial === this.bundle.first + this.bundle.count - 1) await this.finished.store([limb.case]);
    return true;
  }

  private async save(): Promise<void> {
    const kept: Checkpoint[] = [];
    for (const { case: index, underway } of this.limbs) {
      const same = this.saved.find((one) => one.case === index && one.step === underway.step);
      kept.push(same ?? (await saveCheckpoint(this.run, this.trial, index, underway)));
    }
    // Those that it was given are left, since another worker may have been given them too.
    const outdated = this.saved.filter((one) => !kept.includes(one));
    this.saved = kept;
    await removeCheckpoints(this.run, outdated);
  }
}
