// When people on ART are due for a visit, and what follows if they miss it.
import { DAYS_IN_YEAR } from "../../campaign/basics/clock.js";
import { hivOf } from "../../campaign/diseases/hiv.js";
import { LIFE } from "../../campaign/state/people.js";
import type { World } from "../../campaign/world/world.js";

const GOLDEN = 0x9e37_79b1;
const TWO_TO_32 = 4_294_967_296;

/** Visits are evenly spaced, on days of each person's own. `offset` is any whole number, and shifts them all. */
export function forEachVisit(
  world: World,
  visitsInYear: number,
  offset: number,
  visit: (person: number) => void,
): void {
  const { luck, life } = world.people;
  const hiv = hivOf(world);
  const perStep = (visitsInYear * world.plan.clock.dt) / DAYS_IN_YEAR;
  const [before, after] = [world.step * perStep, (world.step + 1) * perStep];
  for (const person of world.infectedPeople()) {
    if (!hiv.isOnArt(person) || life[person] !== LIFE.alive) continue;
    // A draw for everyone in every step would cost more than the rest of rationing.
    const phase = ((Math.imul(luck[person], GOLDEN) + offset) >>> 0) / TWO_TO_32;
    for (let due = Math.floor(after + phase) - Math.floor(before + phase); due > 0; due--) visit(person);
  }
}

export function stopTreatment(world: World, person: number): void {
  const { held } = world;
  let isKeptOn = false;
  for (let copy = world.people.firstHeld[person]; copy >= 0; copy = held.next[copy]) {
    const { interrupt } = held.what(copy).behaviour;
    interrupt?.(world, copy);
    isKeptOn ||= interrupt !== undefined;
  }
  // What keeps someone on ART would start it again, so that is left to stop it.
  if (!isKeptOn) hivOf(world).stopArt(person);
}
