// Two campaigns share a trial for as long as they cannot differ, and no result depends on whether they do.
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { CampaignSimulation } from "../../../lib/models/campaign/simulation.js";
import { widthOf } from "../../../lib/models/layout.js";
import { broadcast, coordinate, delay, give, type Keys, listener, repeat, vaccine } from "./campaigns.js";
import {
  BUSY,
  type Choices,
  dayOf,
  EITHER,
  map,
  OUTBREAK,
  PILL,
  resultOf,
  row,
  simulationOf,
  STEPS,
  straight,
  tracker,
  yearOf,
} from "./every-class.js";

/** Forks at the last step that is said to be shared. */
function expectForkToAgree(from: CampaignSimulation, to: CampaignSimulation) {
  const shared = from.course.sharedWith(to);
  const trial = from.course.begin(1);
  trial.advance(shared.steps);
  const fork = trial.fork(to);
  expect(resultOf(to, (values) => fork.finish(values))).toEqual(straight(to));
  return shared;
}

const chooser = (rows: Keys[], step = 0) =>
  coordinate(dayOf(step), { class: "NChooserEventCoordinatorSTI", Distributions: rows, Intervention_Config: PILL });
const targets = (steps: number[], values: number[]) => map(steps.map(yearOf), values);
const monthly = (keys: Keys) => tracker(2, { Update_Period: 31, ...keys });
const rounds = (step: number, intervention: Keys, keys: Keys = {}) =>
  give(dayOf(step), intervention, { Demographic_Coverage: 0.5, ...repeat(-1, 4), ...keys });
const byYear = (last: number, Interpolation_Order: number) =>
  rounds(2, {
    class: "HIVPiecewiseByYearAndSexDiagnostic",
    ...EITHER,
    Interpolation_Order,
    Time_Value_Map: targets([0, 20, 40], [0.1, 0.3, last]),
  });
const staging = (last: number) =>
  rounds(2, {
    class: "HIVARTStagingCD4AgnosticDiagnostic",
    ...EITHER,
    Adult_By_WHO_Stage: targets([0, 30], [4, last]),
  });
const calendar = (steps: number[]) =>
  coordinate(0, {
    class: "CalendarEventCoordinator",
    Distribution_Times: steps.map((step) => Math.floor(dayOf(step))),
    Distribution_Coverages: steps.map(() => 0.5),
    Intervention_Config: PILL,
  });
const hearing = (keys: Keys) => give(dayOf(3), listener(["EnteredRelationship"], broadcast("Seen"), keys));
const [pills, calls] = [rounds(10, PILL), rounds(10, broadcast("Seen"))];
const priced = (Cost_To_Consumer: number) => vaccine({ Cost_To_Consumer });
const CHOICES = (Choices: Keys) => rounds(7, { class: "HIVRandomChoice", Choices });

