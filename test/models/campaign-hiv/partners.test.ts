import { beforeAll, describe, expect, it } from "vitest";
import { networkOf } from "../../../lib/models/campaign/network/network.js";
import { RELATIONSHIP_TYPES } from "../../../lib/models/campaign/setup/society.js";
import { broadcast, give, type Keys, listener, MEN, simulateBare } from "../campaign/campaigns.js";

const DAY = 400;
const ask = (event: string, Targeting_Config: Keys) => give(DAY + 1, broadcast(event), { Targeting_Config });
const tell = (event: string, keys: Keys = {}) =>
  give(
    DAY,
    { class: "InterventionForCurrentPartners", Event_Or_Config: "Event", Broadcast_Event: event, ...keys },
    MEN,
  );
const sorted = (people: number[]) => people.toSorted((a, b) => a - b);

interface Couple {
  person: number;
  partner: number;
  type: string;
  isMan: boolean;
  partnerAge: number;
  days: number;
}

let trial: Awaited<ReturnType<typeof simulateBare>>;
/** Each couple once for each of the two, as they stood at the end of DAY. */
const couples: Couple[] = [];
const ofMen = () => couples.filter(({ isMan }) => isMan);
const holders = (some: Couple[]) => [...new Set(some.map(({ person }) => person))];

beforeAll(async () => {
  const ended = { class: "HasRelationship", That_Recently: "ENDED", That_Recently_Ended_Due_To: "PARTNER_DIED" };
  trial = await simulateBare(
    [
      tell("Told"),
      tell("Oldest", { Maximum_Partners: 1, Prioritize_Partners_By: "OLDER_AGE" }),
      tell("Wife", { Prioritize_Partners_By: "RELATIONSHIP_TYPE", Relationship_Types: ["MARITAL"] }),
      tell("Steady", { Minimum_Duration_Years: 0.5 }),
      give(
        DAY,
        { class: "InterventionForCurrentPartners", Event_Or_Config: "Config", Intervention_Config: broadcast("Given") },
        MEN,
      ),
      ask("Married", { class: "HasRelationship", Of_Relationship_Type: "MARITAL" }),
      ask("Several", { class: "HasMoreOrLessThanNumPartners", Num_Partners: 1, More_Or_Less: "MORE" }),
      ask("Lately", { class: "HasHadMultiplePartnersInLastNumMonths", Num_Months_Type: "TWELVE_MONTHS" }),
      give(0, { class: "MaleCircumcision", Distributed_Event_Trigger: "Cut" }, { Demographic_Coverage: 0.3 }),
      ask("WithCut", { class: "HasRelationship", With_Partner_Who: { class: "IsCircumcised" } }),
      give(0, listener(["ExitedRelationship"], broadcast("Widowed"), { Targeting_Config: ended })),
    ],
    (world) => {
      if (world.step !== DAY) return;
      const { relationships } = networkOf(world);
      for (const person of world.occupants(world.nodes[0])) {
        for (const one of relationships.of(person)) {
          const partner = relationships.partnerIn(one, person);
          couples.push({
            person,
            partner,
            type: RELATIONSHIP_TYPES[relationships.type[one]],
            isMan: world.people.female[person] === 0,
            partnerAge: world.age(partner),
            days: DAY - relationships.startStep[one],
          });
        }
      }
    },
  );
});

describe("InterventionForCurrentPartners", () => {
  const isOldest = (couple: Couple) =>
    !couples.some(({ person, partnerAge }) => person === couple.person && partnerAge > couple.partnerAge);

  it.each<[string, (couple: Couple) => boolean]>([
    ["Told", () => true],
    ["Oldest", isOldest],
    ["Wife", ({ type }) => type === "MARITAL"],
    ["Steady", ({ days }) => days >= 182.5],
  ])("reaches the partners that it should: %s", (event, isReached) => {
    const partners = ofMen()
      .filter(isReached)
      .map(({ partner }) => partner);
    expect(partners.length).toBeGreaterThan(10);
    expect(sorted(trial.who(event))).toEqual(sorted(partners));
  });

  it("hands over an intervention that first acts in the next step", () => {
    expect(trial.days("Given")).toEqual({ [DAY + 1]: ofMen().length });
  });
});

describe("targeting by relationships", () => {
  it("finds a type of relationship", () => {
    expect(trial.who("Married")).toEqual(holders(couples.filter(({ type }) => type === "MARITAL")));
  });

  it("tests the partner", () => {
    const circumcised = new Set(trial.who("Cut"));
    expect(trial.who("WithCut")).toEqual(holders(couples.filter(({ partner }) => circumcised.has(partner))));
  });

  it("counts present partners, and recent ones", () => {
    const several = holders(couples.filter(({ person }, index) => couples[index + 1]?.person === person));
    expect(several.length).toBeGreaterThan(5);
    expect(trial.who("Several")).toEqual(several);
    expect(trial.who("Lately")).toEqual(expect.arrayContaining(several));
    expect(trial.who("Lately").length).toBeGreaterThan(several.length);
  });

  it("tells a partner's death from a parting", () => {
    const deathDays = new Set(trial.of("NonDiseaseDeaths").flatMap(({ day }) => [day, day + 1]));
    expect(trial.of("Widowed").length).toBeGreaterThan(0);
    expect(trial.of("Widowed").filter(({ day }) => !deathDays.has(day))).toEqual([]);
  });
});
