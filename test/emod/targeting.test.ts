import { beforeAll, describe, expect, it } from "vitest";
import type { Json } from "../../scripts/emod/inputs.js";
import { ART, broadcast, CIRCUMCISION, every, HIV_TEST, INFECTION, onDay, vaccine } from "./campaign.js";
import { byPerson, countBy, expectSame, expectSimilarCounts, whenAndWhere } from "./compare.js";
import { type Both, eventsOf, type Row } from "./engines.js";
import { aWorld } from "./world.js";

const HIGH = { class: "HasIP", IP_Key_Value: "Risk:HIGH" };
const DOSED = { class: "HasIntervention", Intervention_Name: "Dose" };
const POSITIVE = { class: "IsHivPositive" };
const not = (test: Json): Json => ({ ...test, Is_Equal_To: 0 });
const anyOf = (...Logic: Json[][]): Json => ({ class: "TargetingLogic", Logic });
const passing = (Targeting_Config: Json): Json => ({ Targeting_Config });
const ages = { Target_Age_Min: 15, Target_Age_Max: 35 };

const FILTERS: Record<string, Json> = {
  Women: { Target_Demographic: "ExplicitGender", Target_Gender: "Female" },
  Ages: { Target_Demographic: "ExplicitAgeRanges", ...ages },
  YoungMen: { Target_Demographic: "ExplicitAgeRangesAndGender", Target_Gender: "Male", ...ages },
  AllProperties: { Property_Restrictions: ["Risk:HIGH", "Care:None"] },
  AnyProperties: { Property_Restrictions_Within_Node: [{ Risk: "HIGH", Care: "Lost" }, { Risk: "LOW" }] },
  HasIP: passing(HIGH),
  HasIntervention: passing(DOSED),
  LacksIntervention: passing(not(DOSED)),
  Uncircumcised: passing(not({ class: "IsCircumcised" })),
  OnArt: passing({ class: "IsOnART" }),
  Infected: passing(POSITIVE),
  Undiagnosed: passing({ ...POSITIVE, And_Has_Ever_Been_Tested: "NO" }),
  Diagnosed: passing({ ...POSITIVE, And_Has_Ever_Tested_Positive: "YES", And_Has_Ever_Been_Tested: "YES" }),
  TestedAndUninfected: passing(not({ ...POSITIVE, And_Has_Ever_Been_Tested: "YES" })),
  OrOfAnds: passing(anyOf([HIGH, not(DOSED)], [POSITIVE, DOSED])),
  NestedNegation: passing(anyOf([not(anyOf([HIGH], [DOSED])), POSITIVE])),
  Combined: {
    Target_Demographic: "ExplicitGender",
    Target_Gender: "Male",
    Property_Restrictions: ["Risk:LOW"],
    ...passing(DOSED),
  },
};

describe("among people of every kind", () => {
  const half = { Demographic_Coverage: 0.5 };
  const past = new Set(["Dose", "Circumcised", "Positive", "Negative"]);
  let both: Both<Row[][]>;

  beforeAll(async () => {
    const history = [INFECTION, HIV_TEST, vaccine("Dose", 100), CIRCUMCISION, ART].map((given, day) =>
      onDay(day, given, half),
    );
    const rounds = Object.entries({ Counted: {}, ...FILTERS }).map(([name, filter]) =>
      onDay(6, broadcast(name), filter),
    );
    const { emod, ours } = await eventsOf(aWorld({ people: [10_000], steps: 8 }, [...history, ...rounds]));
    both = { emod: byPerson(emod), ours: byPerson(ours) };
  });

  function kindsChosen(people: Row[][], name: string): string[] {
    const kinds = people.flatMap((rows) => {
      const { Gender, Risk, Infected, OnART, Age } = rows.at(-1)!;
      const years = Number(Age) / 365;
      // The report's age is rounded, and a day later than the one that the filter saw.
      if (Math.abs(years - 15) < 0.01 || Math.abs(years - 35) < 0.01) return [];
      const events = rows.map((row) => row.Event_Name);
      // A few have died of HIV by then.
      if (!events.includes("Counted")) return [];
      const traits = [
        Gender,
        Risk,
        Infected,
        OnART,
        years > 15 && years < 35,
        ...events.filter((event) => past.has(event)),
      ];
      return `${traits.join(" ")}: ${events.includes(name) ? "chosen" : "passed over"}`;
    });
    return [...new Set(kinds)].toSorted();
  }

  it.each(Object.keys(FILTERS))("the filter %s chooses the same kinds", (name) => {
    const kinds = kindsChosen(both.emod, name);
    expect(new Set(kinds.map((kind) => kind.split(": ")[1])).size).toBe(2);
    expect(kindsChosen(both.ours, name)).toEqual(kinds);
  });
});

it("targets about as many by pregnancy, debut and partners", async () => {
  const tests = {
    Expecting: { class: "IsPregnant" },
    PostDebut: { class: "IsPostDebut" },
    Partnered: { class: "HasMoreOrLessThanNumPartners", Num_Partners: 0, More_Or_Less: "MORE" },
    Concurrent: { class: "HasMoreOrLessThanNumPartners", Num_Partners: 1, More_Or_Less: "MORE" },
    Several: { class: "HasHadMultiplePartnersInLastNumMonths", Num_Months_Type: "TWELVE_MONTHS" },
    Married: { class: "HasRelationship", Of_Relationship_Type: "MARITAL" },
  };
  const events = Object.entries(tests).map(([name, test]) => onDay(900, broadcast(name), passing(test)));
  const world = aWorld({ people: [6000], steps: 32, dt: 30, isPairing: true, config: { Enable_Birth: 1 } }, events);
  expectSimilarCounts(await eventsOf(world), whenAndWhere);
});

it("picks Target_Num_Individuals over all nodes in each round", async () => {
  const picking = {
    Individual_Selection_Type: "TARGET_NUM_INDIVIDUALS",
    Target_Num_Individuals: 17,
    ...every(3, 4),
    ...passing(HIGH),
  };
  const both = await eventsOf(aWorld({ people: [100, 200], steps: 20 }, [onDay(2, broadcast("Picked"), picking)]));
  expectSame(both, (rows) => countBy(rows, (row) => `${row.Time} ${row.Risk}`));
});
