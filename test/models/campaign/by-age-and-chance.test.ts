import { describe, expect, it } from "vitest";
import { broadcast, expectShare, give, type Keys, simulate } from "./campaigns.js";

const calendar = (doses: [years: number, chance: number][], keys: Keys = {}) => ({
  class: "IVCalendar",
  Calendar: doses.map(([years, Probability]) => ({ Age: years * 365, Probability })),
  Actual_IndividualIntervention_Configs: [broadcast("Dose")],
  ...keys,
});
const seeking = (keys: Keys) => ({
  class: "SimpleHealthSeekingBehavior",
  Event_Or_Config: "Event",
  Actual_IndividualIntervention_Event: "Sought",
  ...keys,
});

describe("a calendar", () => {
  const THREE_YEARS = { days: 1095, people: 2000, config: { Simulation_Timestep: 5 } };

  it("gives a dose on reaching its age, and none to those who were past it", async () => {
    const { of, who } = await simulate([give(0, calendar([[20, 1]])), give(0, broadcast("Here"))], THREE_YEARS);
    const nearing = of("Here").filter(({ years }) => years > 17.1 && years < 19.9);
    expect(nearing.length).toBeGreaterThan(100);
    expect(who("Dose")).toEqual(expect.arrayContaining(nearing.map(({ person }) => person)));
    for (const { years } of of("Dose")) expect(Math.abs(years - 20) * 365).toBeLessThanOrEqual(10);
  });

  it.each([
    [0, 1],
    [1, 0.5],
  ])("with Dropout %d gives the second dose to %d of those who may miss the first", async (Dropout, share) => {
    const doses = calendar(
      [
        [20, 0.5],
        [21, 1],
      ],
      { Dropout },
    );
    const { of } = await simulate([give(0, doses), give(0, broadcast("Here"))], THREE_YEARS);
    const due = new Set(of("Here").flatMap(({ person, years }) => (years > 18.1 && years < 19.9 ? person : [])));
    const dosedAt = (age: number) =>
      of("Dose").filter(({ person, years }) => due.has(person) && Math.round(years) === age).length;
    expectShare(dosedAt(20), due.size, 0.5);
    expectShare(dosedAt(21), due.size, share);
  });
});

it("sorts people into every range of ages that holds them", async () => {
  const Age_Thresholds = [
    { Low: 0, High: 30, Event: "Young" },
    { Low: 25, High: 40, Event: "Middle" },
  ];
  const { of, who } = await simulate(
    [give(0, { class: "AgeDiagnostic", Age_Thresholds }), give(0, broadcast("Here"))],
    { config: { Custom_Individual_Events: ["Young", "Middle", "Here"] } },
  );
  for (const { Low, High, Event } of Age_Thresholds) {
    const within = of("Here").filter(({ years }) => years >= Low && years < High);
    expect(within.length).toBeGreaterThan(40);
    expect(who(Event)).toEqual(within.map(({ person }) => person));
  }
});

describe("health seeking", () => {
  it("happens once, by a daily chance", async () => {
    const { days, who } = await simulate([give(0, seeking({ Tendency: 0.2 }))], { people: 2000, days: 10 });
    expectShare(days("Sought")[0], 2000, 0.2);
    expectShare(who("Sought").length, 2000, 1 - 0.8 ** 10);
    expect(new Set(who("Sought")).size).toBe(who("Sought").length);
  });

  it("goes on without Single_Use, and never happens with no tendency", async () => {
    const visits = async (Tendency: number) =>
      (await simulate([give(0, seeking({ Tendency, Single_Use: 0 }))])).of("Sought").length;
    expectShare(await visits(0.2), 200 * 40, 0.2);
    expect([await visits(0), await visits(1)]).toEqual([0, 200 * 40]);
  });
});
