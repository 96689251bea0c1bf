// The question that leads when a study has prices: what should we choose?
import { exactly, moneyIn } from "../../value/words.js";
import type { DecisionPayload, ShownDecision } from "../payload.js";
import { redrawOnResize } from "./charts.js";
import { acceptabilityFigure, budgetFigure, lossFigure } from "./decision-curves.js";
import { planeFigures } from "./decision-plane.js";
import { avertedTables, benefitTable, budgetTable, frontierTable, itemTable } from "./decision-tables.js";
import { type Child, element, linkTo, note, section } from "./dom.js";
import { omission } from "./omissions.js";
import type { View } from "./view.js";
import { counted } from "./words.js";

const MOST_TOLD = 5;

/** `later` are the sections that follow, which it links to. */
export function decisionSections(view: View, later: readonly HTMLElement[]): Child[] {
  const { decisions, pointCount, scenarios } = view.data;
  const { chosen } = view;
  if (!decisions) return [];
  // With one scenario, the strategies are the points.
  const isByPoint = pointCount > 1 && scenarios.length > 1;
  const decision = isByPoint ? decisions.find(({ point }) => point === chosen.point) : decisions.at(0);
  const scope = `A draw is one trial of every strategy${isByPoint ? ", at the point or place that is chosen above" : ""}.`;
  if (decision) return sectionsOf(decision, scope, later);
  const absence =
    decisions.length === 0
      ? "No decision was worked out. The warnings about the input, below, say why."
      : typeof chosen.point === "number"
        ? `The report has no decision for this point. This gives it: carecast value RUN --point ${chosen.point}`
        : "Value for money is worked out for each place, and not for a total. Choose a place above.";
  return [section("decision", "What should we choose?", omission(absence))];
}

export function drawDecisionPage({ title, decision, facts }: DecisionPayload): void {
  const extent = ["Carecast value for money", `${counted(decision.draws, "draw")} of each strategy`];
  const main = element("main", {});
  document.body.append(element("header", {}, element("h1", {}, title), note(extent.join(" · "))), main);
  redrawOnResize(() => {
    const listed = facts.flatMap(([label, value]) => [element("dt", {}, label), element("dd", {}, value)]);
    const parts = [...sectionsOf(decision), section("source", "Where this is from", element("dl", {}, ...listed))];
    main.replaceChildren(...parts.filter((part) => part instanceof HTMLElement));
  });
}

function sectionsOf(decision: ShownDecision, scope?: string, later: readonly HTMLElement[] = []): Child[] {
  const hasCurves = decision.curves.length > 0;
  const [gains, prices] = avertedTables(decision);
  const details = [
    hasCurves &&
      section(
        "how-sure",
        "How sure is that choice?",
        benefitTable(decision),
        ...(decision.draws > 1
          ? [acceptabilityFigure(decision), lossFigure(decision), ...informationNotes(decision)]
          : [note("A single draw has no acceptability curves and no value of information.")]),
      ),
    section(
      "budget",
      "What does it ask of the budget?",
      budgetFigure(decision),
      budgetTable(decision),
      itemTable(decision),
    ),
  ].filter((one) => one instanceof HTMLElement);
  const basis = [...basisOf(decision), ...(scope ? [scope] : [])];
  const opening = section(
    "decision",
    "What should we choose?",
    element("p", { class: "answer" }, decision.sentence),
    ...accounts(decision),
    decision.caution !== null && omission(decision.caution),
    ...decision.warnings.map(({ place, problem, remedy }) =>
      element("aside", { class: "alert", "aria-label": "Warning" }, `${problem} ${remedy}`, note(place)),
    ),
    element("ul", { class: "note basis" }, ...basis.map((sentence) => element("li", {}, sentence))),
    later.length > 0 &&
      element("nav", { "aria-label": "Further on" }, element("p", {}, ...[...details, ...later].map(linkTo))),
    gains,
    ...(hasCurves ? planeFigures(decision) : []),
    decision.countsDalys && frontierTable(decision),
    prices,
  );
  return [shortageCost(decision), opening, ...details];
}

function shortageCost({ shortage: [harm, ...remedies] = [] }: ShownDecision): Child {
  if (harm === undefined) return undefined;
  return section(
    "shortage-cost",
    "What does the shortage of staff cost?",
    element("p", { class: "answer" }, harm),
    element("ul", { class: "accounts" }, ...remedies.map((sentence) => element("li", {}, sentence))),
  );
}

/** Of many strategies, only those on the frontier are told at once. */
function accounts({ averted, icers, choice }: ShownDecision): Child[] {
  const efficient = icers.filter(({ status }) => status === "ND").map(({ strategy }) => strategy);
  const leading = efficient.length > MOST_TOLD && choice.length > 0 ? choice : efficient;
  const isTold = ({ strategy }: { strategy: string }): boolean =>
    averted.length <= MOST_TOLD || leading.includes(strategy);
  const list = (some: typeof averted): Child =>
    some.length > 0 && element("ul", { class: "accounts" }, ...some.map(({ sentence }) => element("li", {}, sentence)));
  const rest = averted.filter((one) => !isTold(one));
  const label = element("summary", {}, `The other ${rest.length === 1 ? "strategy" : `${rest.length} strategies`}`);
  return [list(averted.filter(isTold)), rest.length > 0 && element("details", { class: "others" }, label, list(rest))];
}

function basisOf({ basis, currency }: ShownDecision): string[] {
  const isTold = currency === undefined || basis.some((sentence) => sentence.includes(currency));
  return isTold ? basis : [...basis, `Money is in ${currency}.`];
}

function informationNotes({ evpi, evpiCaution, threshold, currency }: ShownDecision): Child[] {
  const money = moneyIn(currency);
  const worth =
    evpi !== null &&
    `At ${money(threshold!, exactly)} for a DALY averted, the expected value of perfect information (EVPI) is ${money(evpi)}. ` +
      (evpi > 0
        ? "For the people and years counted, no research to settle this choice is worth more. "
        : "No draw would change the choice. ");
  return [(worth || evpiCaution !== null) && element("p", { class: "evpi" }, worth, evpiCaution ?? false)];
}
