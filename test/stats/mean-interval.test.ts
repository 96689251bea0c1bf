import { expect, it } from "vitest";
import { meanMargin } from "../../lib/stats/mean-interval.js";

// Two-sided 95 % points of Student's t, as tables print them.
it.each([
  [1, 12.706],
  [2, 4.303],
  [5, 2.571],
  [10, 2.228],
  [30, 2.042],
  [120, 1.98],
  [999_999, 1.96],
])("with %d degrees of freedom, the margin is %d standard errors", (degrees, critical) => {
  const n = degrees + 1;
  expect(meanMargin({ n, sd: 3 })! / (3 / Math.sqrt(n))).toBeCloseTo(critical, 3);
});

it("a single value has no margin", () => {
  expect(meanMargin({ n: 1, sd: 0 })).toBeUndefined();
});
