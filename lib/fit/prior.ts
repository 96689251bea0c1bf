// Positions and the values that they stand for. The trial Lambda loads this file, so it has no matrix code.
import { normalMassWithin, normalQuantile } from "../random/normal.js";
import { exp, log } from "../random/portable-math.js";
import type { Stream } from "../random/stream.js";
import type { Position, Range } from "./terms.js";

/** No position lies further from 0. That is within three ten-millionths of a bound. */
export const FURTHEST = 5;

/** A Latin hypercube: for each parameter, one member falls in each of `members` equally likely parts of its range. */
export function priorPositions(ranges: readonly Range[], members: number, luck: Stream): Position[] {
  const columns = ranges.map(({ name }) => {
    const draws = luck.named(name);
    return shuffled(members, draws.named("part")).map((part, member) =>
      withinReach(normalQuantile((part + draws.uniform(member, 0)) / members)),
    );
  });
  return Array.from({ length: members }, (_, member) => columns.map((column) => column[member]));
}

/** The whole numbers below `count`, in a random order. */
export function shuffled(count: number, luck: Stream): number[] {
  const keys = Array.from({ length: count }, (_, index) => luck.uniform(index, 0));
  return [...keys.keys()].toSorted((one, other) => keys[one] - keys[other]);
}

export function withinReach(z: number): number {
  return clamped(z, -FURTHEST, FURTHEST);
}

/** How far along its range a position lies, from 0 to 1: the standard normal's distribution function. */
export function shareAt(z: number): number {
  return (1 + Math.sign(z) * normalMassWithin(Math.abs(z))) / 2;
}

export function valueAt(range: Range, z: number): number {
  const [from, to] = endsOf(range);
  const share = shareAt(z);
  const along = from * (1 - share) + to * share;
  const value = range.isLog ? exp(along) : along;
  if (!range.isWhole) return clamped(value, range.low, range.high);
  // Adding 0 turns −0 into 0.
  return clamped(Math.round(value), Math.ceil(range.low), Math.floor(range.high)) + 0;
}

/** The inverse of `valueAt`. A value at or beyond a bound gets the furthest position. */
export function positionOf(range: Range, value: number): number {
  const [from, to] = endsOf(range);
  if (from === to) return 0;
  const share = ((range.isLog ? log(Math.max(value, 0)) : value) - from) / (to - from);
  if (share <= 0) return -FURTHEST;
  return share >= 1 ? FURTHEST : withinReach(normalQuantile(share));
}

/** On the range's own scale. A whole number owns all that rounds to it, so that a bound is not half as likely. */
function endsOf({ low, high, isLog, isWhole }: Range): number[] {
  const ends = isWhole ? [Math.ceil(low) - 0.5, Math.floor(high) + 0.5] : [low, high];
  return isLog ? ends.map(log) : ends;
}

export function clamped(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}
