import { InputError } from "../../../base/errors.js";
import { NEVER } from "../basics/clock.js";
import { fetched } from "./fetch.js";
import { Growable } from "./growable.js";
import { IntList } from "./int-list.js";

export const MOST_PEOPLE = 10_000_000;

export { CHART } from "../basics/chart.js";

export const LIFE = { alive: 0, dying: 1, gone: 2 } as const;

export function bitOf(propertyValue: number): number {
  return 1 << (propertyValue & 31);
}

/** Everyone who has lived in a trial. A person is an index here, and is never reused. */
export class People extends Growable {
  /** Addresses the person's draws. It comes from their origin, so it is the same in scenarios that differ elsewhere. */
  luck = new Int32Array();
  female = new Uint8Array();
  /** Someone who is dying still finishes the step. */
  life = new Uint8Array();
  /** In days, before step 0. Negative for those born later. */
  ageAtStart = new Float64Array();
  node = new Int32Array();
  home = new Int32Array();
  private properties = new Uint16Array();
  /** The `bitOf` each of their values. Values may share a bit, so this can only rule one out. */
  propertyBits = new Int32Array();

  // The steps at which the person next needs an update: at all, and then for each reason.
  wakeStep = new Int32Array();
  deathStep = new Int32Array();
  milestoneStep = new Int32Array();
  diseaseStep = new Int32Array();
  tripStep = new Int32Array();

  /** The step of a woman's next conception, or of the next stage of her pregnancy. */
  maternityStep = new Int32Array();
  /** The step in which she will give birth, or 0 if she is not pregnant. Offset by 1, since that can be step 0. */
  dueStep = new Int32Array();
  twelveWeeksStep = new Int32Array();
  fourteenWeeksStep = new Int32Array();

  /** The step in which the market for partners must next look at them. */
  marketStep = new Int32Array();

  firstHeld = new Int32Array();
  lastHeld = new Int32Array();

  infected = new Uint8Array();
  /** Whether they are in the world's list of the infected, which they leave some time after recovering. */
  listed = new Uint8Array();
  /** Infected since the end of their last update. */
  newlyInfected = new Uint8Array();
  /** Where the disease keeps their infection, plus 1. */
  infection = new Int32Array();
  chart = new Uint8Array();
  /** The day until which their last test counts as within the past year. */
  testedUntil = new Float32Array();
  /** The share by which PMTCT lowers transmission at birth. */
  pmtct = new Float32Array();
  /** The lowest CD4 count on record, or 0 if there is none. */
  lowestCd4 = new Float32Array();
  /** The latest one since they were infected, or 0. */
  latestCd4 = new Float32Array();
  /** The share by which circumcision lowers acquisition, or −1. */
  circumcision = new Float32Array();
  vaccines = new Uint16Array();
  coinfected = new Uint8Array();
  /** In days. */
  debutAge = new Float32Array();

  private readonly found = new IntList();

  constructor(readonly propertyCount: number) {
    super();
  }

  create(): number {
    if (this.count === MOST_PEOPLE) {
      throw new InputError({
        at: {},
        problem: `The population grew past the limit of ${MOST_PEOPLE} simulated people.`,
        remedy: "Lower x_Base_Population or the birth rate.",
      });
    }
    const person = this.add();
    this.wakeStep[person] = this.deathStep[person] = this.milestoneStep[person] = NEVER;
    this.diseaseStep[person] = this.tripStep[person] = this.maternityStep[person] = NEVER;
    this.firstHeld[person] = this.lastHeld[person] = this.circumcision[person] = -1;
    this.debutAge[person] = Infinity;
    return person;
  }

  /**
   * Everyone who is not gone, in the order of their numbers, which is far faster to walk than node after node.
   * The list is good until the next call.
   */
  present(): Int32Array {
    const { life, count, found } = this;
    found.reserve(count + 1);
    const { items } = found;
    let kept = 0;
    for (let person = 0; person < count; person++) kept += +(life[(items[kept] = person)] !== LIFE.gone);
    return items.subarray(0, kept);
  }

  property(person: number, key: number): number {
    return this.properties[person * this.propertyCount + key];
  }

  setProperty(person: number, key: number, value: number): void {
    const { properties, propertyCount } = this;
    const first = person * propertyCount;
    properties[first + key] = value;
    let bits = 0;
    for (let at = first; at < first + propertyCount; at++) bits |= bitOf(properties[at]);
    this.propertyBits[person] = bits;
  }

  fetchProperties(batch: Int32Array, count: number): void {
    const { properties, propertyCount } = this;
    if (propertyCount === 0) return;
    let read = 0;
    for (let index = 0; index < count; index++) read |= properties[batch[index] * propertyCount];
    fetched[0] = read;
  }

  fetchMothers(batch: Int32Array, count: number): void {
    const { luck, life, node, dueStep, twelveWeeksStep, fourteenWeeksStep, firstHeld, propertyBits } = this;
    const { lastHeld, wakeStep, female, infected, ageAtStart } = this;
    let read = 0;
    for (let index = 0; index < count; index++) {
      const woman = batch[index];
      read |= luck[woman] | life[woman] | node[woman] | firstHeld[woman] | propertyBits[woman];
      read |= dueStep[woman] | twelveWeeksStep[woman] | fourteenWeeksStep[woman];
      read |= lastHeld[woman] | wakeStep[woman] | female[woman] | infected[woman] | +(ageAtStart[woman] > 0);
    }
    fetched[0] = read;
  }

  /** What nearly every update reads. */
  fetch(batch: Int32Array, count: number): void {
    const { luck, life, node, propertyBits, firstHeld, lastHeld, newlyInfected, properties, propertyCount } = this;
    const { deathStep, milestoneStep, diseaseStep, tripStep, female, infected, chart, ageAtStart } = this;
    let read = 0;
    for (let index = 0; index < count; index++) {
      const person = batch[index];
      read |= firstHeld[person] | lastHeld[person] | luck[person] | life[person] | node[person];
      read |= deathStep[person] | milestoneStep[person] | diseaseStep[person] | tripStep[person];
      read |= propertyBits[person] | newlyInfected[person] | female[person] | infected[person] | chart[person];
      read |= +(ageAtStart[person] > 0);
      if (propertyCount > 0) read |= properties[person * propertyCount];
    }
    fetched[0] = read;
  }

  protected override widthOf(field: string): number {
    return field === "properties" ? this.propertyCount : 1;
  }
}
