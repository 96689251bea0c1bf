// Observations with their error bars, over the ensemble's band.
import * as Plot from "@observablehq/plot";
import type { Fit, Observation, Row } from "../payload.js";
import { chartWidth, COLOURS, plot } from "./charts.js";
import { type Child, choosing, element, figure, tableFigure } from "./dom.js";
import { groupedBy, momentOf, type Observed, pagesOf, type Panel, type PanelPage } from "./fit-panels.js";
import { groupName } from "./names.js";
import type { Reading } from "./readings.js";
import type { View } from "./view.js";
import {
  type Format,
  formatOf,
  measureTitle,
  number,
  percent,
  plain,
  shortened,
  spaced,
  withoutEmptyColumns,
} from "./words.js";

const MOST_MISSES = 10;
const PANEL_GAP = 16;
const [AFTER, BEFORE] = [COLOURS[0], "#515c6b"];
const USES: Record<Observation["use"], { label: string; symbol: Plot.SymbolName; stroke: string; fill: string }> = {
  fitted: { label: "Fitted", symbol: "circle", stroke: "#1b2430", fill: "#1b2430" },
  "held out": { label: "Held out", symbol: "diamond", stroke: "#b3400a", fill: "#fff" },
  earlier: { label: "Fitted earlier", symbol: "square", stroke: "#00694d", fill: "#fff" },
  "not counted": { label: "Weight 0", symbol: "times", stroke: "#515c6b", fill: "none" },
};

const formatFor = ({ isShare, measure }: Observed): Format => (isShare ? percent : formatOf(measure));
/** A measure's usual title may name ages, and an observation has its own. */
const titleFor = ({ measure, age }: Observed): string => (age === undefined ? measureTitle(measure) : spaced(measure));
const whenOf = ({ year, month }: Observation): string =>
  month === undefined ? String(year) : `${year}-${String(month).padStart(2, "0")}`;
const withRange = ([middle, low, high]: readonly number[], format: Format): string =>
  `${format(middle)} (${format(low)} to ${format(high)})`;

export function observationFigures(view: View, { widen, isWeighted }: Fit, observed: readonly Observed[]): Child {
  const pages = pagesOf(observed);
  const caption = [
    "Bars are the observations' 95% intervals. The band holds nine members in ten, and the line is their median.",
    "Each panel has its own scale, which may cut off the band before.",
    isWeighted && "The bars ignore the observations' weights, but the fit and its matches allow for them.",
    widen !== 1 && `The fit took each error as ${number(widen)} times what is drawn.`,
  ];
  const pointsOf = ({ panels }: PanelPage): Observed[] => panels.flatMap(({ points }) => points);
  const nameOf = (page: PanelPage): string =>
    [
      titleFor(pointsOf(page)[0]),
      page.place === "all" ? "all places" : page.place,
      page.part && `part ${page.part.join(" of ")}`,
    ]
      .filter(Boolean)
      .join(", ");
  const choices = pages.map((page) => `${nameOf(page)} (${matched(pointsOf(page))} matched)`);
  return choosing("Observations", choices, 0, (index) => {
    const page = pages[index];
    return figure(
      pages.length > 1 ? `Observed and modelled: ${nameOf(page)}` : "Observed and modelled",
      [...caption, pages.length > 1 && `This is one of ${pages.length} sets of charts.`].filter(Boolean).join(" "),
      withoutEmptyColumns(pointsOf(page).map(rowOf)),
      () => element("div", {}, keyOf(pointsOf(page)), grid(view, page.panels, pages.length === 1)),
    );
  });
}

export function matched(some: readonly Observation[]): string {
  return `${number(some.filter(({ isCovered }) => isCovered).length)} of ${number(some.length)}`;
}

function rowOf({ measure, group, year, month, use, observed, after, before, error, isCovered }: Observed): Row {
  return {
    measure,
    group,
    year,
    month: month ?? null,
    use,
    observed: observed[0],
    low: observed[1],
    high: observed[2],
    p50: after[0],
    p05: after[1],
    p95: after[2],
    "p05 before": before?.[1] ?? null,
    "p95 before": before?.[2] ?? null,
    error,
    matched: isCovered ? "yes" : "no",
  };
}

