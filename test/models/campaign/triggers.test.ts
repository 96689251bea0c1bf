import { describe, expect, it } from "vitest";
import {
  broadcast,
  expectShare,
  give,
  HIGH_RISK,
  type Keys,
  listener,
  MEN,
  repeat,
  simulate,
  simulateBare,
  trip,
} from "./campaigns.js";

const hear = (keys: Keys = {}, nodes?: number[]) => give(0, listener(["Ask"], broadcast("Served"), keys), {}, nodes);
const DAILY = give(0, broadcast("Ask"), repeat(-1, 1));

describe("a listener", () => {
  it("completes a chain without delays in one step, causes first", async () => {
    const { log } = await simulate(
      [give(0, listener(["Served"], broadcast("Left"))), hear(), give(3, broadcast("Ask"))],
      { people: 1 },
    );
    expect(log.filter(({ day }) => day === 3).map(({ event }) => event)).toEqual(["Ask", "Served", "Left"]);
  });

  it("acts in the next step on an event that follows the person's interventions", async () => {
    const { days } = await simulate([give(2, listener(["EveryUpdate"], broadcast("Served"), { Duration: 1 }))]);
    expect(days("Served")).toEqual({ 3: 200 });
  });

  it("hears as many whole steps as fit in its Duration", async () => {
    expect((await simulate([hear({ Duration: 3.5 }), DAILY])).days("Served")).toEqual({ 0: 200, 1: 200, 2: 200 });
  });

  it("is stacked by repetition", async () => {
    const { days } = await simulate([
      give(0, listener(["Ask"], broadcast("Served")), repeat(3, 1)),
      give(5, broadcast("Ask")),
    ]);
    expect(days("Served")).toEqual({ 5: 600 });
  });

  it("applies its restrictions and its coverage", async () => {
    const keys = { ...MEN, ...HIGH_RISK, Node_Property_Restrictions: [{ Place: "Town" }], Demographic_Coverage: 0.6 };
    const { of } = await simulate([hear(keys), give(1, broadcast("Ask"))], { people: 2000, nodes: 2 });
    const qualify = (event: string) =>
      of(event).filter(({ node, isFemale, properties }) => node === 1 && !isFemale && properties.includes("Risk:HIGH"));
    expect(qualify("Served")).toEqual(of("Served"));
    expectShare(of("Served").length, qualify("Ask").length, 0.6);
  });

  it("hands a node's intervention out once for each event", async () => {
    const keys = { Actual_NodeIntervention_Config: { class: "Outbreak", Number_Cases_Per_Node: 2 } };
    const { days } = await simulate([give(0, listener(["Ask"], {}, keys)), give(1, broadcast("Ask"))], { people: 5 });
    expect(days("Births")).toEqual({ 1: 10 });
  });

  it("takes the common keys to be about its node", async () => {
    const place = (value: string) => ({ class: "NodePropertyValueChanger", Target_NP_Key_Value: `Place:${value}` });
    const stopped = await simulate(
      [
        hear({ Disqualifying_Properties: ["Place:Village"] }),
        give(2, place("Village")),
        give(1, broadcast("Ask"), repeat(2, 5)),
      ],
      { nodes: 2 },
    );
    expect(stopped.days("Served")).toEqual({ 1: 200 });
    const marked = await simulate(
      [
        hear({ New_Property_Value: "Place:Town" }),
        give(1, broadcast("Town"), { Node_Property_Restrictions: [{ Place: "Town" }] }),
      ],
      { nodes: 2 },
    );
    expect(marked.days("Town")).toEqual({ 1: 400 });
    const single = await simulate([hear(), hear({ Dont_Allow_Duplicates: 1 }), give(1, broadcast("Ask"))]);
    expect(single.days("Served")).toEqual({ 1: 200 });
  });
});

describe("a blackout", () => {
  const blackout = (onFirst: number) =>
    hear({ Blackout_Period: 4, Blackout_Event_Trigger: "Closed", Blackout_On_First_Occurrence: onFirst });

  it("on the first occurrence serves one person in each period", async () => {
    const { days, of } = await simulate([blackout(1), DAILY], { days: 10 });
    expect(days("Served")).toEqual({ 0: 1, 4: 1, 8: 1 });
    expect(of("Closed")).toHaveLength(2000 - 3);
  });

  it("otherwise serves the rest of the step, each person once, and reopens a step later", async () => {
    const { days } = await simulate([blackout(0), DAILY, give(0, broadcast("Ask"))], { days: 7 });
    expect(days("Served")).toEqual({ 0: 200, 5: 200 });
    expect(days("Closed")).toEqual({ 0: 200, 1: 200, 2: 200, 3: 200, 4: 200, 6: 200 });
  });
});

describe("a resident who is away", () => {
  const away = give(1, trip(2, 10), HIGH_RISK, [1]);

  it.each([0, 1])("with Distribute_On_Return_Home %d gets that many doses on return", async (doses) => {
    const { of, who } = await simulate(
      [hear({ Distribute_On_Return_Home: doses }, [1]), away, give(4, broadcast("Ask"), repeat(2, 1))],
      { nodes: 2 },
    );
    const travellers = new Set(who("Emigrating"));
    expect(travellers.size).toBeGreaterThan(50);
    const served = of("Served").filter(({ person }) => travellers.has(person));
    expect(served.map(({ day, node }) => [day, node])).toEqual(
      Array.from({ length: doses * travellers.size }, () => [12, 1]),
    );
  });

  it("gets nothing on return if there was no trigger meanwhile", async () => {
    expect((await simulate([hear({ Distribute_On_Return_Home: 1 }, [1]), away], { nodes: 2 })).of("Served")).toEqual(
      [],
    );
  });
});

describe("a birth trigger", () => {
  it("reaches each newborn who qualifies, on the next day, for its Duration", async () => {
    const trigger = {
      class: "BirthTriggeredIV",
      Duration: 400,
      ...MEN,
      Actual_IndividualIntervention_Config: broadcast("Seen"),
    };
    const { of } = await simulateBare([give(10, trigger)]);
    const boys = of("Births").filter(({ day, isFemale }) => day >= 10 && day < 410 && !isFemale);
    expect(boys.length).toBeGreaterThan(5);
    expect(of("Seen").map(({ person, day }) => [person, day])).toEqual(
      boys.map(({ person, day }) => [person, day + 1]),
    );
  });
});
