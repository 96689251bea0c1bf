// Which of a campaign's interventions each link stands for, and so which are held back when staff are short.
import { type Problems, suggest } from "../../../input/problems.js";
import { BUILT_IN_EVENTS, EVENT } from "../../campaign/basics/event-names.js";
import type { Part } from "../../campaign/compile/scope.js";
import type { Plan } from "../../campaign/plan/plan.js";
import type { Link } from "../basics/link.js";

export interface Hold {
  /** Its place among the links. */
  link: number;
  /** What waits: the care, with whatever is handed out beside it to report or follow it. */
  part: Part;
  /** The care itself. Someone who would refuse it needs no contact. */
  care: Part;
}

const MULTI = "MultiInterventionDistributor";
const BROADCAST = "BroadcastEvent";
/** The classes that only report, sort or delay people. */
const NOT_CARE =
  /^(Broadcast|PropertyValue|IVCalendar|HIV(Muxer|Random|Piecewise|Sigmoid)|AgeDiagnostic|STIIsPostDebut|Multi(?=Inter))|Delayed|Seeking/;
const ART_CLASSES = ["AntiretroviralTherapy", "AntiretroviralTherapyFull", "ARTMortalityTable"];
const TESTS = ["HIVRapidHIVDiagnostic", "HIVSimpleDiagnostic"];
const RESULT_KEYS = ["Positive_Diagnosis_Event", "Negative_Diagnosis_Event"];

const classOf = ({ definition }: Part): string => definition.names[0];
const isForPeople = ({ definition }: Part): boolean => definition.kind === "person intervention";
export const within = (part: Part): Part[] => [part, ...part.children.flatMap(within)];
const outermostIn = (part: Part): Part[] => (isForPeople(part) ? [part] : part.children.flatMap(outermostIn));
/** All that is handed out in the same instant. */
const bundleOf = (part: Part): Part[] => (classOf(part) === MULTI ? part.children.flatMap(bundleOf) : [part]);
const isCare = (part: Part): boolean => !NOT_CARE.test(classOf(part));

export const startsArt = (part: Part): boolean => ART_CLASSES.includes(classOf(part));

/** The events that it raises itself, whether or not a key names them. */
function raisedBy(part: Part): number[] {
  const isTest = classOf(part) === TESTS[0];
  return [
    ...part.raises.map(({ event }) => event),
    ...(startsArt(part) ? [EVENT.StartedART] : []),
    ...(isTest ? [EVENT.HIVTestedPositive, EVENT.HIVTestedNegative, EVENT.HIVNewlyDiagnosed] : []),
  ];
}

export function titleOf({ source }: Part): string {
  const [name, kind] = ["Intervention_Name", "class"].map((key) => source.child(key).value as string | undefined);
  return `${name || kind} (${source.path})`;
}

/** Without rationing, only the links that name an intervention have any. */
export function holdsOf(links: readonly Link[], plan: Plan, isRationed: boolean, problems: Problems): Hold[] {
  const isHeld = ({ event, intervention, isExempt }: Link): boolean =>
    intervention !== undefined || (isRationed && event !== undefined && !isExempt);
  if (!links.some(isHeld)) return [];
  const finder = new Finder(links, plan, problems);
  return links.flatMap((link, index) => {
    if (!isHeld(link)) return [];
    const found = link.intervention === undefined ? finder.raisers(link) : finder.named(link, isRationed);
    return found.map((one) => ({ link: index, ...one }));
  });
}

type Found = Omit<Hold, "link">;

class Finder {
  private readonly parents: Map<Part, Part>;
  /** The interventions for people in the events that will start. */
  private readonly given: Part[];

  constructor(
    private readonly links: readonly Link[],
    private readonly plan: Plan,
    private readonly problems: Problems,
  ) {
    this.parents = new Map(plan.parts.flatMap((parent) => parent.children.map((child) => [child, parent])));
    this.given = plan.schedule.flatMap(({ part }) => within(plan.parts[part])).filter(isForPeople);
  }

  named(link: Link, isRationed: boolean): Found[] {
    const { plan, problems } = this;
    const name = link.intervention!;
    const namesOf = (part: Part): unknown[] =>
      isForPeople(part)
        ? [part.source.child("Intervention_Name").value, ...part.definition.names]
        : [part.definition.kind === "event" && outermostIn(part).length > 0 && part.source.child("Event_Name").value];
    const all = plan.parts.filter((part) => namesOf(part).includes(name)).flatMap(outermostIn);
    if (all.length === 0) {
      const known = plan.parts.flatMap(namesOf).filter((one): one is string => typeof one === "string" && one !== "");
      problems.error(
        link.at,
        `The campaign gives people no intervention "${name}".`,
        `${suggest(name, known)}Give its Intervention_Name, its class, or the Event_Name of the event that gives it.`,
      );
    }
    const event = link.event === undefined ? undefined : plan.events.lookUp(link.event);
    const found = this.given
      .filter((part) => all.includes(part) && !all.some((other) => other !== part && bundleOf(other).includes(part)))
      .map((care) => ({ care, part: this.withReports(care, event) }));
    const isReport = ({ part }: Found): boolean =>
      !this.isUnprompted(part) &&
      bundleOf(part).every((one) => classOf(one) === BROADCAST && !plan.events.heard.has(raisedBy(one)[0]));
    const report = isRationed && !link.isExempt && found.find(isReport);
    if (report)
      problems.error(
        link.at,
        `${titleOf(report.part)} only reports what has already happened, so to hold it back would change nothing.`,
        this.remedy(),
      );
    if (event !== undefined && !found.some(({ part }) => within(part).flatMap(raisedBy).includes(event)))
      problems.warning(
        link.at,
        `This link counts the hand-outs of "${name}", which does not raise "${link.event}", so that event plays no part.`,
        "Remove `event`, or name the intervention that raises it.",
      );
    return found;
  }