describe("two campaigns", () => {
  it.each<[string, Keys[], Keys[], number, string]>([
    ["an added event", [pills], [rounds(30, delay(50, "Extra")), pills], 30, "runs in only one"],
    ["a later start", [rounds(20, PILL)], [rounds(33, PILL)], 20, "Start_Day"],
    ["a coverage", [pills], [rounds(10, PILL, { Demographic_Coverage: 0.6 })], 10, "Demographic_Coverage"],
    ["a nested key", [rounds(9, priced(1))], [rounds(9, priced(2))], 9, "Cost_To_Consumer of its SimpleVaccine"],
    ["the order of events", [pills, calls], [calls, pills], 10, "another order"],
    ["the order of choices", [CHOICES({ Seen: 1, Extra: 2 })], [CHOICES({ Extra: 2, Seen: 1 })], 7, "Choices"],
    ["the number of rounds", [rounds(10, PILL, repeat(3, 4))], [pills], 22, "Number_Repetitions"],
    ["a calendar's days", [calendar([5, 20])], [calendar([5, 20, 44])], 44, "Distribution_Times"],
    [
      "a row's numbers",
      [chooser([row(5, 20, 30), row(30, 40, 30)])],
      [chooser([row(5, 20, 30), row(30, 40, 60)])],
      30,
      "Distributions",
    ],
    [
      "a table that starts early and acts late",
      [],
      [chooser([row(5, 20, 0), row(41, 50, 30)])],
      41,
      "runs in only one",
    ],
    [
      "a target that is approached",
      [monthly({ Time_Value_Map: targets([0, 24, 48], [0, 0.2, 0.3]) })],
      [monthly({ Time_Value_Map: targets([0, 24, 48], [0, 0.2, 0.9]) })],
      24,
      "Time_Value_Map",
    ],
    ["a tracker's end", [tracker(2, { End_Year: yearOf(35) })], [tracker(2)], 35, "End_Year"],
    [
      "a tracker ahead of another of the same name",
      [tracker(2)],
      [tracker(40, { Target_Demographic: "ExplicitGender", Target_Gender: "Male" }), tracker(2)],
      40,
      "runs in only one",
    ],
    ["a chance that is held", [byYear(0.3, 0)], [byYear(0.9, 0)], 40, "Time_Value_Map"],
    ["a chance that is interpolated", [byYear(0.3, 1)], [byYear(0.9, 1)], 20, "Time_Value_Map"],
    ["a guideline", [staging(4)], [staging(1)], 30, "Adult_By_WHO_Stage"],
    ["a listener's end", [hearing({ Duration: dayOf(30) })], [hearing({})], 32, "Duration"],
    [
      "the number of rows",
      [chooser([row(5, 20, 30)])],
      [chooser([row(5, 20, 30), row(30, 40, 60)])],
      30,
      "Distributions",
    ],
    [
      "a word",
      [chooser([row(5, 20, 30)])],
      [chooser([row(5, 20, 30, { Targeting_Config: { class: "IsPostDebut" } })])],
      5,
      "and so has other luck",
    ],
    ["a frequent event", [], [give(dayOf(50), listener(["HappyBirthday"], PILL))], 0, "HappyBirthday"],
    [
      "targeting by past partners",
      [],
      [rounds(50, PILL, { Targeting_Config: { class: "HasHadMultiplePartnersInLastNumMonths" } })],
      0,
      "past partners",
    ],
  ])("that differ in %s part at the right step", (_, ours, theirs, steps, obstacle) => {
    const [one, other] = [ours, theirs].map((events) => simulationOf([OUTBREAK, ...events], { people: 30 }));
    for (const shared of [expectForkToAgree(one, other), expectForkToAgree(other, one)])
      expect(shared).toEqual({ steps, obstacle: expect.stringContaining(obstacle) });
  });

  it("share everything if only their remarks and declared events differ", () => {
    const other = simulationOf([{ ...pills, Event_Name: "Pills", Note: 1 }], {
      config: { Custom_Individual_Events: ["Unused", "Over"] },
    });
    expect(expectForkToAgree(simulationOf([pills]), other)).toEqual({ steps: STEPS });
  });

  it("give the same chart to the last bit, though they number their events differently", () => {
    const names = ["A", "B", "C", "D", "E"];
    const events = names.map((name, index) => rounds(1 + index, broadcast(name)));
    const config = { Individual_Sampling_Type: "FIXED_SAMPLING", Base_Individual_Sample_Rate: 0.37 };
    const [one, other] = [names, names.toReversed()].map((Custom_Individual_Events) =>
      simulationOf([OUTBREAK, ...events], { config: { ...config, Custom_Individual_Events } }),
    );
    expect(one.plan.events.names).not.toEqual(other.plan.events.names);
    const trial = one.course.describing.begin(1);
    trial.advance(STEPS - 5);
    const fork = trial.fork(other);
    const values = new Float64Array(widthOf(other.stored));
    fork.finish(values);
    expect(fork.whole()).toEqual(other.describeTrial(1, values, {}));
  });

  it("count a built-in event from the start, though only one of them listens for it, and late", () => {
    const late = [give(dayOf(50), listener(["STIDebut"], PILL))];
    expect(expectForkToAgree(simulationOf([]), simulationOf(late)).steps).toBe(50);
    const [one, other] = [[], late].map((events) => simulationOf(events, { reports: ["events"] }));
    expect(expectForkToAgree(one, other)).toEqual({ steps: 0, obstacle: expect.stringContaining("STIDebut") });
  });

  it.each<[Choices, string]>([
    [{ config: { Base_Infectivity: 0.03 } }, "The config differs in Base_Infectivity"],
    [{ people: 71 }, "The demographics differ in demographics.json"],
    [{ seed: 6 }, "seeds"],
    [{ reports: ["art"] }, "reports"],
  ])("share nothing with %j", (choices, obstacle) => {
    const shared = expectForkToAgree(simulationOf([OUTBREAK]), simulationOf([OUTBREAK], choices));
    expect(shared).toEqual({ steps: 0, obstacle: expect.stringContaining(obstacle) });
  });

  it("name the event and the key that part them, and refuse a later fork", () => {
    const [one, other] = [1, 2].map((cost) =>
      simulationOf([OUTBREAK, { ...rounds(24, priced(cost)), Event_Name: "Jabs" }]),
    );
    expect(one.course.sharedWith(other).obstacle).toBe(
      'The event "Jabs" (campaign.json, Events/1) differs in Cost_To_Consumer of its SimpleVaccine.',
    );
    const trial = one.course.begin(1);
    trial.advance(25);
    expect(() => trial.fork(other)).toThrow("Only 24 steps are shared");
  });
});

