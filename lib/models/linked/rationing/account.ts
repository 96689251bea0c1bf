// One role's time, from step to step. All amounts are in years of one worker's care.

/** What the workbook and the staff give for one step. */
export interface Shift {
  staff: number;
  overhead: number;
  /** The workbook's work that does not come from a link. */
  other: number;
}

/** Whether a task comes before the workbook's other work, or after it. */
export const AHEAD = 0;
export const BEHIND = 1;
export type Place = typeof AHEAD | typeof BEHIND;

/**
 * A contact begins if any time is left, and what it overruns is owed by the next step. So a step may have less time
 * than one contact takes, and a long contact is as likely to be served as a short one. Time that is not used is lost.
 */
export interface Account {
  shift: Shift;
  /** By place: the time of the contacts that have begun, and that no step has yet paid for. */
  owed: [number, number];
  /** The part of `owed` that it opened with, which is nobody's work. */
  opening: [number, number];
}

/**
 * A role that is short from the start would overrun by half a contact on average. Opening with a random part of a
 * contact owed takes that away.
 */
export function newAccount(opening: readonly [number, number]): Account {
  return { shift: { staff: 0, overhead: 0, other: 0 }, owed: [...opening], opening: [...opening] };
}

export function hasTime({ shift: { staff, overhead, other }, owed }: Account, place: Place): boolean {
  return place === AHEAD ? owed[AHEAD] < staff - overhead : owed[AHEAD] + owed[BEHIND] < staff - overhead - other;
}

/** Ends the step, and gives how its time was spent. */
export function close({ shift, owed, opening }: Account): { overhead: number; other: number; contacts: number } {
  let left = shift.staff;
  const take = (wanted: number): number => {
    const taken = Math.min(left, wanted);
    left -= taken;
    return taken;
  };
  const pay = (place: Place): number => {
    const paid = take(owed[place]);
    const idle = Math.min(paid, opening[place]);
    owed[place] -= paid;
    opening[place] -= idle;
    return paid - idle;
  };
  const [overhead, ahead, other, behind] = [take(shift.overhead), pay(AHEAD), take(shift.other), pay(BEHIND)];
  return { overhead, other, contacts: ahead + behind };
}
