import * as Plot from "@observablehq/plot";
import { DETAILED_CASES, type Row } from "../payload.js";
import {
  barFigure,
  barLayout,
  barReadings,
  byPosition,
  COLOURS,
  lineFigure,
  lineOf,
  plot,
  valueAxis,
  withKey,
} from "./charts.js";
import { type Child, choosing, figure, section } from "./dom.js";
import { firstCases, omission, omittedRows } from "./omissions.js";
import type { Reading } from "./readings.js";
import { type View, yearly } from "./view.js";
import { formatOf, number, percent, pointName, shortened, titleOf } from "./words.js";

export function comparisons(view: View): Child {
  const { data, chosen } = view;
  const { focus, scenarios } = data;
  const format = formatOf(focus.measure);
  const overlaid = data.cases
    .filter(({ point }) => point === chosen.point)
    .flatMap((one) => yearly(one, focus.measure, focus.group).map((curve) => lineOf(curve, one.scenario)));
  const isByScenario = scenarios.length > 1;
  const differences = data.differences
    .filter(({ other }) => !isByScenario || other.point === chosen.point)
    .map(({ other, years }) => ({
      name: isByScenario ? other.scenario : `Point ${pointName(data, other.point)}`,
      rows: years,
    }));
  const subject = differences.length === 1 ? `: ${differences[0].name}` : "";
  const totals = data.totals
    .filter(({ scenario }) => scenario === chosen.scenario)
    .map(({ year, mean, p05, p25, p75, p95 }) => ({ year, mean, p05, p25, p75, p95 }));
  const caseCount = data.pointCount * scenarios.length;
  return section(
    "Comparisons",
    ...omittedRows(view, "points", "totals", "tornado", "sobol"),
    data.cases.length < caseCount &&
      omission(`Only ${firstCases(view, data.cases.length)} are drawn. summary.csv has all ${number(caseCount)}.`),
    isByScenario &&
      overlaid.length < scenarios.length &&
      omission(`This page has yearly figures here for ${overlaid.length} of ${scenarios.length} scenarios.`),
    overlaid.length > 1 &&
      lineFigure(`${titleOf(focus)}, by scenario`, overlaid, { caption: "Bands hold nine trials in ten.", format }),
    lineFigure(`Difference from ${isByScenario ? scenarios[0] : "point 0"}${subject}`, differences, {
      caption:
        "Each trial is set against the same trial of the other, so shared luck cancels out. Bands are 95% " +
        "confidence intervals of the mean difference: one that is clear of zero is unlikely to be chance." +
        (isByScenario ? "" : ` Point ${pointName(data, 0)}.`),
      format,
      unit: titleOf(focus),
      columns: ["difference", "low", "high", "95% confidence"],
    }),
    (isByScenario || data.differences.length > 0) &&
      caseCount > DETAILED_CASES &&
      omission(`Differences are given for ${firstCases(view, DETAILED_CASES)}. "carecast compare" gives any other.`),
    lineFigure(`${titleOf(focus)}, in all places together`, [{ name: "All places", rows: totals }], { format }),
    data.sweepKind === "catchments" ? places(view) : data.sweepKind !== "tornado" && responses(view),
    tornado(view),
    ...sobol(view),
  );
}

function outcomes({ data, chosen }: View): { point: number; mean: number; p05: number; p95: number }[] {
  return data.cases.flatMap(({ point, scenario, outcome }) =>
    outcome && scenario === chosen.scenario ? { point, mean: outcome[0], p05: outcome[1], p95: outcome[2] } : [],
  );
}

function places(view: View): Child {
  const { focus } = view.data;
  return barFigure(
    `${titleOf(focus)} by place, ${focus.year}`,
    "Bars are means, and lines span nine trials in ten.",
    titleOf(focus),
    outcomes(view).map(({ point, mean, p05, p95 }) => ({
      name: pointName(view.data, point),
      value: mean,
      low: p05,
      high: p95,
    })),
    formatOf(focus.measure),
  );
}

