// Each fitted parameter, before and after.
import type { Fit } from "../payload.js";
import { type Child, element, figure, note, svgElement } from "./dom.js";
import { inputName } from "./names.js";
import type { View } from "./view.js";

type Parameter = Fit["parameters"][number];

/** In the order in which they are shown. */
const VERDICTS: Record<Parameter["verdict"], string> = {
  collapsed: "Collapsed",
  "at lower bound": "Pressed against its lower bound",
  "at upper bound": "Pressed against its upper bound",
  uninformed: "The data said little",
  learnt: "",
};

/** With digits enough to tell the ends of its interval apart, and no comma, since it may be a year. */
function shown(value: number, { after: { p05, p95 } }: Parameter): number {
  const needed = p95 > p05 ? Math.ceil(Math.log10(Math.abs(value) / (p95 - p05))) + 1 : 6;
  return Number(value.toPrecision(Math.max(3, Math.min(12, needed))));
}

export function parameterFigure(view: View, { parameters }: Fit): Child {
  const order = Object.keys(VERDICTS);
  const ranked = parameters.toSorted((a, b) => order.indexOf(a.verdict) - order.indexOf(b.verdict));
  const rows = ranked.map((one) => {
    const text = (value: number): string => String(shown(value, one));
    return {
      parameter: one.name,
      low: String(one.low),
      high: String(one.high),
      "p05 before": text(one.before.p05),
      "p95 before": text(one.before.p95),
      p50: text(one.after.p50),
      p05: text(one.after.p05),
      p95: text(one.after.p95),
      verdict: one.verdict,
    };
  });
  const key = element(
    "ul",
    { class: "key" },
    element("li", {}, element("i", { class: "fitted-members" }), "The fitted ensemble"),
    element("li", {}, element("i", { class: "before" }), "Before the fit"),
  );
  return figure(
    "Parameters before and after",
    "Where the members lie in each range. The figures are their median, and the interval that holds nine in ten.",
    rows,
    () =>
      element("div", {}, key, element("div", { class: "panels parameters" }, ...ranked.map((one) => card(view, one)))),
  );
}

function card(view: View, parameter: Parameter): HTMLElement {
  const { name, low, high, isLog, after, verdict } = parameter;
  const [p50, p05, p95] = [after.p50, after.p05, after.p95].map((value) => shown(value, parameter));
  const ends = [String(low), isLog && "log scale", String(high)].map((text) => text && element("span", {}, text));
  return element(
    "div",
    {},
    // A name may then wrap at the joints of a PATH.
    element(
      "h4",
      {},
      ...inputName(view, name)
        .split(/(?<=[/_.])/)
        .flatMap((piece) => [piece, element("wbr", {})]),
    ),
    element(
      "div",
      {},
      note(`${p50} (${p05} to ${p95})`),
      verdict !== "learnt" &&
        element("p", { class: verdict === "uninformed" ? "verdict" : "verdict grave" }, VERDICTS[verdict]),
    ),
    element("div", {}, histogram(parameter), element("p", { class: "ends" }, ...ends)),
  );
}

function histogram({ countsBefore, countsAfter }: Parameter): SVGElement {
  const [before, after] = [countsBefore, countsAfter].map((counts) => {
    const total = counts.reduce((sum, count) => sum + count, 0);
    return counts.map((count) => count / total);
  });
  const tallest = Math.max(...before, ...after);
  const bars = (shares: readonly number[], kind: string, gap: number): SVGElement => {
    const outline = shares.map((share, at) => `M${at + gap} 1V${1 - share / tallest}h${1 - 2 * gap}V1Z`);
    return svgElement("path", { class: kind, d: outline.join("") });
  };
  return svgElement(
    "svg",
    { viewBox: `0 0 ${after.length} 1`, preserveAspectRatio: "none", "aria-hidden": "true" },
    bars(before, "before", 0),
    bars(after, "after", 0.18),
  );
}
