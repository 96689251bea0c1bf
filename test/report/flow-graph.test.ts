import { expect, it } from "vitest";
import { chainsOf, stepsOf } from "../../lib/report/page/flow-graph.js";
import type { EventFlow } from "../../lib/report/payload.js";

function flow(name: string, hears: string[], raises: string[]): EventFlow {
  return { name, startYear: 2000, hears, gives: ["Test"], raises };
}

it("merges like events, keeps a loop in one chain, and joins nothing by a dead end", () => {
  const steps = stepsOf([
    flow("apart", ["Births"], ["Unheard"]),
    flow("test north", ["Births", "Due"], ["Negative", "Unheard"]),
    flow("test south", ["Due", "Births"], ["Unheard", "Negative"]),
    flow("wait", ["Negative"], ["Due"]),
  ]);
  const names = chainsOf(steps).map((chain) => chain.map(({ flows }) => flows.map(({ name }) => name)));
  expect(names).toEqual([[["test north", "test south"], ["wait"]], [["apart"]]]);
});
