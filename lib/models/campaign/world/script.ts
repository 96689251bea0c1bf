import type { Facts } from "./core.js";
import type { Disease, Spread } from "./disease.js";
import type { InterventionIn } from "./interventions.js";
import type { Host, ListenerIn, NodeInterventionIn } from "./nodes.js";
import type { ScheduledEventIn } from "./timetable.js";

/** Work that is put off until everyone has had their update. */
export type ErrandIn<W> = (world: W, who: number, detail: number) => void;

/** What the engine needs of a compiled campaign and its world. Trials share it, and never change it. */
export interface ScriptIn<W extends Host<W>> extends Facts {
  // Each object of a class in the campaign is a part, with a number. State names these four only by that number.
  readonly interventions: readonly InterventionIn<W>[];
  readonly nodeInterventions: readonly NodeInterventionIn<W>[];
  readonly listeners: readonly ListenerIn<W>[];
  readonly errands: readonly ErrandIn<W>[];
  readonly schedule: readonly ScheduledEventIn<W>[];
  diseaseIn(world: W): Disease;
  spreadIn(world: W): Spread;
}
