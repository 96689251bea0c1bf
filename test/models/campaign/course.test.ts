// A trial that is stopped, copied or saved goes on to the very same results.
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { widthOf } from "../../../lib/models/layout.js";
import { DEFINITIONS } from "../../../lib/models/campaign/plan/plan.js";
import { copyOf } from "../../../lib/models/campaign/state/plain.js";
import { State } from "../../../lib/models/campaign/state/state.js";
import { BUSY, OUTBREAK, resultOf, simulationOf, STEPS, straight } from "./every-class.js";
import { RateTable } from "../../../lib/models/campaign/setup/rate-table.js";
import { unregistered } from "../../../scripts/docs/unregistered.js";

const cases = Object.entries(BUSY).map(([name, { events, ...choices }]) => ({
  name,
  create: () => simulationOf(events, choices),
}));

/** A plan that a trial writes to would hold state that no copy has. */
function freezeDeeply(value: unknown, seen = new Set<unknown>()) {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value) || seen.has(value)) return;
  // A table remembers its last sums, which only saves working them out again.
  if (value instanceof RateTable) return;
  seen.add(value);
  for (const item of Object.values(Object.freeze(value))) freezeDeeply(item, seen);
}

it("is tried on every class", async () => {
  expect(await unregistered(), "Run `npm run docs`.").toEqual([]);
  const used = new Set(cases.flatMap(({ create }) => create().plan.parts.map(({ definition }) => definition)));
  expect(DEFINITIONS.filter((one) => !used.has(one)).map(({ names }) => names[0])).toEqual([]);
});

describe.each(cases)("a busy $name campaign", ({ create }) => {
  const simulation = create();
  // Compiled apart, as in another process, so that nothing can come across in a closure.
  const elsewhere = create();
  const expected = straight(simulation);

  it("gives the same bytes when it is saved and restored after every step", () => {
    freezeDeeply(elsewhere.plan);
    let trial = simulation.course.begin(1);
    for (let step = 0; step <= STEPS; step++) {
      trial.advance(step);
      trial = (step % 2 ? simulation : elsewhere).course.restore(1, trial.save());
      expect(trial.step).toBe(step);
    }
    expect(resultOf(simulation, (values) => trial.finish(values))).toEqual(expected);
  });

  it("gives the same chart when it is saved and copied on the way", () => {
    const trial = simulation.course.describing.begin(1);
    trial.advance(STEPS >> 1);
    const copy = elsewhere.course.describing.restore(1, trial.save()).fork(simulation);
    expect(resultOf(simulation, (values) => copy.finish(values))).toEqual(expected);
    expect(copy.whole()).toEqual(simulation.describeTrial(1, new Float64Array(widthOf(simulation.stored)), {}));
  });

  it("goes on unharmed beside its copies and other trials, wherever it is stopped", () => {
    const step = fc.integer({ min: 0, max: STEPS });
    fc.assert(
      fc.property(step, step, (first, second) => {
        const trial = simulation.course.begin(1);
        trial.advance(first);
        const [fork, saved] = [trial.fork(elsewhere), trial.save()];
        fork.advance(second);
        simulation.course.begin(2).advance(3);
        for (const one of [trial, fork, create().course.restore(1, saved)])
          expect(resultOf(simulation, (values) => one.finish(values))).toEqual(expected);
      }),
      { seed: 1, numRuns: 3, endOnFailure: true },
    );
  });
});

it("pauses between steps, having run at least one", () => {
  const trial = simulationOf([OUTBREAK]).course.begin(1);
  trial.advance(STEPS, () => true);
  expect(trial.step).toBe(1);
  trial.advance(STEPS, () => trial.step === 9);
  expect(trial.step).toBe(9);
  trial.advance(Infinity);
  expect(trial.step).toBe(STEPS);
});

it("refuses bytes that are damaged, or of another trial, seed or input", () => {
  const { course } = simulationOf([OUTBREAK]);
  const trial = course.begin(1);
  trial.advance(10);
  const saved = trial.save();
  const attempts = [
    () => course.restore(1, saved.subarray(0, -1)),
    () =>
      course.restore(
        1,
        saved.map((byte, index) => (index === 5000 ? byte ^ 1 : byte)),
      ),
    () => course.restore(1, new Uint8Array()),
    () => course.restore(2, saved),
    () => simulationOf([OUTBREAK], { seed: 6 }).course.restore(1, saved),
    () => simulationOf([]).course.restore(1, saved),
  ];
  for (const attempt of attempts) expect(attempt).toThrow("The saved trial is damaged");
});

describe("state", () => {
  it("must be declared by every observer of a trial that is saved", () => {
    expect(() =>
      simulationOf([])
        .course.begin(1, [{ onStart() {} }])
        .save(),
    ).toThrow("does not declare its state");
  });

  it.each([() => 1, new Date(0), new WeakMap()])("may not hold %s", (value) => {
    const state = new State();
    state.keep("system", { list: [new Map([[1, value]])] });
    expect(() => state.snapshot()).toThrow('The state "system" cannot be copied.');
  });

  it("is copied with what was shared still shared, and nothing shared with the original", () => {
    const [bytes, memory] = [new Uint8Array(8), { count: 1 }];
    const copy = copyOf({ bytes, words: new Int32Array(bytes.buffer, 4), memories: [memory, memory] });
    copy.words[0] = -1;
    copy.memories[0].count++;
    expect([copy.bytes[4], copy.memories[1].count, bytes[4], memory.count]).toEqual([255, 2, 0, 1]);
  });

  it("must be declared alike by the trial that is saved and the one that takes it up", () => {
    expect(() => new State(new Map()).keep("new", {})).toThrow('lacks the state "new"');
    expect(() => new State(new Map([["old", {}]])).checkAllTaken()).toThrow('state "old"');
  });
});
