// Small clinics whose results can be worked out by hand, and random ones that must balance their books.
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { range } from "../../../lib/models/layout.js";
import { LIFE } from "../../../lib/models/campaign/state/people.js";
import { broadcast, campaignOf, CLINIC, daily, ofSize, onDay, simulate, together, upon } from "./support.js";

const ONE_ROUND = campaignOf(onDay(10, broadcast("Seen", { Cost_To_Consumer: 7 })));
const ration = (more: object) => ({ ...CLINIC.rationing, ...more });
const stepsOf = (log: { step: number }[]) => log.map(({ step }) => step);
const vaccine = (more = {}) => ({
  class: "ControlledVaccine",
  Distributed_Event_Trigger: "Seen",
  Waning_Config: { class: "WaningEffectConstant", Initial_Effect: 1 },
  ...more,
});

describe("ten people who come on one day to a nurse who can see two a day", () => {
  it("are seen two by two for the three days that they will wait, and the last two are turned away", async () => {
    const { run, watch } = await simulate(CLINIC, ONE_ROUND);
    const { watched, log } = watch(["Seen", "TurnedAway", "TurnedAwayFromVMMC"]);
    watched.advance(Infinity);
    expect(stepsOf(log("Seen"))).toEqual([10, 10, 11, 11, 12, 12, 13, 13]);
    expect(stepsOf(log("TurnedAway"))).toEqual([13, 13]);
    expect(stepsOf(log("TurnedAwayFromVMMC"))).toEqual([13, 13]);
    expect(new Set([...log("Seen"), ...log("TurnedAway")].map(({ person }) => person)).size).toBe(10);

    const { last } = run();
    expect(last("Served/VMMC")).toBeCloseTo(8, 9);
    expect(last("Unmet/VMMC")).toBeCloseTo(2, 9);
    expect(last("Unmet/all")).toBeCloseTo(2, 9);
    expect(last("WaitDays/VMMC")).toBeCloseTo((2 * (0 + 1 + 2 + 3)) / 8, 9);
    expect(last("Cost/all")).toBe(8 * 7);
    // The need is for all ten.
    expect(
      last("AllocatedHours/Nurse") -
        (await simulate(CLINIC, campaignOf(onDay(999, broadcast("Seen"))))).run().last("AllocatedHours/Nurse"),
    ).toBeCloseTo(25, 9);
  });

  it("use 1,200 of the nurse's 109,500 minutes", async () => {
    const { last } = (await simulate(CLINIC, ONE_ROUND)).run();
    const other = last("Staff/Nurse") - 1500 / 109_500;
    expect(last("TimeUsed/Nurse")).toBeCloseTo(1200 / 109_500 + other * last("OtherWorkDone/Nurse"), 9);
  });

  it("can be sent back by the campaign when they are turned away", async () => {
    const again = upon("TurnedAway", broadcast("Seen", { Intervention_Name: "Visit" }));
    const files = campaignOf(
      onDay(10, broadcast("Seen", { Intervention_Name: "Visit" })),
      again,
      upon("Seen", broadcast("Done")),
    );
    const { watched, log } = (
      await simulate({ ...CLINIC, links: [{ intervention: "Visit", task: "VMMC" }] }, files)
    ).watch(["Done"]);
    watched.advance(Infinity);
    expect(stepsOf(log("Done"))).toEqual([10, 10, 11, 11, 12, 12, 13, 13, 14, 14]);
  });

  it("need both roles of a shared task, and are held up by the scarcer", async () => {
    const study = {
      ...CLINIC,
      links: [{ event: "Seen", task: "HIVTest" }],
      rationing: ration({ priority: ["HIVTest", "workbook"] }),
    };
    const served = async (staff: object) => (await simulate({ ...study, staff }, ONE_ROUND)).run().last("Served/all");
    // Each role gives 75 of the 150 minutes.
    expect(await served({ Nurse: 9, CHW: 0.25 })).toBeCloseTo(4, 9);
    expect(await served({ Nurse: 0.5, CHW: 9 })).toBeCloseTo(8, 9);
    expect(await served({ Nurse: 9, CHW: 0 })).toBe(0);
    expect(await served({ Nurse: 9 })).toBeCloseTo(10, 9);
    expect(await served({ all: 0.5 })).toBeCloseTo(4, 9);
  });

  it("lose the time that is lost to absence", async () => {
    const workingTime = { ...CLINIC.workingTime, Nurse: { absence: "50%" } };
    expect((await simulate({ ...CLINIC, workingTime }, ONE_ROUND)).run().last("Served/all")).toBeCloseTo(4, 9);
  });

  it("give way to a task of higher priority, even one that follows from their own within the step", async () => {
    const files = campaignOf(
      onDay(10, broadcast("Seen")),
      upon("Seen", vaccine({ Distributed_Event_Trigger: "Treated" })),
    );
    const links = [...CLINIC.links, { event: "Treated", task: "ART" }];
    const rationing = ration({ priority: ["ART", "VMMC", "workbook"] });
    const { watched, log } = (await simulate({ ...CLINIC, links, rationing }, files)).watch(["Seen", "Treated"]);
    watched.advance(Infinity);
    expect(stepsOf(log("Seen"))).toEqual([10, 11, 12, 13]);
    expect(log("Treated").map(({ person, step }) => [person, step])).toEqual(
      log("Seen").map(({ person, step }) => [person, step]),
    );
  });

  it("wait behind contacts that are not rationed", async () => {
    const files = campaignOf(onDay(10, broadcast("Seen")), onDay(7, broadcast("Born")));
    const links = [...CLINIC.links, { event: "Born", task: "ART", rationed: false }];
    const { last } = (await simulate({ ...CLINIC, links }, files)).run();
    // Those ten take days 7 to 11, which leaves days 12 and 13.
    expect([last("Served/ART"), last("Served/VMMC"), last("Unmet/ART")].map(Math.round)).toEqual([10, 4, 0]);
  });
});

