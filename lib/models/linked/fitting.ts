// Rationing in a calibration.
import type { Fitting } from "../kit/fitting.js";
import type { LinkedInputs } from "./inputs.js";

export const doubtOf: Fitting<LinkedInputs>["doubtOf"] = ({ rationing, links = [] }, target, isOfForm) => {
  if (!rationing || target.year < rationing.from) return undefined;
  if (isOfForm)
    return {
      problem: `An ingest form is fitted without rationing, which begins in ${rationing.from}, yet it has targets from then on.`,
      remedy: "Begin rationing after the form's last year, or give the targets as a table.",
    };
  if (target.measure !== "Contacts" || !links.some(({ task }) => task === target.group)) return undefined;
  return {
    problem: "Under rationing, a linked task's Contacts are all that were wanted.",
    remedy: "If these are services that were given, use the measure Served.",
  };
};
