// How much of a trial two cases have in common. Too little costs time, and too much would give a wrong number.
import type { Document } from "../../../input/located.js";
import type { Shared } from "../../model.js";
import { BUILT_IN_EVENTS, FREQUENT_EVENTS } from "../basics/event-names.js";
import { conventionOf } from "../files/health.js";
import { type CampaignFiles, settingsIn } from "../files/prepared.js";
import type { Plan } from "../plan/plan.js";
import { Dialect } from "../setup/dialect.js";
import type { Renumbering } from "../state/state.js";
import { partingOf } from "./parting.js";

export interface Case {
  readonly files: CampaignFiles;
  readonly seed: number;
  readonly plan: Plan;
  readonly steps: number;
  /** For each report, the events that it hears. */
  readonly watching: readonly (readonly number[])[];
}

/** These only name files, whose contents are compared, or events, which are matched by name. */
const NAMING_KEYS = new Set([
  "Campaign_Filename",
  "Demographics_Filenames",
  "Custom_Individual_Events",
  "Listed_Events",
]);

export function sharedBy(ours: Case, theirs: Case): Shared {
  const obstacle = worldObstacle(ours, theirs) ?? recordObstacle(ours, theirs);
  if (obstacle) return { steps: 0, obstacle };
  const parting = partingOf(ours.plan, theirs.plan);
  return parting && parting.step < ours.steps
    ? { steps: parting.step, obstacle: parting.obstacle }
    : { steps: ours.steps };
}

function isSame(ours: unknown, theirs: unknown): boolean {
  return ours === theirs || JSON.stringify(ours) === JSON.stringify(theirs);
}

function worldObstacle(ours: Case, theirs: Case): string | undefined {
  const [own, other] = [ours.files, theirs.files];
  if (ours.seed !== theirs.seed) return "The seeds differ.";
  if (!isSame([own.years, own.reports], [other.years, other.reports])) return "The years or reports asked for differ.";
  if (conventionOf(own.health) !== conventionOf(other.health)) return "The conventions for DALYs differ.";
  const key = differingSetting(own.config, other.config);
  if (key !== undefined) return `The config differs in ${key}, which counts from the start.`;
  if (own.isBare !== other.isBare || ours.plan.settings.isLegacy !== theirs.plan.settings.isLegacy)
    return "The configs are for different versions of EMOD.";
  const { length } = own.demographics.length > other.demographics.length ? own.demographics : other.demographics;
  for (let index = 0; index < length; index++) {
    const [one, another] = [own.demographics.at(index), other.demographics.at(index)];
    if (!isSame(one?.value, another?.value))
      return `The demographics differ in ${(one ?? another)!.file}, which counts from the start.`;
  }
  return undefined;
}

/** Some settings count only when an override gives them, so that is compared too. */
function differingSetting(ours: Document, theirs: Document): string | undefined {
  const [own, other] = [new Dialect(ours), new Dialect(theirs)];
  return [...settingsIn(ours).keys, ...settingsIn(theirs).keys].find(
    (key) =>
      !NAMING_KEYS.has(key) &&
      (!isSame(own.config.child(key).value, other.config.child(key).value) ||
        own.isOverridden(key) !== other.isOverridden(key)),
  );
}

/** What a campaign has the engine keep track of from the first step, however late its events are. */
function recordObstacle(ours: Case, theirs: Case): string | undefined {
  if (ours.plan.needsPastPartners !== theirs.plan.needsPastPartners)
    return "Only one campaign targets by past partners, who must be remembered from the start.";
  const heard = ({ plan, watching }: Case, event: number): boolean[] => {
    const isWatched = watching.map((events) => events.includes(event));
    return [...isWatched, FREQUENT_EVENTS.has(event) && (plan.counted.includes(event) || isWatched.includes(true))];
  };
  const name = BUILT_IN_EVENTS.find((_, event) => !isSame(heard(ours, event), heard(theirs, event)));
  return name && `Only one campaign uses the event ${name}, which must be counted from the start.`;
}

export function renumberingOf(from: Plan, to: Plan): Renumbering {
  const numbers = new Map(to.parts.map(({ address, number }) => [address, number]));
  const parts = from.parts.map(({ address }) => numbers.get(address));
  const found = (number: number | undefined, name: string): number => {
    if (number === undefined) throw new RangeError(`${name} has acted, and the other campaign lacks it.`);
    return number;
  };
  return {
    part: (old) => found(parts[old], from.parts[old].source.path),
    event: (old) => found(to.events.find(from.events.names[old]), from.events.names[old]),
  };
}