it("leaves linked care only the time that the workbook's other work does not need, unless it comes first", async () => {
  const files = campaignOf(daily(0, broadcast("Seen")));
  const set = { ...ofSize(20, 2000), "tasks/VMMC/MinsPerContact": 1 };
  const runWith = async (priority: string[]) =>
    (await simulate({ ...CLINIC, set, staff: { Nurse: 2 }, rationing: ration({ priority }) }, files)).run();
  const [behind, ahead] = [await runWith([]), await runWith(["VMMC", "workbook"])];
  const other = (await simulate({ ...CLINIC, set }, campaignOf(onDay(999, broadcast("Seen")))))
    .run()
    .last("Staff/Nurse");
  expect(other).toBeGreaterThan(0.1);
  // To within one simulated contact, which is 100 minutes.
  expect(Math.abs(behind.last("Served/all") - (2 - other) * 109_500)).toBeLessThan(100);
  expect(Math.abs(ahead.last("Served/all") - 2 * 109_500)).toBeLessThan(100);
  expect(behind.last("OtherWorkDone/Nurse")).toBe(1);
  expect(ahead.last("OtherWorkDone/Nurse")).toBeCloseTo(0, 9);
  expect(ahead.last("TimeUsed/Nurse")).toBeCloseTo(1, 2);
});

it("serves the right number on average when a step has time for a small part of a contact", async () => {
  // 4 days at 0.075 contacts a day. Always overrunning would give 1, and never overrunning 0. The error is 0.02.
  const { run } = await simulate({ ...CLINIC, staff: { Nurse: 0.0375 } }, campaignOf(onDay(0, broadcast("Seen"))));
  const served = range(400, 1).map((trial) => run(trial).last("Served/all"));
  expect(Math.abs(served.reduce((a, b) => a + b) / 400 - 0.3)).toBeLessThan(0.07);
});

it.each([
  ["a coordinator", [onDay(10, broadcast("Seen", { Intervention_Name: "Visit" }))]],
  ["a listener", [onDay(10, broadcast("Came")), upon("Came", vaccine({ Intervention_Name: "Visit" }))]],
])("does not favour low numbers in the first step that is short, among those sent by %s", async (_, events) => {
  const study = {
    ...CLINIC,
    set: ofSize(1000),
    links: [{ intervention: "Visit", task: "VMMC" }],
    staff: { Nurse: 99.9 },
  };
  const { watched, log } = (
    await simulate({ ...study, rationing: ration({ longestWait: 0 }) }, campaignOf(...events))
  ).watch(["Seen"]);
  watched.advance(20);
  const people = log("Seen").map(({ person }) => person);
  expect(people).toHaveLength(200);
  // First come would give 100. The error is 18.
  expect(Math.abs(people.reduce((a, b) => a + b) / 200 - 500)).toBeLessThan(60);
});