function responses(view: View): Child {
  const { points, focus, sweepKind } = view.data;
  const format = formatOf(focus.measure);
  const axes = Object.keys(points[0] ?? {}).filter((column) => column !== "point");
  return choosing("Swept input", axes, 0, (index) => {
    const axis = axes[index];
    const rows = outcomes(view).map((outcome): Row => ({ ...points[outcome.point], ...outcome }));
    const isNumeric = rows.every((row) => typeof row[axis] === "number");
    const x = (row: Row): number | string => (isNumeric ? Number(row[axis]) : String(row[axis]));
    const others = (row: Row): string => JSON.stringify(axes.map((other) => other !== axis && row[other]));
    const isJoined = isNumeric && (sweepKind === "grid" || axes.length === 1);
    const title = (row: Row): string =>
      `Point ${pointName(view.data, Number(row.point)).replaceAll(", ", "\n")}\nMean: ${format(Number(row.mean))}`;
    const isSparse = rows.length <= 100;
    const caption = [
      "Each dot is the mean at one point, and the chosen point is ringed.",
      isSparse && "Upright lines span nine trials in ten.",
      isJoined && axes.length > 1 && "Joined dots share the values of the other inputs.",
    ];
    const ringed = rows.filter(({ point }) => point === view.chosen.point);
    const readings = (isNumeric ? rows.toSorted((a, b) => Number(x(a)) - Number(x(b))) : rows).map((row): Reading => ({
      axis: "x",
      at: x(row),
      text: title(row),
    }));
    return figure(`${titleOf(focus)} in ${focus.year}, by ${axis}`, caption.filter(Boolean).join(" "), rows, () =>
      plot(readings, {
        x: { label: shortened(axis, 44), labelArrow: "none", inset: 16, ticks: isNumeric ? 6 : undefined },
        y: { ...valueAxis(titleOf(focus), format), ticks: 5, nice: true },
        marks: [
          isSparse ? Plot.ruleX(rows, { x, y1: "p05", y2: "p95", stroke: COLOURS[5], strokeWidth: 2 }) : null,
          isJoined ? Plot.line(rows, { x, y: "mean", z: others, sort: x, stroke: COLOURS[0] }) : null,
          Plot.dot(rows, { x, y: "mean", fill: COLOURS[0], r: isSparse ? 4 : 2, fillOpacity: isSparse ? 1 : 0.55 }),
          Plot.dot(ringed, { x, y: "mean", stroke: COLOURS[1], strokeWidth: 3, r: 8 }),
          Plot.tip(rows, Plot.pointer({ x, y: "mean", title, lineWidth: 30 })),
        ],
      }),
    );
  });
}

function tornado({ data, chosen }: View): Child {
  const rows = data.tornado.filter(({ scenario }) => scenario === chosen.scenario);
  const format = formatOf(data.focus.measure);
  const title = (row: Row): string =>
    `${row.input}\nAt ${row.input_low}: ${format(Number(row.at_low))}\nAt ${row.input_high}: ${format(Number(row.at_high))}`;
  const caption = "Each input is moved to the two ends of its range while the others stay as they are.";
  return figure("Which inputs matter most", caption, rows, () =>
    withKey(
      ["Input at its low end", "Input at its high end"],
      plot(barReadings(rows.map(title)), {
        ...barLayout(rows.map(({ input }) => String(input))),
        x: { ...valueAxis(`${titleOf(data.focus)}, ${data.focus.year}`, format), nice: true },
        marks: [
          // Half a row each, since both ends can fall on the same side.
          Plot.barX(rows, { x1: "base", x2: "at_low", y: byPosition, fill: COLOURS[0], insetBottom: 10 }),
          Plot.barX(rows, { x1: "base", x2: "at_high", y: byPosition, fill: COLOURS[1], insetTop: 10 }),
          Plot.ruleX([rows[0].base]),
          Plot.tip(rows, Plot.pointerY({ x: "base", y: byPosition, title })),
        ],
      }),
    ),
  );
}

function sobol({ data, chosen }: View): Child[] {
  const rows = data.sobol.filter(({ scenario, total }) => scenario === chosen.scenario && total !== null);
  // One scale for both charts, so that they can be compared. An estimate may stray below 0 or above 1.
  const shares = rows.flatMap((row) =>
    ["first_order", "total"].flatMap((column) => ["", "_low", "_high"].map((end) => Number(row[column + end]))),
  );
  const indices = (title: string, column: string, meaning: string): Child =>
    barFigure(
      title,
      `${titleOf(data.focus)} in ${data.focus.year} varies across the ${number(data.pointCount)} points. This is the share that ${meaning}. Lines are 95% intervals.`,
      "Share of variance",
      rows.map((row) => ({
        name: String(row.input),
        value: Number(row[column]),
        low: row[`${column}_low`] as number | null,
        high: row[`${column}_high`] as number | null,
      })),
      percent,
      [Math.min(0, ...shares), Math.max(1, ...shares)],
    );
  return [
    indices("Sobol indices: first order", "first_order", "each input explains alone"),
    indices("Sobol indices: total", "total", "each input has a part in, alone or with others"),
  ];
}
