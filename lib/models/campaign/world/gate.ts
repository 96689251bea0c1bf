import type { InterventionIn } from "./interventions.js";

/** A hand-out that has been promised. It is plain data. */
export interface Promised {
  readonly isGiven: boolean;
}

/** Lets something outside the campaign hold hand-outs back, and make them later with `Held.handOver`, or never. */
export interface GateIn<W> {
  /** By part: 1 if its hand-outs go to `ask`. */
  readonly holds: Uint8Array;
  /** Before anything else in a step. */
  open(world: W): void;
  /** In place of the hand-out. True if it was made or promised. */
  ask(world: W, intervention: InterventionIn<W>, person: number): boolean;
  /** What the person is waiting for, if it is this intervention, one like it, or a part of it. */
  promised(intervention: InterventionIn<W>, person: number): Promised | undefined;
  /** True puts off the rest of the person's update, their exposure included, until after `settle`. */
  detains(person: number): boolean;
  /** Once everyone's interventions have had their pass. */
  settle(world: W): void;
}