it("gives much the same unmet care and waits in steps of a day and of a month", async () => {
  const runIn = async (days: number) => {
    const set = { ...ofSize(2000), "config/Simulation_Timestep": days, "config/Simulation_Duration": 366 };
    const files = campaignOf(daily(0, broadcast("Seen"), { Demographic_Coverage: 0.002 * days }));
    return (await simulate({ ...CLINIC, set, rationing: ration({ longestWait: 14 }) }, files)).run();
  };
  // Four come in a day, and two are seen.
  for (const { last } of [await runIn(1), await runIn(365 / 12)]) {
    expect(Math.abs(last("Served/all") - 730)).toBeLessThan(8);
    expect(Math.abs(last("Unmet/all") + last("Waiting/all") - 730)).toBeLessThan(120);
    expect(last("WaitDays/all")).toBeGreaterThan(10);
    expect(last("WaitDays/all")).toBeLessThanOrEqual(14);
  }
});

it("protects in the same step those who are served in it, though others queue", async () => {
  const files = campaignOf(
    onDay(0, { class: "OutbreakIndividual" }, { Demographic_Coverage: 0.5 }),
    onDay(1, broadcast("Early")),
    onDay(2, vaccine()),
  );
  const set = { ...ofSize(200), "config/Base_Infectivity": 1, "config/Incubation_Period_Constant": 0 };
  const links = [...CLINIC.links, { event: "Early", task: "HIVTest" }];
  const study = { ...CLINIC, set, links, staff: { Nurse: 1000, CHW: 0 } };
  const { watched, log } = (await simulate(study, files)).watch(["NewInfectionEvent"]);
  watched.advance(10);
  expect(watched.clinic!.queuesFrom).toBe(1);
  expect(Math.max(...stepsOf(log("NewInfectionEvent")))).toBe(1);
});

describe("a coordinator that aims at a number", () => {
  const study = { ...CLINIC, set: ofSize(200), rationing: ration({ longestWait: 300 }) };
  const lacks = { class: "HasIntervention", Intervention_Name: "ControlledVaccine", Is_Equal_To: 0 };

  it("does not overshoot its coverage while people wait, and reports only those who were served", async () => {
    const tracking = {
      class: "ReferenceTrackingEventCoordinator",
      Update_Period: 1,
      Time_Value_Map: { Times: [2020], Values: [0.5] },
    };
    const files = campaignOf(onDay(0, vaccine(), tracking));
    const { last } = (await simulate(study, files)).run();
    expect([last("Events/Seen"), last("Unmet/all"), last("TrackedCoverage/ControlledVaccine")]).toEqual([100, 0, 0.5]);
    const slow = (await simulate({ ...study, staff: { Nurse: 0.1 } }, files)).run();
    expect(slow.last("Events/Seen")).toBe(73);
    expect(slow.last("TrackedCoverage/ControlledVaccine")).toBeCloseTo(73 / 200, 9);
  });

  it("wastes no place on someone who is waiting", async () => {
    const period = { Start_Day: 0, End_Day: 10, Age_Ranges_Years: [{}], Num_Targeted: [1500], Targeting_Config: lacks };
    const files = campaignOf(onDay(0, vaccine(), { class: "NChooserEventCoordinator", Distributions: [period] }));
    expect((await simulate(study, files)).run().last("Events/Seen")).toBe(150);
  });
});

