// The cost-effectiveness plane: every strategy against the first, with the frontier and the threshold.
import * as Plot from "@observablehq/plot";
import type { Status } from "../../value/terms.js";
import { about, exactly, moneyIn } from "../../value/words.js";
import type { Row, ShownDecision } from "../payload.js";
import { chartWidth, plot, valueAxis } from "./charts.js";
import { type Badge, badgeMarks, colourOf, MOST_DRAWN, roundedRows, unitOf, withBadgeKey } from "./decision-marks.js";
import { standingOf } from "./decision-tables.js";
import { type Child, choosing, figure } from "./dom.js";
import type { Reading } from "./readings.js";

/** Marks that are nearer than this share of the plane's height and width cover each other. */
const CROWDED = { x: 0.025, y: 0.05 };

interface Mean extends Badge {
  strategy: string;
  status: Status;
  text: string;
}

export function planeFigures(decision: ShownDecision): Child[] {
  const { strategies, choice, draws } = decision;
  const means = meansOf(decision);
  const others = [...strategies.keys()].slice(1);
  const views = [
    { name: "All strategies", clouds: others },
    { name: "None", clouds: [] },
    ...(others.length > 1 ? others.map((at) => ({ name: `${at + 1} ${strategies[at]}`, clouds: [at] })) : []),
  ];
  const initial = strategies.length <= MOST_DRAWN ? 0 : 1 + Math.max(0, strategies.indexOf(choice[0]));
  const names = views.map(({ name }) => name);
  return [
    draws === 1
      ? wholePlane(decision, means, [])
      : choosing("Draws of", names, initial, (index) => wholePlane(decision, means, views[index].clouds)),
    closeUp(decision, means),
  ];
}

function meansOf({ strategies, icers, averted, currency }: ShownDecision): Mean[] {
  const money = moneyIn(currency);
  return icers.map((one) => {
    const { strategy, status, icer } = one;
    const position = strategies.indexOf(strategy);
    const gain = position > 0 ? averted[position - 1] : undefined;
    const [x, y] = [gain?.dalys.averted.mean ?? 0, gain?.extraCost.mean ?? 0];
    const standing = standingOf(one) + (icer === null ? "" : `, with an ICER of ${money(icer)}`);
    const figures = gain ? `${about(x)} DALYs averted, for ${money(y)}` : "what the others are set against";
    return {
      strategy,
      status,
      position,
      x,
      y,
      isHollow: status !== "ND",
      text: `${strategy}: ${figures}\n${standing}`,
    };
  });
}

function wholePlane(decision: ShownDecision, means: readonly Mean[], clouded: readonly number[]): Child {
  const { strategies, threshold, clouds, draws, currency } = decision;
  const shown = clouds[0].extraCost.length;
  const whose = clouded.length === 1 ? ` of ${strategies[clouded[0]]}` : "";
  const caption = [
    `Numbers mark the means, against ${strategies[0]}. The solid line is the frontier, and hollow marks are off it.`,
    clouded.length > 0 && `Dots are ${shown < draws ? `${shown} of the ${exactly(draws)}` : "the"} draws${whose}.`,
    threshold !== null &&
      `The dashed line is ${moneyIn(currency)(threshold, exactly)} for a DALY averted: the mark furthest below it is the one to choose.`,
  ];
  return figure("The cost-effectiveness plane", caption.filter(Boolean).join(" "), rowsOf(means), () =>
    plane(decision, means, means, clouded),
  );
}

/** One large programme can squeeze many small ones into a corner. */
function closeUp(decision: ShownDecision, means: readonly Mean[]): Child {
  const sizeOf = (some: readonly Mean[], axis: "x" | "y"): number =>
    Math.max(...some.map((one) => one[axis])) - Math.min(...some.map((one) => one[axis]));
  const [width, height] = [sizeOf(means, "x"), sizeOf(means, "y")];
  const covers = (one: Mean, other: Mean): boolean =>
    one !== other && Math.abs(one.x - other.x) <= CROWDED.x * width && Math.abs(one.y - other.y) <= CROWDED.y * height;
  const crowd = means.filter((one) => means.some((other) => covers(one, other)));
  const [across, up] = [sizeOf(crowd, "x"), sizeOf(crowd, "y")];
  if (crowd.length < 3 || across + up === 0 || (2 * across > width && 2 * up > height)) return undefined;
  return figure("The crowded part of the plane", "The marks that cover each other above.", rowsOf(crowd), () =>
    plane(decision, means, crowd, []),
  );
}

function rowsOf(means: readonly Mean[]): Row[] {
  return roundedRows(
    means.map(({ strategy, status, x, y }) => ({ strategy, status, "DALYs averted": x, "extra cost": y })),
  );
}

function padded(values: readonly number[]): [number, number] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = (high - low) / 16 || 1;
  return [low - margin, high + margin];
}

function plane(
  decision: ShownDecision,
  all: readonly Mean[],
  shown: readonly Mean[],
  clouded: readonly number[],
): Node {
  const { threshold, clouds, draws } = decision;
  const dots = clouded.flatMap((at) =>
    clouds[at].extraCost.map((y, draw) => ({ x: clouds[at].dalysAverted[draw], y, fill: colourOf(at) })),
  );
  const points = [...shown, ...dots];
  const [across, up] = [padded(points.map(({ x }) => x)), padded(points.map(({ y }) => y))];
  const readings = shown.toSorted((a, b) => a.x - b.x).map(({ x, text }): Reading => ({ axis: "x", at: x, text }));
  const line = threshold === null ? [] : across.map((x) => [x, threshold * x]);
  const frontier = all.filter(({ isHollow }) => !isHollow);
  const axis = { stroke: "#7b8594", clip: true };
  const chart = plot(readings, {
    height: chartWidth() < 500 ? 320 : 420,
    x: { ...valueAxis("DALYs averted"), domain: across },
    y: { ...valueAxis(unitOf("Extra cost", decision)), domain: up, ticks: 7 },
    marks: [
      Plot.ruleX([0], axis),
      Plot.ruleY([0], axis),
      Plot.dot(dots, { x: "x", y: "y", fill: "fill", r: 2.2, fillOpacity: draws > 50 ? 0.25 : 0.55 }),
      Plot.line(line, { strokeDasharray: "6 4", strokeWidth: 1.5, clip: true }),
      Plot.line(frontier, { x: "x", y: "y", strokeWidth: 2, clip: true }),
      ...badgeMarks(shown.toReversed()),
      Plot.tip(shown, Plot.pointer({ x: "x", y: "y", title: "text" })),
    ],
  });
  return withBadgeKey(decision, shown, chart);
}
