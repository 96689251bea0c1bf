import { describe, it } from "vitest";
import type { Json } from "../../scripts/emod/inputs.js";
import { broadcast, every, listener, onDay, trip } from "./campaign.js";
import { countBy, expectSame, expectSameHistories, expectSimilarCounts, whenAndWhere } from "./compare.js";
import { eventsOf } from "./engines.js";
import { aWorld, TRAVEL } from "./world.js";

const serving = (more: Json): Json => listener("Ask", broadcast("Served"), more);
const blackout = (days: number, onFirst: number): Json => ({
  Blackout_Period: days,
  Blackout_Event_Trigger: "Blocked",
  Blackout_On_First_Occurrence: onFirst,
});
const asking = onDay(1, broadcast("Ask"), every(1));

describe.each([0, 1])("with Blackout_On_First_Occurrence %d", (onFirst) => {
  it.each([
    [1, 1],
    [3, 1],
    [2.5, 1],
    [91.25, 365 / 12],
  ])("a blackout of %d days in steps of %d blocks the same events", async (days, dt) => {
    const events = [onDay(0, serving(blackout(days, onFirst))), asking];
    expectSameHistories(await eventsOf(aWorld({ people: [3, 2], steps: 16, dt }, events)));
  });

  it("a second request in one step is blocked", async () => {
    const events = [onDay(0, serving(blackout(2, onFirst))), asking, asking];
    expectSameHistories(await eventsOf(aWorld({ people: [3], steps: 10 }, events)));
  });

  it("a blackout that starts during a coordinator's round ends in the same step", async () => {
    const atOnce = {
      class: "StandardDiagnostic",
      Event_Or_Config: "Event",
      Positive_Diagnosis_Event: "Never",
      Negative_Diagnosis_Event: "Ask",
    };
    const events = [onDay(0, serving(blackout(3, onFirst))), onDay(1, atOnce), asking];
    expectSameHistories(await eventsOf(aWorld({ people: [3], steps: 12 }, events)));
  });

  it("a request that fails the filters starts no blackout", async () => {
    const waiting = { ...broadcast("Joined"), New_Property_Value: "Care:Waiting" };
    const events = [
      onDay(0, serving({ ...blackout(3, onFirst), Property_Restrictions: ["Care:Waiting"] })),
      onDay(4, waiting),
      asking,
    ];
    expectSameHistories(await eventsOf(aWorld({ people: [3], steps: 12 }, events)));
  });
});

describe("a listener", () => {
  it.each([0, 0.5, 1, 4, 4.5])("hears the same steps with Duration %d", async (Duration) => {
    expectSameHistories(await eventsOf(aWorld({ people: [2], steps: 10 }, [onDay(2, serving({ Duration })), asking])));
  });

  it("hands an intervention to its node once for each event", async () => {
    const opening = {
      class: "NodeLevelHealthTriggeredIV",
      Trigger_Condition_List: ["Open"],
      Actual_NodeIntervention_Config: serving({ Duration: 3 }),
    };
    const events = [onDay(0, opening), onDay(3, broadcast("Open"), {}, [1]), onDay(4, broadcast("Ask"), every(1))];
    expectSame(await eventsOf(aWorld({ people: [3, 2], steps: 10 }, events)), (rows) => countBy(rows, whenAndWhere));
  });

  it("serves its coverage", async () => {
    const events = [onDay(0, serving({ Demographic_Coverage: 0.3 })), asking];
    expectSimilarCounts(await eventsOf(aWorld({ people: [3000], steps: 3 }, events)), whenAndWhere);
  });
});

describe("travel", () => {
  const expectSameTravel = async (events: Json[], dt = 1) =>
    expectSameHistories(
      await eventsOf(
        aWorld(
          {
            people: [3, 2, 1],
            steps: 20,
            dt,
            config: TRAVEL,
          },
          events,
        ),
        ["Emigrating", "Immigrating"],
      ),
    );
  const one = { Individual_Selection_Type: "TARGET_NUM_INDIVIDUALS", Target_Num_Individuals: 1 };
  const residents = onDay(1, broadcast("AtHome"), { ...every(2), Target_Residents_Only: 1 });

  it.each([
    [0, 0, 1],
    [0, 3, 1],
    [1, 1, 1],
    [2, 4, 1],
    [2.5, 3.5, 1],
    [61, 100, 30.4],
  ])("after %d days and for %d, in steps of %d, has the same dates", (wait, stay, dt) =>
    expectSameTravel([onDay(2, trip(2, wait, stay), {}, [1]), residents], dt),
  );

  it("for good makes a new home", () =>
    expectSameTravel([onDay(2, trip(2, 2, 0, { Is_Moving: 1 }), {}, [1]), residents]));

  it("that is booked twice follows the same booking", () =>
    expectSameTravel([onDay(2, trip(2, 6, 2), {}, [1]), onDay(4, trip(3, 1, 3), {}, [1])]));

  it("to the node that one is in does nothing, and leaves an earlier booking standing", () =>
    expectSameTravel([
      onDay(1, trip(2, 6, 2), {}, [1]),
      onDay(2, trip(1, 1, 3), {}, [1]),
      onDay(2, trip(3, 1, 3), {}, [3]),
    ]));

  it("home from a visit can be brought forward", () =>
    expectSameTravel([
      onDay(2, trip(2, 0, 12), {}, [1]),
      onDay(5, trip(1, 1, 0, { Is_Moving: 1 }), {}, [2]),
      residents,
    ]));

  it.each<[string, number, Json]>([
    ["while they are away", 5, {}],
    ["only after their return", 14, {}],
    ["while they are away, without the flag", 5, { Distribute_On_Return_Home: 0 }],
    ["while they are away, and a blackout follows", 5, blackout(10, 0)],
    ["while they are away, and it stops listening", 5, { Duration: 7 }],
  ])("serves the same returning residents if a listener is triggered %s", (_, day, more) =>
    expectSameTravel([
      onDay(0, serving({ Distribute_On_Return_Home: 1, ...more }), {}, [1]),
      onDay(2, trip(2, 0, 7), one, [1]),
      onDay(day, broadcast("Ask"), every(1, 2), [1]),
    ]),
  );
});
