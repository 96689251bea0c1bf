import { expect, it } from "vitest";
import { broadcast, give, HIGH_RISK, INFECT, type Keys, MEN, simulate, simulateBare } from "../campaign/campaigns.js";

const coinfect = (New_STI_CoInfection_Status: number) => ({
  class: "ModifyStiCoInfectionStatus",
  New_STI_CoInfection_Status,
});
const test = (name: string, keys: Keys) => ({ class: name, Event_Or_Config: "Event", ...keys });

it("finds a co-infection from when it is set until it is cleared", async () => {
  const find = (day: number, event: string) =>
    give(day, test("StiCoInfectionDiagnostic", { Positive_Diagnosis_Event: event }));
  const { of, who } = await simulate([
    find(0, "Before"),
    give(2, coinfect(1), HIGH_RISK),
    give(2, broadcast("Chosen"), HIGH_RISK),
    find(4, "During"),
    give(6, coinfect(0), MEN),
    find(8, "After"),
  ]);
  expect(who("Chosen").length).toBeGreaterThan(50);
  expect(who("Before")).toEqual([]);
  expect(who("During")).toEqual(who("Chosen"));
  expect(who("After")).toEqual(of("Chosen").flatMap(({ isFemale, person }) => (isFemale ? person : [])));
});

it("spreads HIV faster among the co-infected", async () => {
  const outbreak = give(100, INFECT, { Demographic_Coverage: 0.1 });
  const caught = async (status: number) => {
    const { of } = await simulateBare([outbreak, give(0, coinfect(status))]);
    return of("NewInfectionEvent").filter(({ day }) => day > 101).length;
  };
  const without = await caught(0);
  expect(without).toBeGreaterThan(0);
  expect(await caught(1)).toBeGreaterThan(2 * without);
});

it("tells who has had their sexual debut, as targeting does", async () => {
  const { who } = await simulate([
    give(2, test("STIIsPostDebut", { Positive_Diagnosis_Event: "Yes", Negative_Diagnosis_Event: "No" })),
    give(2, broadcast("Targeted"), { Targeting_Config: { class: "IsPostDebut" } }),
  ]);
  expect(who("Yes")).toEqual(who("Targeted"));
  expect(Math.min(who("Yes").length, who("No").length)).toBeGreaterThan(10);
  expect(who("Yes").length + who("No").length).toBe(200);
});
