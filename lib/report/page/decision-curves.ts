// A line for each strategy: its acceptability and expected loss by threshold, and its call on the budget by year.
import * as Plot from "@observablehq/plot";
import type { BudgetYear, Standing } from "../../value/terms.js";
import { moneyIn } from "../../value/words.js";
import type { ShownDecision } from "../payload.js";
import { plot, valueAxis, yearAxis } from "./charts.js";
import {
  type Badge,
  badgeMarks,
  colourOf,
  dashOf,
  MOST_DRAWN,
  roundedRows,
  unitOf,
  withBadgeKey,
} from "./decision-marks.js";
import { type Child, choosing, figure } from "./dom.js";
import type { Reading } from "./readings.js";
import { chance, type Format, wholePercent } from "./words.js";

const LEAST_CHANCE_DRAWN = 0.1;
/** Losses beyond this many times the greatest EVPI would flatten those that matter. */
const LOSS_HEADROOM = 4;
const SHADE = "#c9ced6";

interface Lines {
  xs: readonly number[];
  /** The strategies that are drawn, by position. */
  drawn: readonly number[];
  valueAt: (position: number, step: number) => number;
  /** Where on its line a strategy's number goes. */
  badgeStep: (position: number) => number;
  heading: (step: number) => string;
  format: Format;
  options: Plot.PlotOptions;
  under: Plot.Markish[];
}

function linesChart(decision: ShownDecision, lines: Lines): Node {
  const { xs, drawn, valueAt, format } = lines;
  const told = (position: number, step: number): string =>
    `${decision.strategies[position]}: ${format(valueAt(position, step))}`;
  const readings = xs.map((at, step): Reading => {
    const text = [lines.heading(step), ...drawn.map((position) => told(position, step))].join("\n");
    return { axis: "x", at, text };
  });
  const pointsOf = (position: number): { x: number; y: number; text: string }[] =>
    xs.map((x, step) => ({ x, y: valueAt(position, step), text: `${lines.heading(step)}\n${told(position, step)}` }));
  const badges = drawn.map((position): Badge => ({ position, ...pointsOf(position)[lines.badgeStep(position)] }));
  const top = (lines.options.y?.domain as number[] | undefined)?.[1] ?? Infinity;
  const stroke = (position: number): Plot.LineOptions => ({
    stroke: colourOf(position),
    strokeDasharray: dashOf(position),
    strokeWidth: 2,
    clip: true,
  });
  const within = <Point extends { y: number }>(points: Point[]): Point[] => points.filter(({ y }) => y <= top);
  const chart = plot(readings, {
    ...lines.options,
    marks: [
      ...lines.under,
      Plot.ruleY([0]),
      ...drawn.map((position) => Plot.line(pointsOf(position), { x: "x", y: "y", ...stroke(position) })),
      ...badgeMarks(within(badges)),
      Plot.tip(within(drawn.flatMap(pointsOf)), Plot.pointer({ x: "x", y: "y", title: "text" })),
    ],
  });
  return withBadgeKey(decision, badges, chart);
}

/** The middle one of the steps at which a score is highest. */
function peakOf(scores: readonly number[]): number {
  const most = Math.max(...scores);
  const steps = [...scores.keys()].filter((step) => scores[step] === most);
  return steps[steps.length >> 1];
}

function byThreshold(decision: ShownDecision): { x: Plot.ScaleOptions; xs: number[]; marks: Plot.Markish[] } {
  const xs = decision.curves.map(({ threshold }) => threshold);
  const given = xs.filter((one) => one === decision.threshold);
  return {
    xs,
    x: { ...valueAxis(unitOf("Threshold: what a DALY averted is worth", decision)), grid: false },
    marks: [
      Plot.ruleX(given, { strokeDasharray: "6 4" }),
      Plot.text(given, { x: (one) => one, text: () => "Threshold", frameAnchor: "top", dy: -14 }),
    ],
  };
}

function headingOf({ strategies, currency }: ShownDecision, { threshold, best }: Standing): string {
  return `At ${moneyIn(currency)(threshold)}, choose ${best.map((at) => strategies[at]).join(" or ")}`;
}

export function acceptabilityFigure(decision: ShownDecision): Child {
  const { strategies, curves } = decision;
  const matters = (at: number): boolean =>
    curves.some(({ best, chanceBest }) => best.includes(at) || chanceBest[at] >= LEAST_CHANCE_DRAWN);
  const drawn = [...strategies.keys()].filter((at) => strategies.length <= MOST_DRAWN || matters(at));
  const left = strategies.length - drawn.length;
  const caption = `The share of draws in which each strategy has the highest net benefit. The grey band follows the one that is best on average, which need not be the likeliest.${left > 0 ? ` Left out: ${left} that never reach${left === 1 ? "es" : ""} ${wholePercent(LEAST_CHANCE_DRAWN)}.` : ""}`;
  const rows = curves.flatMap(({ threshold, chanceBest, best }) =>
    strategies.map((strategy, at) => ({
      threshold,
      strategy,
      "chance of being best": chanceBest[at],
      "best on average": best.includes(at) ? "yes" : "no",
    })),
  );
  return figure("Acceptability curves", caption, rows, () => {
    const { x, xs, marks } = byThreshold(decision);
    const frontier = drawn.map((at) =>
      Plot.line(
        curves.map(({ threshold, best, chanceBest }) => [threshold, best.includes(at) ? chanceBest[at] : NaN]),
        { stroke: SHADE, strokeWidth: 10, strokeLinecap: "butt" },
      ),
    );
    return linesChart(decision, {
      xs,
      drawn,
      valueAt: (at, step) => curves[step].chanceBest[at],
      badgeStep: (at) => peakOf(curves.map(({ chanceBest }) => chanceBest[at])),
      heading: (step) => headingOf(decision, curves[step]),
      format: chance,
      options: { x, y: { ...valueAxis("Best", wholePercent), domain: [0, 1.02], ticks: 5 } },
      under: [...frontier, ...marks],
    });
  });
}