function keyOf(points: readonly Observed[]): HTMLElement {
  const entry = (kind: string, label: string): HTMLElement => element("li", {}, element("i", { class: kind }), label);
  return element(
    "ul",
    { class: "key" },
    ...Object.entries(USES).map(
      ([use, { label }]) => points.some((one) => one.use === use) && entry(use.replace(" ", "-"), label),
    ),
    entry("after", "The fitted ensemble"),
    points.some(({ before }) => before) && entry("before", "Before the fit"),
  );
}

function grid(view: View, panels: readonly Panel[], namesMeasure: boolean): HTMLElement {
  const columns = Math.max(1, Math.min(panels.length === 4 ? 2 : panels.length, Math.floor(chartWidth() / 260)));
  const width = Math.min(560, Math.floor((chartWidth() - PANEL_GAP * (columns - 1)) / columns));
  const drawn = panels.map((panel) => {
    const [first] = panel.points;
    const parts = {
      year: [first.group !== "all" && groupName(view, first)],
      age: [first.place !== "all" && first.place, first.sex !== "Both" && first.sex, `${whenOf(first)}, by age`],
      group: [whenOf(first)],
    }[panel.along].filter(Boolean);
    const name = [titleFor(first), parts.join(", ")].filter(Boolean).join(": ");
    const chart = chartOf(view, panel, width) as HTMLElement;
    chart.setAttribute("aria-label", `${name}. Arrow keys read its values.`);
    chart.querySelector("svg")!.setAttribute("aria-hidden", "true");
    return element("div", {}, element("h4", {}, namesMeasure || parts.length === 0 ? name : parts.join(", ")), chart);
  });
  return element(
    "div",
    { class: "panels", style: `grid-template-columns:repeat(${columns},minmax(0,${width}px))` },
    ...drawn,
  );
}

/** It follows the observations and the fit, since the band before may be many times as wide. */
function domainOf(points: readonly Observed[]): [number, number] {
  const values = points.flatMap(({ observed, after }) => [...observed, ...after]);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const room = (most - least || Math.abs(most) || 1) / 5;
  const isShare = formatFor(points[0]) === percent && most <= 1;
  return [least >= 0 ? Math.max(0, least - room) : least - room, isShare ? Math.min(1, most + room) : most + room];
}

