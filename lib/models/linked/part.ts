// A study's links, which run a campaign and a workbook as one model.
import { campaignPart } from "../campaign/part.js";
import type { Part } from "../kit/part.js";
import { workforcePart } from "../workforce/part.js";
import { RATIONED_NEED } from "../rationed-need.js";
import { isForArtVisits } from "./basics/link.js";
import { checkLinks } from "./check.js";
import { doubtOf } from "./fitting.js";
import { front } from "./front.js";
import type { LinkedInputs } from "./inputs.js";
import { overrideLinks, valuesOfLinks } from "./paths.js";
import { LinkedSimulation } from "./simulation.js";

export const linkedPart: Part<LinkedInputs, unknown, unknown, "study"> = {
  key: "links",
  joins: [workforcePart, campaignPart],
  front,
  loadReader: async () => (await import("./input/study.js")).reader,
  beginnings: ({ rationing }) => (rationing ? ["links", "rationing"] : ["links"]),
  override: overrideLinks,
  inputValues: valuesOfLinks,
  checks: { second: (inputs, problems) => checkLinks(inputs, problems) },
  // The campaign runs for the workbook's years.
  fitting: { ...workforcePart.fitting, doubtOf },
  assumptions: ({ rationing, links = [] }) =>
    rationing
      ? [
          `From ${rationing.from} the staff limit the linked care, and someone is turned away after ${rationing.longestWait} days unless a link says otherwise.`,
          ...links
            .filter((link) => isForArtVisits(link) && !link.isExempt)
            .map(
              ({ stopsTreatment = 1 }) =>
                `Of those who miss an ART visit, ${Number((100 * stopsTreatment).toPrecision(3))} % stop treatment.`,
            ),
          RATIONED_NEED,
        ]
      : [],
  simulation: (inputs, base, seed) => new LinkedSimulation(inputs, base, seed),
};
