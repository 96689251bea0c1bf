// What a case's rationing comes to in its campaign and workbook. Trials share it, and never change it.
import { Problems } from "../../../input/problems.js";
import { NEVER } from "../../campaign/basics/clock.js";
import type { Plan } from "../../campaign/plan/plan.js";
import { range } from "../../layout.js";
import type { WorkforceSimulation } from "../../workforce/engine/simulation.js";
import type { Posts } from "../../workforce/staff/posts.js";
import type { Calendar } from "../basics/calendar.js";
import { isForArtVisits, type Link, tasksOf } from "../basics/link.js";
import { OTHER_WORK, rankOf, type Rationing, TURNED_AWAY, turnedAwayFrom } from "../basics/rationing.js";
import { AHEAD, BEHIND, type Place } from "./account.js";
import { type Hold, holdsOf } from "./holds.js";
import { RationingMeasures } from "./measures.js";
import { poolsOf, rosterOf, type Staffed } from "./roster.js";
import { StaffTime } from "./staff-time.js";

export interface LinkRules {
  rank: number;
  place: Place;
  /** In days. */
  longestWait: number;
  /** Raised for someone who is turned away, after the event for any task. */
  event: number;
}

export class Rules {
  /** By part. */
  readonly holds: (Hold[] | undefined)[] = [];
  readonly isHeld: Uint8Array;
  /** The first step that is rationed. */
  readonly firstStep: number = NEVER;
  /** By link. This and the rest are empty without rationing. */
  readonly ofLinks: LinkRules[] = [];
  readonly turnedAway: number = -1;
  readonly measures?: RationingMeasures;
  private readonly staffed: Staffed;
  private readonly fromYear: number = 0;
  private inputs: string | undefined;

  constructor(
    readonly links: readonly Link[],
    private readonly rationing: Rationing | undefined,
    readonly plan: Plan,
    readonly calendar: Calendar,
    { workforce, posts }: Pick<Staffed, "workforce" | "posts">,
  ) {
    const problems = new Problems();
    for (const hold of holdsOf(links, plan, rationing !== undefined, problems))
      (this.holds[hold.part.number] ??= []).push(hold);
    problems.throwIfErrors();
    this.isHeld = Uint8Array.from(plan.parts, (_, part) => Number(this.holds[part] !== undefined));
    this.staffed = staffedBy(workforce, rationing ? posts : [], links, calendar);
    if (!rationing) return;

    this.fromYear = rationing.from - calendar.firstYear;
    if (this.fromYear < calendar.years) this.firstStep = plan.clock.firstStepFrom(rationing.from, plan.clock.years);
    this.turnedAway = plan.events.lookUp(TURNED_AWAY)!;
    this.ofLinks = links.map(({ task, longestWait = rationing.longestWait, isExempt }) => ({
      rank: rankOf(rationing, task),
      place: isExempt || rankOf(rationing, task) < rankOf(rationing, OTHER_WORK) ? AHEAD : BEHIND,
      longestWait,
      event: plan.events.lookUp(turnedAwayFrom(task))!,
    }));
    this.measures = new RationingMeasures(tasksOf(links), this.staffed.pools, calendar, this.fromYear);
  }

  /** Whether a trial needs a clinic at all. */
  get isInUse(): boolean {
    return this.rationing !== undefined || this.links.some(({ intervention }) => intervention !== undefined);
  }

  get canRunShort(): boolean {
    return this.staffed.pools.length > 0;
  }

  timeIn(trial: number): StaffTime {
    const places = this.ofLinks.map(({ place }) => place);
    return new StaffTime(this.staffed, places, this.fromYear, () => rosterOf(this.staffed, trial));
  }

  /** Whether the two hold back the same, of the interventions that both campaigns have. */
  holdsAlike(other: Rules): boolean {
    const textsOf = ({ plan, holds }: Rules): [string, string | undefined][] =>
      plan.parts.map(({ address, number }) => [
        address,
        holds[number]?.map(({ link, care }) => `${link} ${care.address}`).join(),
      ]);
    const theirs = new Map(textsOf(other));
    return textsOf(this).every(([address, text]) => !theirs.has(address) || theirs.get(address) === text);
  }

  /** Whether the same people would be served in both. */
  servesAlike(other: Rules): boolean {
    return this.describeInputs() === other.describeInputs();
  }

  private describeInputs(): string {
    const { workforce, posts } = this.staffed;
    const unpaid = posts.map((one) => ({ ...one, salary: undefined }));
    const all = [this.links, this.rationing, unpaid, workforce.inputs.scenario.UniqueID, workforce.workbook];
    return (this.inputs ??= JSON.stringify(all));
  }
}

function staffedBy(
  workforce: WorkforceSimulation,
  posts: readonly Posts[],
  links: readonly Link[],
  calendar: Calendar,
): Staffed {
  return {
    workforce,
    posts,
    pools: poolsOf(workforce.staffing.roles, posts, range(calendar.years, calendar.firstYear)),
    // A person-year's contacts are each a visit of their own.
    links: links.map((link) => (isForArtVisits(link) && !link.isExempt ? { ...link, contacts: 1 } : link)),
    calendar,
  };
}