function chartOf(view: View, { along, points }: Panel, width: number): Node {
  const format = formatFor(points[0]);
  const labelOf = (one: Observed): string =>
    along === "year" ? whenOf(one) : along === "age" ? one.age! : groupName(view, one);
  const labels = [...new Set(points.map(labelOf))];
  const at = (one: Observed): number => (along === "year" ? momentOf(one) : labels.indexOf(labelOf(one)));
  const tip = (one: Observed): string =>
    `${labelOf(one)}, ${USES[one.use].label.toLowerCase()}\nObserved ${withRange(one.observed, format)}\nModelled ${withRange(one.after, format)}`;

  // Groups have names of any length, so they go down the side.
  const [axis, other] = along === "group" ? (["y", "x"] as const) : (["x", "y"] as const);
  const rule = along === "group" ? Plot.ruleY : Plot.ruleX;
  type Key = "observed" | "after" | "before";
  const middle = (key: Key): object => ({ [axis]: at, [other]: (one: Observed) => one[key]?.[0] });
  const span = (key: Key): object => ({
    [axis]: at,
    [`${other}1`]: (one: Observed) => one[key]?.[1],
    [`${other}2`]: (one: Observed) => one[key]?.[2],
  });
  const isJoined = along !== "group" && labels.length > 1;
  const band = (key: Key, colour: string, opacity: number): Plot.Markish =>
    isJoined
      ? Plot.areaY(points, { ...span(key), fill: colour, opacity, clip: true })
      : rule(points, { ...span(key), stroke: colour, strokeWidth: 14, opacity, clip: true });
  const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });
  const values = {
    domain: domainOf(points),
    label: null,
    grid: true,
    ticks: along === "group" ? 3 : 4,
    tickSize: 0,
    tickFormat: format === plain ? (value: number) => compact.format(value) : format,
  };
  const length = Math.min(Math.floor(width / 16), Math.max(...labels.map((label) => label.length)));
  const places = points.map(at);
  const steps = labels.length > 1 ? [Math.min(...places), Math.max(...places)] : [places[0] - 1, places[0] + 1];
  const every = Math.ceil(labels.length / (along === "group" ? Infinity : width / (along === "age" ? 60 : 85))) || 1;
  const isShort = steps[1] - steps[0] <= 4;
  const positions: Plot.ScaleOptions =
    along === "year" && !isShort
      ? { ticks: width / 70, tickFormat: (year: number) => (Number.isInteger(year) ? String(year) : "") }
      : {
          ticks: [...new Set(places)].filter((_, index) => index % every === 0),
          tickFormat: (place: number) => shortened(labelOf(points[places.indexOf(place)]), length),
        };
  const readings = points.map((one): Reading => ({ axis, at: at(one), text: tip(one) }));
  return plot(readings, {
    width,
    height: along === "group" ? 20 * labels.length + 40 : Math.max(160, width / 2.2),
    marginTop: 8,
    marginRight: 12,
    marginBottom: 24,
    marginLeft: along === "group" ? 7 * length + 14 : 44,
    [other]: values,
    [axis]: { type: "linear", domain: steps, reverse: along === "group", inset: 10, label: null, ...positions },
    marks: [
      band("before", BEFORE, 0.1),
      band("after", AFTER, 0.3),
      isJoined
        ? Plot.line(points, { ...middle("after"), stroke: AFTER, strokeWidth: 2 })
        : Plot.dot(points, { ...middle("after"), symbol: "plus", stroke: AFTER, r: 5 }),
      ...groupedBy(points, ({ use }) => use).flatMap((some) => {
        const { symbol, stroke, fill } = USES[some[0].use];
        return [
          rule(some, { ...span("observed"), stroke, strokeWidth: 1.3 }),
          Plot.dot(some, { ...middle("observed"), symbol, stroke, fill, r: symbol === "circle" ? 2.4 : 3.2 }),
        ];
      }),
      Plot.tip(points, Plot.pointer({ ...middle("observed"), title: tip })),
    ],
  });
}

/** With too many observations to see at once, these tables cover them all. */
export function observationTables(view: View, observed: readonly Observed[]): Child[] {
  const counted = observed.filter(({ use }) => use !== "not counted");
  if (pagesOf(observed).length === 1) return [];
  const totals = groupedBy(counted, ({ measure, use }) => [measure, use]).map((some) => ({
    Measure: titleFor(some[0]),
    Use: USES[some[0].use].label,
    Observations: some.length,
    Matched: percent(Number((some.filter(({ isCovered }) => isCovered).length / some.length).toFixed(3))),
    "Mean error": Number((some.reduce((sum, { error }) => sum + error, 0) / some.length).toFixed(1)),
  }));
  const misses = counted
    .filter(({ isCovered }) => !isCovered)
    .toSorted((a, b) => Math.abs(b.error) - Math.abs(a.error))
    .slice(0, MOST_MISSES)
    .map((one) => ({
      Observation: `${titleFor(one)}, ${groupName(view, one)}, ${whenOf(one)}`,
      Use: USES[one.use].label,
      Observed: withRange(one.observed, formatFor(one)),
      Modelled: withRange(one.after, formatFor(one)),
      Error: Number(one.error.toFixed(1)),
    }));
  const unit = "Errors are in standard deviations, and above 0 where the model is too high.";
  return [
    tableFigure("The fit by measure", unit, totals),
    tableFigure(
      "The largest misses",
      "Even a sound fit has a few errors of 2 or 3. calibration/fit.csv has every observation.",
      misses,
    ),
  ];
}