export function lossFigure(decision: ShownDecision): Child {
  const { strategies, curves } = decision;
  const money = moneyIn(decision.currency);
  const worst = Math.max(...curves.map(({ expectedLoss }) => Math.max(...expectedLoss)));
  const top = Math.min(worst, LOSS_HEADROOM * Math.max(...curves.map(({ evpi }) => evpi)) || worst) || 1;
  const isNear = (at: number): boolean =>
    curves.some(({ best, expectedLoss }) =>
      strategies.length <= MOST_DRAWN ? expectedLoss[at] <= top : best.includes(at),
    );
  const drawn = [...strategies.keys()].filter(isNear);
  const caption = `What is lost on average by choosing a strategy, against always choosing the draw's best. The least loss, in grey, is EVPI.${drawn.length < strategies.length ? " The table has the strategies that are not drawn, none of which is ever the best on average." : ""}`;
  const rows = curves.flatMap(({ threshold, expectedLoss, evpi }) =>
    strategies.map((strategy, at) => ({ threshold, strategy, "expected loss": expectedLoss[at], EVPI: evpi })),
  );
  return figure("Expected loss and EVPI", caption, rows, () => {
    const { x, xs, marks } = byThreshold(decision);
    return linesChart(decision, {
      xs,
      drawn,
      valueAt: (at, step) => curves[step].expectedLoss[at],
      badgeStep: (at) => peakOf(curves.map(({ expectedLoss, evpi }) => evpi - expectedLoss[at])),
      heading: (step) => `${headingOf(decision, curves[step])}. EVPI is ${money(curves[step].evpi)}`,
      format: money,
      options: { x, y: { ...valueAxis(unitOf("Loss", decision)), domain: [0, top], ticks: 5 } },
      under: [Plot.areaY(curves, { x: "threshold", y: "evpi", fill: SHADE }), ...marks],
    });
  });
}

export function budgetFigure(decision: ShownDecision): Child {
  const { strategies, budget, icers } = decision;
  const yearsOf = strategies.map((name) => budget.filter(({ strategy }) => strategy === name));
  if (strategies.length < 2 || yearsOf[0].length < 2) return undefined;
  const others = [...strategies.keys()].slice(1);
  const efficient = others.filter((at) => icers.some((one) => one.strategy === strategies[at] && one.status === "ND"));
  const chart = (drawn: readonly number[]): Child => budgetChart(decision, yearsOf, drawn);
  if (strategies.length <= MOST_DRAWN) return chart(others);
  const views = [efficient.length > 0 ? efficient : others, ...others.map((at) => [at])];
  const names = [
    efficient.length > 0 ? "The frontier" : "All strategies",
    ...others.map((at) => `${at + 1} ${strategies[at]}`),
  ];
  return choosing("Budget of", names, 0, (index) => chart(views[index]));
}

function budgetChart(decision: ShownDecision, yearsOf: readonly BudgetYear[][], drawn: readonly number[]): Child {
  const { strategies, budget } = decision;
  const xs = yearsOf[0].map(({ year }) => year);
  const hasBands = drawn.length <= 3 && decision.draws > 1;
  const caption = `Each year's cost less that of ${strategies[0]}, not discounted.${hasBands ? " A band holds nine draws in ten." : ""}${drawn.length < strategies.length - 1 ? " The table has every strategy." : ""}`;
  const rows = budget.map(({ strategy, year, cost, extraCost: { mean, ...ends } }) => ({
    strategy,
    year,
    cost,
    "extra cost": mean,
    ...ends,
  }));
  return figure("Budget impact", caption, roundedRows(rows), () => {
    const bandOf = (at: number): Plot.Markish =>
      Plot.areaY(
        yearsOf[at].map(({ year, extraCost }) => ({ year, ...extraCost })),
        { x: "year", y1: "p05", y2: "p95", fill: colourOf(at), fillOpacity: 0.12 },
      );
    return linesChart(decision, {
      xs,
      drawn,
      valueAt: (at, step) => yearsOf[at][step].extraCost.mean,
      // Spread along the years, since the lines may end together.
      badgeStep: (at) => Math.round((xs.length - 1) * (1 - drawn.indexOf(at) / (2 * drawn.length))),
      heading: (step) => String(xs[step]),
      format: moneyIn(decision.currency),
      options: {
        x: yearAxis(xs.length - 1),
        y: { ...valueAxis(unitOf("Extra cost", decision)), ticks: 6, nice: true },
      },
      under: hasBands ? drawn.map(bandOf) : [],
    });
  });
}