it("conserves minutes, and serves nobody twice and loses nobody, whoever dies, travels or is disqualified", async () => {
  const visit = (more: object) => together(broadcast("Seen"), vaccine({ Distributed_Event_Trigger: "", ...more }));
  const clinics = fc.record({
    people: fc.integer({ min: 20, max: 120 }),
    scale: fc.constantFrom(1, 7.5, 200),
    nurses: fc.double({ min: 0, max: 0.4, noNaN: true }),
    days: fc.constantFrom(1, 7, 365 / 12),
    longestWait: fc.constantFrom(0, 3, 20, 100),
    priority: fc.constantFrom([], ["VMMC", "workbook"], ["ART", "workbook", "VMMC"]),
    seed: fc.nat(1000),
  });
  const seen = { died: 0, turnedAway: 0, disqualified: 0 };
  const holds = async ({
    people,
    scale,
    nurses,
    days,
    longestWait,
    priority,
    seed,
  }: typeof clinics extends fc.Arbitrary<infer T> ? T : never) => {
    const files = campaignOf(
      onDay(0, {
        class: "DelayedIntervention",
        Delay_Period_Distribution: "UNIFORM_DISTRIBUTION",
        Delay_Period_Min: 0,
        Delay_Period_Max: 60,
        Actual_IndividualIntervention_Configs: [broadcast("Came")],
      }),
      upon("Came", { ...visit({}), Disqualifying_Properties: ["Status:Out"] }),
      upon("Seen", vaccine({ Intervention_Name: "Second", Distributed_Event_Trigger: "Treated" })),
      daily(
        0,
        { class: "PropertyValueChanger", Target_Property_Key: "Status", Target_Property_Value: "Out" },
        { Demographic_Coverage: 0.002 * days },
      ),
      onDay(20, { class: "MigrateIndividuals", NodeID_To_Migrate_To: 2 }, { Demographic_Coverage: 0.3 }),
      onDay(5, { class: "OutbreakIndividual" }, { Demographic_Coverage: 0.3 }),
    );
    const set = {
      ...ofSize(people, people * scale),
      "config/Simulation_Timestep": days,
      "config/Simulation_Duration": 372,
      "config/Enable_Vital_Dynamics": 1,
      "config/x_Other_Mortality": 300,
      "config/Enable_Birth": 0,
      "tasks/ART/MinsPerContact": 40,
    };
    const links = [...CLINIC.links, { event: "Treated", task: "ART" }];
    const study = {
      ...CLINIC,
      set,
      links,
      staff: { Nurse: nurses * scale },
      rationing: { from: 2020, longestWait, priority },
    };
    const { watched, log } = (await simulate(study, files, seed)).watch([
      "Came",
      "Seen",
      "Treated",
      "TurnedAwayFromVMMC",
      "TurnedAwayFromART",
    ]);
    let given = 0;
    for (let step = 1; step * days <= 365; step++) {
      const before = [...watched.clinic!.queue.all];
      watched.advance(step);
      const { queue, time } = watched.clinic!;
      const { world } = watched.campaign;
      const { shift, owed, opening } = time.accounts[0]!;
      given += shift.staff;
      const page = (key: string) => time.book.get(key)?.[0] ?? 0;
      const spent = page("worked/Nurse") - page("otherDone/Nurse");
      const minutes = 150 * page("served/VMMC") + 40 * page("served/ART");
      expect(109_500 * (spent + owed[0] + owed[1] - opening[0] - opening[1])).toBeCloseTo(minutes, 4);
      expect(page("worked/Nurse")).toBeLessThanOrEqual(given * (1 + 1e-12));
      for (const request of queue.all) {
        expect(queue.of(request.person)).toContain(request);
        expect((step - 1 - request.step) * days).toBeLessThanOrEqual(longestWait);
      }
      for (const {
        person,
        isGiven,
        links: [link],
      } of before.filter((request) => !queue.all.includes(request))) {
        const has = (event: string) => log(event).some((one) => one.person === person && one.step === step - 1);
        const isOut = world.plan.personProperties.valueName(world.people.property(person, 0)) === "Out";
        expect(has(["Seen", "Treated"][link])).toBe(isGiven);
        if (isGiven) continue;
        if (has(["TurnedAwayFromVMMC", "TurnedAwayFromART"][link])) seen.turnedAway++;
        else if (world.people.life[person] !== LIFE.alive) seen.died++;
        else if (isOut) seen.disqualified++;
        else throw new Error(`Person ${person} was lost.`);
      }
    }
    for (const [served, refused, cause] of [
      ["Seen", "TurnedAwayFromVMMC", "Came"],
      ["Treated", "TurnedAwayFromART", "Seen"],
    ]) {
      const ends = [...log(served), ...log(refused)].map(({ person }) => person);
      expect(new Set(ends).size).toBe(ends.length);
      expect(log(cause).map(({ person }) => person)).toEqual(expect.arrayContaining(ends));
    }
  };
  await fc.assert(fc.asyncProperty(clinics, holds), { numRuns: 25, seed: 17 });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
});

it("counts every contact that is wanted as served, unmet or still waiting", async () => {
  const files = campaignOf(daily(0, broadcast("Seen"), { Demographic_Coverage: 0.05 }));
  const { last, all } = (await simulate({ ...CLINIC, set: ofSize(100, 700), staff: { Nurse: 7 } }, files)).run();
  const wanted = all
    .get("Linked/VMMC")!
    .slice(-12)
    .reduce((a, b) => a + b);
  expect(last("Waiting/all")).toBeGreaterThan(0);
  expect(last("Served/all") + last("Unmet/all") + last("Waiting/all")).toBeCloseTo(wanted, 6);
});
