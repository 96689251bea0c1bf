import type { Located } from "../../../input/located.js";
import type { Problems } from "../../../input/problems.js";
import type { NodeSetup } from "../setup/demographics.js";
import type { Settings } from "../setup/settings.js";
import type { Clock } from "../basics/clock.js";
import type { Errand, Intervention, Listener, NodeIntervention } from "../world/hooks.js";
import type { DefinitionIn } from "./products.js";
import { type EventNames, Numbering, type PropertyNames } from "../basics/names.js";
import type { Decision } from "../world/chance.js";

type Definition = DefinitionIn<Scope>;

const LAST_LIKELY_YEAR = 2060;

/** For keys whose effect depends on the date. A difference in any other key counts from the event's start. */
export interface Timing {
  keys: readonly string[];
  /**
   * All that the keys mean in a step. While two configurations give equal values, they must act alike and leave the
   * same state. A coordinator gives undefined for a step in which it does nothing at all.
   */
  at(step: number): unknown;
}

/** One object of a class in a campaign. */
export interface Part {
  number: number;
  /** Names its random streams, and is the same for its counterpart in another campaign. */
  address: string;
  definition: Definition;
  source: Located;
  children: Part[];
  timing?: Timing;
  /** The events that its own keys name for it to raise. */
  raises: { key: string; event: number }[];
}

/** What one campaign event listens for, hands out and raises. */
export interface Flow {
  name: string;
  startYear: number;
  hears: number[];
  /** The names of its interventions, outermost first. */
  gives: string[];
  raises: number[];
}

/** Looks on while a campaign is compiled, and only warns. */
export interface Adviser {
  onRoot(root: Located, scope: Scope): void;
  onClass(definition: Definition, given: Located, values: Record<string, unknown>, scope: Scope): void;
  onEnd(scope: Scope): void;
}

/** By where its warnings go, so that it serves every scope that reports there: a report's targeting has its own. */
export const advisers = new WeakMap<Problems, Adviser>();

/** What is known while a campaign is compiled, and what compiling finds out. */
export class Scope {
  readonly interventionNames = new Numbering();
  readonly muxerNames = new Numbering();
  readonly decisions = new Numbering();
  readonly parts: Part[] = [];
  // By part.
  readonly interventions: Intervention[] = [];
  readonly nodeInterventions: NodeIntervention[] = [];
  readonly listeners: Listener[] = [];
  readonly errands: Errand[] = [];
  /** Names that some intervention is given under, and whether it stays with the person. */
  readonly given = new Map<number, { lasts: boolean }>();
  /** Names that something looks for among a person's interventions. */
  readonly sought = new Map<number, Located>();
  /** One for each tracking coordinator. */
  readonly trackers: { part: number; name: string }[] = [];
  /** The events of nodes that something raises, and those that something hears, each with a place that says so. */
  readonly nodeEvents = { raised: new Map<string, Located>(), heard: new Map<string, Located>() };
  readonly nodesNamed = new Set<number>();
  readonly classesUsed = new Set<Definition>();
  /** The last day on which something is scheduled to happen. */
  lastScheduledDay = 0;
  /** Names the campaign event, and the classes within it, that are being compiled. */
  trail: string[] = [];
  /** When the campaign event that is being compiled starts. */
  startDay = 0;
  requiresEveryKey = false;
  /** Not so with a legacy config, nor for a campaign alone, whose version is not known. */
  isForTodaysEmod = false;
  needsPastPartners = false;
  /** Empty while a bare campaign's nodes are still being found out. */
  nodes: readonly NodeSetup[] = [];
  altersDeaths = false;
  canInfect = false;
  /** One for each campaign event, the last being the one that is being compiled. */
  readonly flows: Flow[] = [];
  /** The parts that are being compiled, outermost first. */
  private readonly open: Part[] = [];
  private readonly entered = new Map<string, number>();

  constructor(
    readonly problems: Problems,
    readonly settings: Settings,
    readonly clock: Clock,
    readonly events: EventNames,
    readonly personProperties: PropertyNames,
    readonly nodeProperties: PropertyNames,
    /** Undefined while a bare campaign's nodes are still being found out. */
    readonly nodeIds: readonly number[] | undefined,
    readonly classes: ReadonlyMap<string, Definition>,
  ) {}

  get adviser(): Adviser | undefined {
    return advisers.get(this.problems);
  }

  /** The number of the part that is being compiled. */
  get part(): number {
    return this.open.at(-1)!.number;
  }

  /** The first step of the campaign event that is being compiled. */
  get startStep(): number {
    return this.clock.firstStepFrom(this.startDay);
  }

  /** Begins a nested class. It is told apart only from earlier ones of its kind, so others can come and go beside it. */
  enter(definition: Definition, source: Located): void {
    const [className] = definition.names;
    const place = [...this.trail, className].join("/");
    const earlier = this.entered.get(place) ?? 0;
    this.entered.set(place, earlier + 1);
    this.trail.push(`${earlier || ""}${className}`);
    const part: Part = {
      number: this.parts.length,
      address: this.trail.join("/"),
      definition,
      source,
      children: [],
      raises: [],
    };
    this.open.at(-1)?.children.push(part);
    this.parts.push(part);
    this.open.push(part);
  }

  leave(): void {
    this.trail.pop();
    this.open.pop();
  }

  /** Lets two configurations of this part that differ in some keys share a trial for a time. See `Timing`. */
  overTime(keys: readonly string[], at: Timing["at"]): void {
    this.open.at(-1)!.timing = { keys, at };
  }

  noteRaised(key: string, event: number): void {
    this.events.raised.add(event);
    this.flows.at(-1)?.raises.push(event);
    this.open.at(-1)?.raises.push({ key, event });
  }

  /** Declares this part's one errand, and gives what `World.putOff` takes. */
  errand(run: Errand): number {
    if (this.errands[this.part]) throw new Error("A class can have only one errand.");
    this.errands[this.part] = run;
    return this.part;
  }

  decision(what: string): Decision {
    return this.decisions.idOf([...this.trail, what].join("/"));
  }

  /** Notes that the campaign goes on until a year, unless that only stands for "for ever". */
  lastsUntilYear(year: number): void {
    if (year <= LAST_LIKELY_YEAR) this.lastScheduledDay = Math.max(this.lastScheduledDay, this.clock.dayOfYear(year));
  }
}
