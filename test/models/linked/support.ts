import { diskPath, diskSource } from "../../../lib/input/disk-source.js";
import { Problems } from "../../../lib/input/problems.js";
import { widthOf } from "../../../lib/models/layout.js";
import { LinkedSimulation } from "../../../lib/models/linked/simulation.js";
import { WatchedTrial } from "../../../lib/models/linked/watched-trial.js";
import type { Observer } from "../../../lib/models/campaign/world/world.js";
import { PARTS } from "../../../lib/registry/registry.js";
import { prepare } from "../../../lib/run/prepare.js";
import { inputsAt, type Study } from "../../../lib/study/basics/study.js";
import { EXAMPLE } from "../../support/files.js";
import { aStudy, COUNTRY } from "../../study/support.js";

export const HIV = {
  ...COUNTRY,
  workforce: { workbook: EXAMPLE, scenarios: ["TodaysCoverage"] },
  years: "2020-2030",
  set: { "config/x_Base_Population": 0.3 },
  links: [
    { event: "Circumcised", task: "VMMC" },
    { event: "TestedForHIV", task: "HIVTest" },
    { personYears: "ART", task: "ART", contacts: 4 },
  ],
  staff: { CHW: 100, Nurse: 1000, Midwife: 6 },
  rationing: { from: 2025 },
};

/** Ten people in both models, for a year of days. A nurse has 300 minutes a day, and a linked contact takes 150. */
export const CLINIC = {
  workforce: { workbook: EXAMPLE, scenarios: ["TodaysCoverage"], stochastic: false, rounding: "none" },
  campaign: { config: "campaign.json" },
  years: "2020-2020",
  set: {
    "config/Base_Year": 2020,
    "config/Simulation_Duration": 365,
    "config/Enable_Vital_Dynamics": 0,
    "config/x_Base_Population": 0.005,
    "scenario/BaselinePop": 10,
    "roles/*/OverheadHoursPerWeek": 0,
    "tasks/VMMC/MinsPerContact": 150,
    "tasks/ART/MinsPerContact": 150,
    "tasks/HIVTest/MinsPerContact": 150,
  },
  workingTime: { all: { weeksPerYear: 50, hoursPerWeek: 36.5, utilization: 1 } },
  links: [{ event: "Seen", task: "VMMC" }],
  staff: { Nurse: 1 },
  rationing: { from: 2020, longestWait: 3, priority: ["VMMC", "workbook"] },
};

export const ofSize = (people: number, real = people) => ({
  ...CLINIC.set,
  "config/x_Base_Population": people / 2000,
  "scenario/BaselinePop": real,
});

export const broadcast = (event: string, more = {}) => ({ class: "BroadcastEvent", Broadcast_Event: event, ...more });
export const together = (...list: object[]) => ({ class: "MultiInterventionDistributor", Intervention_List: list });

export function onDay(day: number, intervention: object, coordinator = {}) {
  return {
    class: "CampaignEvent",
    Start_Day: day,
    Nodeset_Config: { class: "NodeSetAll" },
    Event_Coordinator_Config: {
      class: "StandardInterventionDistributionEventCoordinator",
      Intervention_Config: intervention,
      ...coordinator,
    },
  };
}

export const daily = (day: number, intervention: object, more = {}) =>
  onDay(day, intervention, { Number_Repetitions: -1, Timesteps_Between_Repetitions: 1, ...more });

export const upon = (trigger: string, intervention: object, more = {}) =>
  onDay(0, {
    class: "NodeLevelHealthTriggeredIV",
    Trigger_Condition_List: [trigger],
    Actual_IndividualIntervention_Config: intervention,
    ...more,
  });

export const campaignOf = (...Events: object[]) => ({ "campaign.json": JSON.stringify({ Use_Defaults: 1, Events }) });

export async function simulate(study: object, files = {}, seed = 1) {
  const prepared = (await prepare(diskSource, diskPath(aStudy(study, files)), {})).prepared as Study;
  const [scenario] = prepared.scenarios;
  const inputs = inputsAt(PARTS, prepared, { scenario, point: 0 }, new Problems());
  const simulation = new LinkedSimulation(inputs, scenario.base, seed);
  const { stored, rules, campaign } = simulation;
  const run = (trial = 1) => {
    const values = new Float64Array(widthOf(stored));
    simulation.runTrial(trial, values);
    const all = new Map(
      stored.map(({ measure, group, periods }, index) => {
        const offset = widthOf(stored.slice(0, index));
        return [
          `${measure}/${group}${periods[0].month ? "/monthly" : ""}`,
          [...values.subarray(offset, offset + periods.length)],
        ];
      }),
    );
    return {
      all,
      last: (key: string) => all.get(key)!.at(-1)!,
      sum: (key: string) => all.get(key)!.reduce((a, b) => a + b),
    };
  };
  /** A trial that can be stepped, with a record of some events. */
  const watch = (names: string[], trial = 1) => {
    const events = names.map((name) => rules.plan.events.lookUp(name)!);
    let kept = { log: [] as { event: string; person: number; step: number }[] };
    const recorder = (): Observer => ({
      events,
      keepIn: (state, name) => void (kept = state.keep(name, { log: [] })),
      onEvent: ({ step }, event, person) => void kept.log.push({ event: names[events.indexOf(event)], person, step }),
    });
    const watched = new WatchedTrial(
      rules,
      trial,
      (own) => campaign.course.begin(trial, own),
      () => [recorder()],
    );
    return { watched, log: (event: string) => kept.log.filter((one) => one.event === event) };
  };
  return { simulation, run, watch };
}
