import { describe, expect, it } from "vitest";
import { broadcast, delay, give, INFECT, type Keys, listener, repeat, simulateBare, vaccine } from "./campaigns.js";

const WAIT = {
  class: "HIVMuxer",
  Delay_Period_Distribution: "EXPONENTIAL_DISTRIBUTION",
  Delay_Period_Exponential: 90,
  Broadcast_Event: "Visit",
};
const TEST = { class: "HIVRapidHIVDiagnostic", Base_Sensitivity: 0.9, Positive_Diagnosis_Event: "Found" };
const CARE = [
  give(0, listener(["Enter", "Visit"], WAIT)),
  give(0, listener(["Visit"], TEST, { Demographic_Coverage: 0.5 })),
  give(0, listener(["Found"], { class: "AntiretroviralTherapy" }, { Demographic_Coverage: 0.7 })),
  give(5, INFECT, { Demographic_Coverage: 0.2 }),
  give(10, broadcast("Enter"), { Demographic_Coverage: 0.4 }),
];

async function outcome(events: Keys[]) {
  const { log, cost } = await simulateBare(events);
  return {
    cost,
    log: log
      .filter(({ event }) => event !== "Idle")
      .map(({ day, person, event }) => `${day} ${person} ${event}`)
      .join("\n"),
  };
}

describe("adding an intervention that does nothing changes no other result", () => {
  const usual = outcome(CARE);

  it("in a campaign where much is left to chance", async () => {
    for (const event of ["Births", "DiseaseDeaths", "STINewInfection", "StartedART"])
      expect((await usual).log).toContain(event);
  });

  it.each<[string, Keys]>([
    ["an event that nobody hears", give(1, broadcast("Idle"), { Demographic_Coverage: 0.5, ...repeat(-1, 30) })],
    [
      "a vaccine without effect",
      give(
        1,
        vaccine({
          Cost_To_Consumer: 0,
          Vaccine_Take: 0.5,
          Waning_Config: { class: "WaningEffectRandomBox", Initial_Effect: 0 },
        }),
      ),
    ],
    ["a listener to the same trigger", give(0, listener(["Visit"], delay(20, "Idle"), { Demographic_Coverage: 0.5 }))],
    [
      "a listener to every update",
      give(0, listener(["EveryUpdate"], broadcast("Idle"), { Demographic_Coverage: 0.001 })),
    ],
    ["a copy of an event, with no coverage", give(1, INFECT, { Demographic_Coverage: 0 })],
    ["a copy of a listener, with no coverage", give(0, listener(["Visit"], TEST, { Demographic_Coverage: 0 }))],
  ])("%s", async (_, idle) => {
    expect(await outcome([idle, ...CARE])).toEqual(await usual);
  });
});

it("leaves an event's draws alone when something idle joins its list of interventions", async () => {
  const withList = (list: Keys[]) =>
    outcome([
      give(0, listener(["Enter", "Visit"], { class: "MultiInterventionDistributor", Intervention_List: list })),
      ...CARE.slice(1),
    ]);
  const usual = await withList([WAIT]);
  expect(await withList([broadcast("Idle"), WAIT])).toEqual(usual);
  expect(await withList([WAIT, delay(20, "Idle")])).toEqual(usual);
});
