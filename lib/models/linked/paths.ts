// The values of links and of rationing that a PATH can name.
import { readNumber } from "../../input/numbers.js";
import type { Problems } from "../../input/problems.js";
import type { InputValue, Override } from "../model.js";
import { matchPath, scaled } from "../paths.js";
import { isForArtVisits } from "./basics/link.js";
import type { LinkedInputs } from "./inputs.js";

type Own = Pick<LinkedInputs, "links" | "rationing">;

interface Target {
  path: string;
  value: InputValue;
  set(override: Override, problems: Problems): void;
}

const ANY = { wanted: "a number from 0", takes: (value: number): boolean => value >= 0 };
const SHARE = { wanted: "a chance from 0 to 1", takes: (value: number): boolean => value >= 0 && value <= 1 };
const YEAR = { wanted: "a whole year", takes: Number.isInteger };

function numberAt(path: string, value: number, { wanted, takes }: typeof ANY, put: (value: number) => void): Target {
  return {
    path,
    value,
    set(override, problems) {
      const given = override.scales ? scaled(override, value, problems) : override.value;
      const reading = readNumber(String(given), undefined, true);
      if (typeof reading === "object" && takes(reading.value)) put(reading.value);
      else problems.error({ ...override.at, path: override.path }, `"${given}" cannot be used.`, `Give ${wanted}.`);
    },
  };
}

/** Setting one changes these inputs. */
function targetsIn({ links = [], rationing }: Own): Target[] {
  const contacts = links.map((link, index) =>
    numberAt(`links/${index}/contacts`, link.contacts, ANY, (value) => (link.contacts = value)),
  );
  if (!rationing) return contacts;
  const priority: Target = {
    path: "rationing/priority",
    value: JSON.stringify(rationing.priority),
    set(override, problems) {
      if (override.scales) scaled(override, undefined, problems);
      // A list travels as JSON, or on a command line as a,b.
      else rationing.priority = String(override.value).match(/[^\s,"[\]]([^,"\]]*[^\s,"\]])?/g) ?? [];
    },
  };
  const ofLinks = links.flatMap((link, index) => {
    const { longestWait = rationing.longestWait, stopsTreatment = 1 } = link;
    if (link.isExempt) return [];
    const wait = numberAt(`links/${index}/longestWait`, longestWait, ANY, (value) => (link.longestWait = value));
    const stops = numberAt(
      `links/${index}/stopsTreatment`,
      stopsTreatment,
      SHARE,
      (value) => (link.stopsTreatment = value),
    );
    return isForArtVisits(link) ? [wait, stops] : [wait];
  });
  return [
    ...contacts,
    ...ofLinks,
    numberAt("rationing/from", rationing.from, YEAR, (value) => (rationing.from = value)),
    numberAt("rationing/longestWait", rationing.longestWait, ANY, (value) => (rationing.longestWait = value)),
    priority,
  ];
}

export function valuesOfLinks(inputs: Own): [path: string, value: InputValue][] {
  return targetsIn(inputs).map(({ path, value }) => [path, value]);
}

export function overrideLinks({ links = [], rationing }: Own, overrides: readonly Override[], problems: Problems): Own {
  const copy = { links: links.map((link) => ({ ...link })), ...(rationing && { rationing: { ...rationing } }) };
  for (const override of overrides)
    for (const target of matchPath(override, targetsIn(copy), problems)) target.set(override, problems);
  return copy;
}
