// Shorthand for the JSON of campaigns.
import type { Json } from "../../scripts/emod/inputs.js";

export function coordinated(day: number, coordinator: Json, nodes?: number[]): Json {
  return {
    class: "CampaignEvent",
    Start_Day: day,
    Nodeset_Config: nodes ? { class: "NodeSetNodeList", Node_List: nodes } : { class: "NodeSetAll" },
    Event_Coordinator_Config: coordinator,
  };
}

export function onDay(day: number, intervention: Json, more: Json = {}, nodes?: number[]): Json {
  const standard = { class: "StandardInterventionDistributionEventCoordinator", Intervention_Config: intervention };
  return coordinated(day, { ...standard, ...more }, nodes);
}

export const every = (steps: number, rounds = -1): Json => ({
  Number_Repetitions: rounds,
  Timesteps_Between_Repetitions: steps,
});

export const broadcast = (event: string): Json => ({ class: "BroadcastEvent", Broadcast_Event: event });

export const listener = (trigger: string, intervention: Json, more: Json = {}): Json => ({
  class: "NodeLevelHealthTriggeredIV",
  Trigger_Condition_List: [trigger],
  Actual_IndividualIntervention_Config: intervention,
  ...more,
});

export const constant = (stem: string, days: number): Json => ({
  [`${stem}_Distribution`]: "CONSTANT_DISTRIBUTION",
  [`${stem}_Constant`]: days,
});

export const delay = (days: number, event: string, more: Json = {}): Json => ({
  class: "HIVDelayedIntervention",
  ...constant("Delay_Period", days),
  Broadcast_Event: event,
  ...more,
});

export const muxer = (days: number, event: string, more: Json = {}): Json =>
  delay(days, event, { class: "HIVMuxer", Muxer_Name: event, ...more });

export const trip = (node: number, wait: number, stay: number, more: Json = {}): Json => ({
  class: "MigrateIndividuals",
  NodeID_To_Migrate_To: node,
  ...constant("Duration_Before_Leaving", wait),
  ...constant("Duration_At_Node", stay),
  ...more,
});

/** Held for so many days. */
export const vaccine = (name: string, days: number): Json => ({
  class: "ControlledVaccine",
  Intervention_Name: name,
  Vaccine_Type: "AcquisitionBlocking",
  Distributed_Event_Trigger: name,
  Duration_To_Wait_Before_Revaccination: 0,
  Waning_Config: {
    class: "WaningEffectMapPiecewise",
    Initial_Effect: 0.5,
    Expire_At_Durability_Map_End: 1,
    Durability_Map: { Times: [0, days], Values: [1, 1] },
  },
});

export const INFECTION = { class: "OutbreakIndividual" };
export const ART = { class: "AntiretroviralTherapy" };
export const CIRCUMCISION = { class: "MaleCircumcision", Distributed_Event_Trigger: "Circumcised" };
export const HIV_TEST = {
  class: "HIVRapidHIVDiagnostic",
  Positive_Diagnosis_Event: "Positive",
  Negative_Diagnosis_Event: "Negative",
};
