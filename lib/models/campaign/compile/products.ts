import type { Located } from "../../../input/located.js";
import type { Parameters } from "../parameters/parameters.js";
import type { Coordinator, Intervention, NodeIntervention, ScheduledEvent } from "../world/hooks.js";
import type { Term } from "../world/interventions.js";
import type { World } from "../world/world.js";

export type PersonTest = (world: World, person: number) => boolean;

export interface Waning {
  /** The effect at a vaccine's nth update, from 1. A booster gives `initial`, in place of Initial_Effect. */
  effect(updates: number, world: World, person: number, initial?: number): number;
  /** The update that is the vaccine's last. Without this it is held for life, whatever its effect. */
  lastUpdate?(world: World, person: number): number;
  /** The same, where it is the same for everyone. */
  term?: Term;
}

/** What each kind of class compiles to. */
export interface Products {
  event: ScheduledEvent;
  "node set": readonly number[] | undefined;
  coordinator: Coordinator;
  "person intervention": Intervention;
  "node intervention": NodeIntervention;
  targeting: PersonTest;
  waning: Waning;
}
export type ClassKind = keyof Products;

export interface DefinitionIn<Scope, Kind extends ClassKind = ClassKind> {
  kind: Kind;
  /** Its name, and then any that it had in earlier versions of EMOD. */
  names: readonly string[];
  summary: string;
  /** The least Simulation_Type that has it. */
  needs?: "STI_SIM" | "HIV_SIM";
  parameters: Parameters<Scope>;
  create(values: never, scope: Scope, source: Located): Products[Kind];
}
