import { assert, describe, expect, it } from "vitest";
import { Columns, withColumns } from "../../lib/kernels/columns.js";
import { range, widthOf } from "../../lib/models/layout.js";
import { WorkforceSimulation } from "../../lib/models/workforce/engine/simulation.js";
import type { PlanOptions } from "../../lib/run/prepare.js";
import { firstColumnOf } from "../../lib/run/open/slices.js";
import { Arena } from "../../lib/stats/arena.js";
import { EXAMPLE, SYNTHETIC } from "../support/files.js";
import { simulate } from "../support/workbooks.js";

async function aSimulation(input: string, options?: PlanOptions) {
  const { simulation } = await simulate(input, options);
  assert(simulation instanceof WorkforceSimulation);
  return simulation;
}

function storedColumns(simulation: WorkforceSimulation, firstTrial: number, count: number) {
  const columns = new Arena().takeColumns(widthOf(simulation.stored), count);
  simulation.runTrials({ firstTrial, count }, columns);
  return columns;
}

describe.each<[string, string, PlanOptions]>([
  ["the large workbook", SYNTHETIC, {}],
  ["late rounding and a fixed population", EXAMPLE, { rounding: "late", set: { "scenario/o_PopGrowth": false } }],
  ["no rounding, with corrections", EXAMPLE, { rounding: "none", corrections: true }],
])("with %s", (_, input, options) => {
  it("a trial has the same numbers alone as among many", async () => {
    const simulation = await aSimulation(input, options);
    const columns = storedColumns(simulation, 3, 411);
    const alone = new Float64Array(columns.length);
    for (const index of [0, 1, 2, 3, 199, 200, 410]) {
      simulation.runTrial(3 + index, alone);
      expect([...alone]).toEqual(columns.map((column) => column[index]));
    }
  });

  it("a task's derived figures are those of each trial's whole result", async () => {
    const simulation = await aSimulation(input, options);
    const count = 7;
    const stored = storedColumns(simulation, 5, count);
    const results = range(count, 5).map((trial) =>
      simulation.describeTrial(trial, new Float64Array(stored.length), {}),
    );
    expect.assertions(simulation.derivations.length * 3 * 21);
    for (const derivation of simulation.derivations) {
      const { reads, workload } = derivation;
      const people = reads ? stored.slice(firstColumnOf(simulation.stored, reads)).slice(0, reads.periods.length) : [];
      derivation.derive(
        { firstTrial: 5, count },
        people,
        new Arena(),
        ({ measure, group }, year, values, repeats = 1) => {
          const hoursIn = (month: number) =>
            results.map(
              (result) => result.SeasonalityResults[group].Time[12 * year + month] * (workload.coverage[year] / 60),
            );
          const shown =
            measure === "MonthlyHours"
              ? range(12).flatMap(hoursIn)
              : results.map((result) => result[measure as "AnnualTimes" | "AnnualCounts"][group][year]);
          expect(range(repeats).flatMap(() => Array.from(values))).toEqual(shown);
        },
      );
    }
  });
});

describe("the kernels' memory", () => {
  const nextAddress = () => withColumns(() => new Columns(1, 1).at(0));

  it("holds nothing of a simulation between calls, so several can be in use", async () => {
    const before = nextAddress();
    const [small, large] = await Promise.all([aSimulation(EXAMPLE), aSimulation(SYNTHETIC)]);
    const first = storedColumns(small, 1, 5);
    storedColumns(large, 1, 5);
    withColumns(() => new Columns(4000, 1000).fill(NaN));
    expect(storedColumns(small, 1, 5)).toEqual(first);
    expect(nextAddress()).toBe(before);
  });

  it("refuses more than WebAssembly can address, and frees what was taken", () => {
    const before = nextAddress();
    expect(() => withColumns(() => [new Columns(1, 8), new Columns(300, 2_000_000)])).toThrow("Run fewer trials");
    expect(nextAddress()).toBe(before);
  });
});