/** Every number in an event, with what holds it. */
function numbersIn(value: unknown): [holder: Record<string, number>, key: string][] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) =>
    typeof item === "number"
      ? [[value as Record<string, number>, key] as [Record<string, number>, string]]
      : numbersIn(item),
  );
}

const startingAt = (event: Keys, step: number) => ({
  ...event,
  class: "CampaignEvent",
  Start_Year: undefined,
  Start_Day: dayOf(step),
});
const renamed = (event: Keys): Keys => JSON.parse(JSON.stringify(event).replaceAll(/"(Seen|Over|Pill)"/g, '"Extra"'));

const CHANGES: ((events: Keys[], at: number, pick: number, step: number) => unknown)[] = [
  (events, at) => events.splice(at, 1),
  (events, at, _, step) => (events[at] = startingAt(events[at], step)),
  (events, at, pick) => events.splice(pick % events.length, 0, ...events.splice(at, 1)),
  (events, at, pick, step) => events.splice(pick % events.length, 0, startingAt(structuredClone(events[at]), step)),
  // Put first, this gives other numbers to every part, and to the events and names that follow it.
  (events, at, _, step) => events.unshift(startingAt(renamed(events[at]), step)),
  (events, at, pick) => {
    const numbers = numbersIn(events[at]);
    const [holder, key] = numbers[pick % numbers.length];
    holder[key] = holder[key] > 0 && holder[key] < 1 ? holder[key] / 2 : holder[key] + 1;
  },
];

it("gives the same bytes with sharing as without, over random changes to a busy campaign", () => {
  const step = fc.integer({ min: 12, max: STEPS - 1 });
  const change = fc.tuple(fc.nat(CHANGES.length - 1), fc.nat(999), fc.nat(999), step);
  const late = fc.array(fc.tuple(fc.nat(999), step), { minLength: 15, maxLength: 30 });
  const sharedSteps: number[] = [];
  fc.assert(
    fc.property(
      fc.constantFrom("HIV", "HIV", "generic"),
      late,
      fc.array(change, { minLength: 1, maxLength: 3 }),
      (name, delays, changes) => {
        const { events: busy, ...choices } = BUSY[name];
        const events = JSON.parse(JSON.stringify(busy)) as Keys[];
        for (const [at, start] of delays) events[at % events.length] = startingAt(events[at % events.length], start);
        const create = () => simulationOf(events, { ...choices, people: 25 });
        const before = create();
        for (const [kind, at, pick, start] of changes) CHANGES[kind](events, at % events.length, pick, start);
        let after: CampaignSimulation | undefined;
        try {
          after = create();
        } catch {
          // A changed number may be out of range.
          fc.pre(false);
        }
        sharedSteps.push(expectForkToAgree(before, after!).steps);
      },
    ),
    { seed: 1, numRuns: 30, endOnFailure: true },
  );
  expect(sharedSteps.filter((steps) => steps >= 12).length).toBeGreaterThanOrEqual(10);
});

