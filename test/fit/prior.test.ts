import { expect, it } from "vitest";
import { positionOf, priorPositions, shareAt, valueAt } from "../../lib/fit/prior.js";
import type { Range } from "../../lib/fit/terms.js";
import { Stream } from "../../lib/random/stream.js";
import { listOf } from "./twins.js";

const PLAIN: Range = { name: "plain", low: -0.1, high: 0.7, at: {} };
const LOG: Range = { name: "log", low: 1e-6, high: 100, isLog: true, at: {} };
const WHOLE: Range = { name: "whole", low: 0, high: 3, isWhole: true, at: {} };
const RANGES = [PLAIN, LOG, WHOLE, { ...LOG, name: "both", low: 1, isWhole: true }];

it("has the normal distribution function", () => {
  expect(shareAt(1.959963984540054)).toBeCloseTo(0.975, 14);
  expect(shareAt(-1)).toBeCloseTo(0.15865525393145707, 14);
});

it("puts the middle of a log range at its geometric mean", () => {
  expect(valueAt(LOG, 0)).toBeCloseTo(0.01, 14);
  expect(valueAt(PLAIN, 0)).toBeCloseTo(0.3, 14);
});

it.each(RANGES)("stays within the bounds of a $name range, and finds a value's position again", (range) => {
  for (const z of [-Infinity, -40, -4, -1, 0, 0.3, 4, 9, Infinity]) {
    const value = valueAt(range, z);
    expect(value).toBeGreaterThanOrEqual(range.low);
    expect(value).toBeLessThanOrEqual(range.high);
    const position = positionOf(range, value);
    expect(Math.abs(position)).toBeLessThanOrEqual(5);
    expect(Math.abs(valueAt(range, position) - value)).toBeLessThanOrEqual(1e-5 * Math.abs(value));
  }
});

it("draws each whole number equally often, bounds too, and one member in each part of a range", () => {
  const positions = priorPositions([WHOLE, PLAIN], 40, Stream.fromSeed(1));
  const ascending = (one: number, other: number) => one - other;
  expect(positions.map(([z]) => valueAt(WHOLE, z)).toSorted(ascending)).toEqual(
    listOf(40, (at) => Math.floor(at / 10)),
  );
  expect(positions.map(([, z]) => Math.floor(40 * shareAt(z))).toSorted(ascending)).toEqual(listOf(40, (at) => at));
});
