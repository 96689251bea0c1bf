import type { State } from "../../campaign/state/state.js";

/** The `part` of an ART visit, which is no hand-out. */
export const VISIT = -1;

export interface Request {
  person: number;
  /** The intervention that is held back, or VISIT. */
  part: number;
  /** The links whose contacts it takes. */
  links: number[];
  rank: number;
  /** The step in which it joins. */
  step: number;
  /** A draw from 0 to 1, which stands for when in that step the person came. */
  ticket: number;
  /** In days. */
  longestWait: number;
  isGiven: boolean;
}

/** Above 0 if `a` is to be seen before `b`. */
function precedence(a: Request, b: Request): number {
  return b.rank - a.rank || b.step - a.step || b.ticket - a.ticket;
}

const NONE: readonly Request[] = [];

/** Those who are waiting: by priority, and then in the order in which they came. */
export class Queue {
  /** During a round it is sorted, with the next last. */
  private requests: Request[] = [];
  private readonly byPerson = new Map<number, Request[]>();
  private isInRound = false;

  get all(): readonly Request[] {
    return this.requests;
  }

  keepIn(state: State, name: string): void {
    state.keepFields(name, this, ["requests"], (to) => {
      for (const request of this.requests) if (request.part !== VISIT) request.part = to.part(request.part);
    });
    for (const request of this.requests) this.index(request);
  }

  of(person: number): readonly Request[] {
    return this.byPerson.get(person) ?? NONE;
  }

  add(request: Request): void {
    const { requests } = this;
    let [low, high] = [this.isInRound ? 0 : requests.length, requests.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (precedence(request, requests[middle]) > 0) low = middle + 1;
      else high = middle;
    }
    requests.splice(low, 0, request);
    this.index(request);
  }

  /**
   * Gives each request one turn, in order, and so too those that are added on the way.
   * `turn` gives undefined for one that stays, and otherwise what to do once it has left.
   */
  round(turn: (request: Request) => (() => void) | undefined): void {
    const staying: Request[] = [];
    this.requests.sort(precedence);
    this.isInRound = true;
    for (let request = this.requests.pop(); request; request = this.requests.pop()) {
      const leave = turn(request);
      if (!leave) staying.push(request);
      else {
        const own = this.byPerson.get(request.person)!;
        if (own.length === 1) this.byPerson.delete(request.person);
        else own.splice(own.indexOf(request), 1);
        leave();
      }
    }
    this.isInRound = false;
    this.requests = staying.toReversed();
  }

  private index(request: Request): void {
    if (!this.byPerson.get(request.person)?.push(request)) this.byPerson.set(request.person, [request]);
  }
}
