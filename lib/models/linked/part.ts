// A study's links, which run a campaign and a workbook as one model.
import { readNumber } from "../../input/numbers.js";
import type { Problems } from "../../input/problems.js";
import { campaignPart } from "../campaign/part.js";
import type { Part } from "../kit/part.js";
import type { Override } from "../model.js";
import { matchPath, scaled } from "../paths.js";
import { extrasOf } from "../workforce/input/inputs.js";
import { workforcePart } from "../workforce/part.js";
import { checkLinks } from "./check.js";
import { front } from "./front.js";
import type { LinkedInputs } from "./inputs.js";
import type { Link } from "./basics/link.js";
import { LinkedSimulation } from "./simulation.js";

const linkPath = (index: number): string => `links/${index}/contacts`;

export const linkedPart: Part<LinkedInputs, unknown, unknown, "study"> = {
  key: "links",
  joins: [workforcePart, campaignPart],
  front,
  loadReader: async () => (await import("./input/study.js")).reader,
  beginnings: () => ["links"],
  override: ({ links = [] }, overrides, problems) => ({ links: overrideLinks(links, overrides, problems) }),
  inputValues: ({ links = [] }) => links.map(({ contacts }, index) => [linkPath(index), contacts]),
  checks: { second: ({ links, workbook, campaign }, problems) => checkLinks(links!, workbook!, campaign!, problems) },
  // The campaign runs for the workbook's years.
  fitting: workforcePart.fitting,
  simulation: (inputs, base, seed) =>
    new LinkedSimulation(inputs.workbook!, base, inputs.campaign!, inputs.links!, seed, extrasOf(inputs)),
};

function overrideLinks(original: readonly Link[], overrides: readonly Override[], problems: Problems): Link[] {
  const targets = original.map((link, index) => ({ path: linkPath(index), link: { ...link } }));
  for (const override of overrides) {
    for (const { link } of matchPath(override, targets, problems)) {
      const given = override.scales ? scaled(override, link.contacts, problems) : override.value;
      if (given === undefined) continue;
      const reading = readNumber(String(given), undefined, true);
      if (typeof reading === "object" && reading.value >= 0) link.contacts = reading.value;
      else
        problems.error({ ...override.at, path: override.path }, `"${given}" cannot be used.`, "Give a number from 0.");
    }
  }
  return targets.map(({ link }) => link);
}
