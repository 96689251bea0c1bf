// The last question: how far can this be trusted?

import { type Child, element, lead, note, section } from "./dom.js";
import { isInDoubt } from "./fit.js";
import { groupParts } from "./remarks.js";
import { isTotal, type View, wholeYears } from "./view.js";
import { counted, listed, number, percent } from "./words.js";

const FEW_TRIALS = 30;
const LABELS = { grave: "Warning", minor: "Minor warning", note: "Note" };

function yearsFrom(first: number, last: number): string {
  return first === last ? `${first} is` : `${first} to ${last} are`;
}

/** Which years of a measure lack some of their work, and why. Empty if none does. */
export function understatement(view: View, measure: string, withRemedy = false): string {
  if (!view.workbook) return "";
  const [first, last] = view.workbook.years;
  const [from, to] = wholeYears(view, measure);
  const sentences = [
    from > first &&
      `${yearsFrom(first, Math.min(last, from - 1))} understated: the model lacks the visits that follow births and cases before ${first}.`,
    from > first && withRemedy && "The option --corrections adds them.",
    to < last &&
      `${yearsFrom(Math.max(first, to + 1), last)} understated: the model lacks the visits that come before births and cases after ${last}.`,
    to < last && withRemedy && "A larger --shoulder-years adds them.",
    (from > first || to < last) && from < to && !withRemedy && "The trend above leaves that out.",
  ];
  return sentences.filter(Boolean).join(" ");
}

export function trust(view: View): Child {
  const { remarks, remarkKinds, assumptions, unavailable, trials, isRandom, fit } = view.data;
  const grave = remarks.filter(({ gravity }) => gravity === "grave");
  const lesser = remarks.filter(({ gravity }) => gravity !== "grave");
  const doubts = [
    unavailable && "cells of the workbook hold #N/A",
    isInDoubt(fit) && "the fit is in doubt",
    grave.length > 0 && `the input drew ${counted(grave.length, "kind")} of warning`,
    assumptions.length > 0 && `the run made ${counted(assumptions.length, "assumption")}`,
    isRandom || fit ? trials < FEW_TRIALS && `it rests on only ${counted(trials, "trial")}` : "randomness was off",
  ].filter((doubt) => typeof doubt === "string");
  const list = (items: readonly Child[]): Child => items.length > 0 && element("ul", { class: "remarks" }, ...items);
  const lesserCount = lesser.reduce((sum, { count }) => sum + count, 0);
  return section(
    "trust",
    "How far can this be trusted?",
    lead(
      doubts.length > 0
        ? `Check before quoting it: ${listed(doubts)}.`
        : `As far as its input${fit ? " and its fit" : ""}, which drew no warning that could change the answer.`,
    ),
    list(limits(view).map((text) => element("li", {}, text))),
    (grave.length > 0 || unavailable) && element("h3", {}, "Warnings about the input"),
    unavailable &&
      element("p", {}, element("a", { href: "#unavailable" }, "The warning of #N/A"), " is at the top of the page."),
    list(grave.map((group) => element("li", {}, ...groupParts(group, view.workbook)))),
    assumptions.length > 0 && element("h3", {}, "What was assumed"),
    list(assumptions.map((text) => element("li", {}, text))),
    lesser.length > 0 &&
      element(
        "details",
        {},
        element("summary", {}, `${counted(lesserCount, "minor remark")} on the input`),
        list(
          lesser.map((group) =>
            element("li", {}, element("b", {}, `${LABELS[group.gravity]}. `), ...groupParts(group, view.workbook)),
          ),
        ),
      ),
    remarkKinds > remarks.length &&
      note(`These are the first ${remarks.length} of ${number(remarkKinds)} kinds. run.json has all.`),
  );
}

function limits(view: View): string[] {
  const { parameterSets: sets, trials, margin, isRandom, focus, fit } = view.data;
  const hasRanges = trials > 1 && (isRandom || sets);
  return [
    hasRanges &&
      fit &&
      `Each trial runs one of ${counted(sets!.rows, "member")} of the fitted ensemble, so every range carries the uncertainty of the fitted parameters${isRandom ? ", and chance too" : ""}. It does not show mistakes in the data, in inputs that were not fitted, or in the model.`,
    hasRanges &&
      !fit &&
      (sets
        ? `Each trial runs one of ${counted(sets.rows, "row")} of ${sets.file}, so every range is across those rows${isRandom ? ", and holds chance too" : ""}. It does not show mistakes in the input or the model.`
        : "The ranges show chance and the uncertainty that the input states. They do not show mistakes in the input or the model."),
    !hasRanges && sets && `Only the first row of ${sets.file} was run.`,
    !isRandom &&
      `Randomness was off: every uncertain input${fit ? " that was not fitted" : ""} was held at its centre.`,
    !!margin &&
      `With ${counted(trials, "trial")}, the mean for ${focus.year} is known to within ${percent(Number(margin.toPrecision(2)))} of itself, at 95% confidence. More ${fit ? "members" : "trials"} sharpen the mean, but do not narrow the range.`,
    hasRanges &&
      isTotal(view) &&
      "Places share their luck, so a total's range treats an uncertain rate as wrong everywhere at once.",
    understatement(view, "Staff", true),
  ].filter((text): text is string => Boolean(text));
}