  /** Reports an error unless each time that the event is raised stands for one hand-out of some care. */
  raisers(link: Link): Found[] {
    const event = this.plan.events.lookUp(link.event!);
    if (event === undefined) return [];
    const refuse = (why: string): [] => {
      this.problems.error(link.at, `It is not certain what care "${link.event}" stands for: ${why}.`, this.remedy());
      return [];
    };
    const isOfCare = [EVENT.StartedART, EVENT.HIVTestedPositive, EVENT.HIVTestedNegative].includes(event);
    if (event < BUILT_IN_EVENTS.length && !isOfCare) return refuse("it is a built-in event that no hand-out causes");
    const found: Found[] = [];
    const running = this.plan.schedule.flatMap(({ part }) => within(this.plan.parts[part]));
    for (const part of running.filter((one) => raisedBy(one).includes(event))) {
      const results: number[] | undefined = resultsOf(part).find((pair) => pair.includes(event));
      if (classOf(part) === BROADCAST) {
        const bundle = this.withReports(part);
        if (!bundleOf(bundle).some(isCare) && !this.isUnprompted(bundle))
          return refuse(`${titleOf(part)} raises it apart from any care, which might then happen all the same`);
        found.push({ part: bundle, care: bundle });
      } else if (results) {
        if (!results.every((result) => this.isLinkedLike(link, result)))
          return refuse(`${titleOf(part)} raises it for only one of its results, which is not known before the test`);
        if (event === results[0]) found.push({ part: this.withReports(part), care: part });
      } else if (raisesAtHandOut(part, event)) found.push({ part: this.withReports(part), care: part });
      else return refuse(`${titleOf(part)} raises it later than its hand-out, or for only some people`);
    }
    if (found.length === 0 && this.plan.events.names[event].startsWith("TurnedAway"))
      return refuse("rationing itself raises it");
    return found;
  }

  private isLinkedLike({ task, contacts }: Link, event: number): boolean {
    return this.links.some(
      (other) =>
        other.task === task &&
        other.contacts === contacts &&
        !other.isExempt &&
        other.intervention === undefined &&
        this.plan.events.lookUp(other.event ?? "") === event,
    );
  }

  /** Widens a part to each list around it, until that would take in other care for no reason. */
  private withReports(part: Part, reportedBy?: number): Part {
    const list = this.parents.get(part)!;
    if (classOf(list) !== MULTI) return part;
    const own = bundleOf(part);
    const others = bundleOf(list).filter((other) => !own.includes(other));
    const reports = others.some((other) => classOf(other) === BROADCAST && raisedBy(other)[0] === reportedBy);
    return reports || !own.some(isCare) || !others.some(isCare) ? this.withReports(list, reportedBy) : part;
  }

  /** Given by a coordinator on its own timetable, and so not in answer to anything that has happened. */
  private isUnprompted(part: Part): boolean {
    const giver = this.parents.get(part)!;
    return giver.definition.kind === "coordinator" && !giver.source.child("Trigger_Condition_List").isGiven;
  }

  private remedy(): string {
    const cares = [...new Set(this.given.filter(isCare).map(classOf))].filter((name) => !/Outbreak|Dropout/.test(name));
    const example = cares.length > 0 ? `, such as ${cares.slice(0, 5).join(" or ")}` : "";
    return `Name what is held back with \`intervention\`${example}. For contacts that always take place, give \`rationed: false\`.`;
  }
}

/** For a test: the sets of events of which it always raises exactly one, with the positive first. */
function resultsOf(part: Part): number[][] {
  const own = RESULT_KEYS.map((key) => part.raises.find((raised) => raised.key === key)?.event ?? -1);
  if (classOf(part) === "HIVDrawBlood") return [[own[0]]];
  if (!TESTS.includes(classOf(part))) return [];
  return classOf(part) === TESTS[0] ? [own, [EVENT.HIVTestedPositive, EVENT.HIVTestedNegative]] : [own];
}

function raisesAtHandOut(part: Part, event: number): boolean {
  if (event === EVENT.StartedART && startsArt(part)) return true;
  return part.raises.every((raised) => raised.event !== event || raised.key === "Distributed_Event_Trigger");
}
