import { isRemark, type Document, isObject, type Json, Located } from "../../../input/located.js";
import { suggest } from "../../../input/problems.js";
import { BUILT_IN_EVENTS } from "../world/event-names.js";
import type { ScheduledEvent } from "./define.js";
import { keysOf, warnOfSlip } from "./keys.js";
import { compileClass } from "./nested.js";
import { refuse } from "./parameters.js";
import type { Flow, Scope } from "./scope.js";

/** The events of a campaign file, or the one event that a file holds alone. */
export function eventsIn(campaign: Document): Located[] {
  const root = Located.root(campaign);
  return root.child("class").isGiven && !root.child("Events").isGiven ? [root] : root.child("Events").items;
}

/** The events that will start, in the order in which they do. */
export function compileCampaign(campaign: Document, scope: Scope): ScheduledEvent[] {
  const root = Located.root(campaign);
  const sources = eventsIn(campaign);
  if (sources.length === 0 && !Array.isArray(root.child("Events").value))
    refuse(root.child("Events"), scope, "a list of campaign events");
  for (const key of root.keys) warnOfSlip(root, key, ["Use_Defaults"], scope.problems);
  scope.requiresEveryKey = root.child("Use_Defaults").value === 0;

  const names = streamNames(sources, scope);
  const events = sources.flatMap((source, index) => {
    scope.trail = [names[index]];
    const title = source.child("Event_Name").value;
    const flow: Flow = { name: typeof title === "string" ? title : "", startYear: 0, hears: [], gives: [], raises: [] };
    scope.flows.push(flow);
    const event = compileClass(source, ["event"], scope)?.product;
    flow.startYear = scope.clock.yearOfDay(scope.startDay);
    return event && startsInTime(event, source, scope) ? [event] : [];
  });
  warnOfLooseEnds(scope);
  return events.toSorted((a, b) => a.startDay - b.startDay);
}

/**
 * Names each event's random streams by its classes and words, and not by its position or its numbers. Adding an event
 * then disturbs no other, and changing a coverage or a year keeps the same luck. Events that read alike are told apart
 * by their order in time, with those that reach nobody last.
 */
function streamNames(sources: readonly Located[], scope: Scope): string[] {
  const words = (value: Json): unknown => {
    if (Array.isArray(value)) return value.map(words).filter((word) => word !== undefined);
    if (!isObject(value)) return typeof value === "string" ? value : undefined;
    const definition = typeof value.class === "string" ? scope.classes.get(value.class) : undefined;
    const keys = Object.keys(value).filter((key) =>
      definition ? key === "class" || Object.hasOwn(keysOf(definition), key) : !isRemark(key),
    );
    return Object.fromEntries(
      keys.toSorted().map((key) => [key, words(key === "Intervention_List" ? leaderOf(value[key]) : value[key])]),
    );
  };
  const order = (source: Located): number => {
    const isIdle = /"(Demographic_)?Coverage":0[,}]/.test(JSON.stringify(source.value));
    const start = source.child(source.child("class").value === "CampaignEvent" ? "Start_Day" : "Start_Year").value;
    return (isIdle ? 1e9 : 0) + (typeof start === "object" ? 0 : Number(start) || 0);
  };
  const seen = new Map<string, number>();
  const names = new Map<Located, string>();
  for (const { source } of sources
    .map((one) => ({ source: one, rank: order(one) }))
    .toSorted((a, b) => a.rank - b.rank)) {
    const signature = JSON.stringify(words(source.value ?? null)) ?? "";
    seen.set(signature, (seen.get(signature) ?? 0) + 1);
    names.set(source, `${signature}#${seen.get(signature)}`);
  }
  return sources.map((source) => names.get(source)!);
}

/** A list is known by its first intervention that is more than a broadcast, so that adding to it renames nothing. */
function leaderOf(list: Json): Json {
  return (Array.isArray(list) && list.find((item) => isObject(item) && item.class !== "BroadcastEvent")) || null;
}

function startsInTime({ startDay }: ScheduledEvent, source: Located, { clock, problems }: Scope): boolean {
  const { at } = source.child(source.child("class").value === "CampaignEvent" ? "Start_Day" : "Start_Year");
  const describe = (day: number): string => `day ${Number(day.toFixed(2))} (${clock.yearOfDay(day).toFixed(2)})`;
  if (startDay < clock.times[0]) {
    problems.warning(
      at,
      `This event never starts: it is due on ${describe(startDay)}, before the simulation begins on ${describe(clock.times[0])}.`,
      "Start it later, or the simulation earlier.",
    );
    return false;
  }
  const last = clock.times[clock.steps - 1];
  if (startDay > last)
    problems.warning(
      at,
      `This event never starts: it is due on ${describe(startDay)}, after the last step on ${describe(last)}.`,
      "Start it earlier, or lengthen Simulation_Duration.",
    );
  return startDay <= last;
}

function warnOfLooseEnds({ events, sought, given, interventionNames, problems }: Scope): void {
  for (const [event, source] of events.heard) {
    if (event < BUILT_IN_EVENTS.length || events.raised.has(event)) continue;
    const raised = [...events.raised].map((id) => events.names[id]).filter(Boolean);
    problems.warning(
      source.at,
      `Nothing raises the event "${events.names[event]}", so this trigger never fires.`,
      `${suggest(events.names[event], raised)}Check the name.`,
    );
  }
  for (const [name, source] of sought) {
    const shown = interventionNames.names[name];
    if (!given.has(name)) {
      const names = [...given.keys()].map((id) => interventionNames.names[id]);
      problems.warning(
        source.at,
        `Nothing gives an intervention named "${shown}", so nobody has it.`,
        `${suggest(shown, names)}Check the name.`,
      );
    } else if (!given.get(name)!.lasts) {
      problems.warning(
        source.at,
        `"${shown}" ends in the step in which it is given, so it is hardly ever found.`,
        "Look for a state, such as IsOnART, or for a lasting intervention.",
      );
    }
  }
}
