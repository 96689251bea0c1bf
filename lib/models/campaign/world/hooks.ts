// A system hands the world on to a campaign's code without knowing all of it, so its types take the world as a
// parameter. Here they are bound to `World`, for the classes and their compiler.
import type { GateIn } from "./gate.js";
import type { BehaviourIn, InterventionIn } from "./interventions.js";
import type { ListenerIn, NodeBehaviourIn, NodeIn, NodeInterventionIn } from "./nodes.js";
import type { ErrandIn, ScriptIn } from "./script.js";
import type { CoordinatorIn, ScheduledEventIn } from "./timetable.js";
import type { World } from "./world.js";

export type Behaviour = BehaviourIn<World>;
export type Intervention = InterventionIn<World>;
export type Gate = GateIn<World>;
export type Node = NodeIn<World>;
export type Listener<Memory = object> = ListenerIn<World, Memory>;
export type NodeBehaviour<Memory = object> = NodeBehaviourIn<World, Memory>;
export type NodeIntervention = NodeInterventionIn<World>;
export type Coordinator = CoordinatorIn<World>;
export type ScheduledEvent = ScheduledEventIn<World>;
export type Errand = ErrandIn<World>;
export type Script = ScriptIn<World>;