it("gives the same bytes down a chain of forks, over random changes to what depends on the date", () => {
  const step = fc.integer({ min: 3, max: STEPS + 4 });
  const share = fc.constantFrom(0, 0.3, 0.8);
  const rising = (count: number) =>
    fc.uniqueArray(step, { minLength: count, maxLength: count }).map((steps) => steps.toSorted((a, b) => a - b));
  /** Each makes an event from four rising steps and four shares. */
  const makers: ((steps: number[], shares: number[]) => Keys)[] = [
    ([a, b, c, d], [x, y]) => chooser([row(a, b, 50 * x), row(c, d, 50 * y)]),
    ([a, b, c, d], [x, y]) => chooser([row(0, b, 50 * x), row(c, d, 50 * y)], a),
    ([a, b, c, End], shares) =>
      tracker(1, {
        Time_Value_Map: targets([a, b, c], shares.slice(1)),
        End_Year: yearOf(End),
        Update_Period: 31 + 300 * shares[0],
      }),
    (steps, shares) =>
      rounds(
        1,
        {
          class: "HIVPiecewiseByYearAndSexDiagnostic",
          ...EITHER,
          Time_Value_Map: targets(steps.slice(1), shares.slice(1)),
          Interpolation_Order: steps[0] % 2,
          Default_Value: shares[0],
        },
        repeat(-1, 1),
      ),
    (steps, shares) =>
      rounds(
        1,
        {
          class: "HIVARTStagingCD4AgnosticDiagnostic",
          ...EITHER,
          Adult_By_WHO_Stage: targets(
            steps,
            shares.map((one) => 4 * one),
          ),
        },
        repeat(-1, 1),
      ),
    ([a, b, c]) => rounds(a, PILL, repeat(1 + (c % 9), 1 + (b % 5))),
    (steps) => calendar(steps),
    ([a, , , d]) => give(dayOf(a), listener(["Seen"], delay(40, "Extra"), { Duration: dayOf(d - a) }), repeat(2, 7)),
  ];
  const edit = fc.tuple(fc.nat(3), fc.boolean(), fc.constantFrom(-2, -1, 1, 2), share);
  const seen = rounds(0, broadcast("Seen"), repeat(-1, 1));
  fc.assert(
    fc.property(
      fc.constantFrom(...makers),
      rising(4),
      fc.tuple(share, share, share, share),
      edit,
      edit,
      (make, steps, shares, ...edits) => {
        const versions = [{ steps, shares: [...shares] as number[] }];
        for (const [index, isOfStep, by, to] of edits) {
          const next = structuredClone(versions.at(-1)!);
          if (isOfStep) next.steps[index] += by;
          else next.shares[index] = to;
          fc.pre(next.steps.every((one, at) => one > (next.steps[at - 1] ?? 0)));
          versions.push(next);
        }
        const [first, second, third] = versions.map((one) =>
          simulationOf([OUTBREAK, seen, make(one.steps, one.shares)], { people: 12 }),
        );
        const [early, late] = [first.course.sharedWith(second).steps, second.course.sharedWith(third).steps];
        const trial = first.course.begin(1);
        trial.advance(Math.min(early, late));
        const child = trial.fork(second);
        child.advance(late);
        const grandchild = child.fork(third);
        expect(resultOf(third, (values) => grandchild.finish(values))).toEqual(straight(third));
      },
    ),
    { seed: 1, numRuns: 60, endOnFailure: true },
  );
});
