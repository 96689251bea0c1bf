import { personIntervention } from "../../compile/interventions.js";
import { raisedEvent } from "../../compile/references.js";
import { DONE } from "../../world/interventions.js";

export const BroadcastEvent = personIntervention({
  names: ["BroadcastEvent"],
  summary: "Raises an event at its first update.",
  parameters: { Broadcast_Event: raisedEvent({ required: true }) },
  create: ({ Broadcast_Event: event }) => ({
    start(world, person) {
      world.raise(event, person);
      return DONE;
    },
  }),
});
