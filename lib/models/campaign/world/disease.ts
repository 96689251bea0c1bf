export type Immunity = "Acquisition" | "Transmission" | "Mortality";

/** The course of an infection within a person. */
export interface Disease {
  bury?(person: number): void;
  /** `incubation` is an intervention's Incubation_Period_Override, or −1. False if the person is infected already. */
  infect(person: number, incubation: number): boolean;
  /** In a person's update, at their `diseaseStep`. It may kill them. */
  advance(person: number): void;
  isSymptomatic(person: number): boolean;
  /** Before any vaccine or immunity. */
  infectiousness(person: number): number;
  /** The shares of a person's susceptibility, and of their infectiousness, that immunity and vaccines leave. */
  susceptibility(person: number): number;
  transmissibility(person: number): number;
  /** The share of a risk that the person's own immunity leaves, apart from any vaccine. */
  immunity(person: number, kind: Immunity): number;
  /** Multiplies each such share, in the person's own update. */
  changeImmunity(person: number, factors: Record<Immunity, number>): void;
  /** What is left of an infected mother's chance of infecting her child at birth. */
  maternalFactor(mother: number): number;
}

/** How an infection passes between people. The world calls these in the order of a step. */
export abstract class Spread<W = unknown> {
  constructor(protected readonly world: W) {}

  /** Before node interventions: partnerships end and form. */
  mix(): void {}
  /** After node interventions: who is exposed to what in this step is fixed, and those at risk are woken. */
  abstract prepareExposures(): void;
  /** In every update of a person, after their interventions. */
  abstract expose(person: number): void;

  created(_person: number): void {}
  debut(_person: number): void {}
  infected(_person: number): void {}
  propertySet(_person: number, _key: number): void {}
  leave(_person: number): void {}
  /** Once all who are leaving have left, and before any of them arrives. */
  forgetLeavers(): void {}
  arrive(_person: number): void {}
  die(_person: number): void {}
}
