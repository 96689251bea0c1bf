import { expect, it } from "vitest";
import { decide } from "../../lib/value/decide.js";
import { type Given, someDraws } from "./draws.js";

const twice = (value: number) => Float64Array.of(value, value);
const strategy = (cost: number, dalys: number, unmet: number, differsOnlyInStaff = true): Given[string] => [
  [cost, cost],
  [dalys, dalys],
  { infections: twice(dalys / 10), care: { unmet: twice(unmet), served: twice(1000 - unmet), differsOnlyInStaff } },
];
const shortageOf = (given: Given) => decide(someDraws(given, { currency: "USD", years: [2030, 2031] })).shortage;
const today = strategy(0, 900, 400);

it("measures a shortage against the strategy with ample staff, and prices each lesser remedy", () => {
  expect(shortageOf({ today, five: strategy(6000, 600, 100), ample: strategy(9e4, 500, 4) })).toEqual([
    "The shortage of staff costs 40 infections and 400 DALYs.",
    "five cuts the unmet care by 75% and averts 300 DALYs, at USD 20 for each DALY averted.",
    "Under today, 400 contacts never take place from 2030 to 2031, or 40% of those wanted. The shortage is measured against ample.",
  ]);
});

it.each([
  ["still leaves care unmet", strategy(1, 500, 5)],
  ["changes the programme too", strategy(1, 500, 0, false)],
])("does not measure it against a strategy that %s", (_, other) => {
  const sentences = shortageOf({ today, other })!;
  expect(sentences.join()).not.toMatch(/shortage of staff costs/);
  expect(sentences.at(-1)).toMatch(/add a scenario with staff enough/);
});

it("says nothing where no care is unmet", () => {
  expect(shortageOf({ today: strategy(0, 900, 0), more: strategy(1, 900, 0) })).toBeUndefined();
});
