// The few kinds of chart that every section is made of.
import * as Plot from "@observablehq/plot";
import type { Curve, Row } from "../payload.js";
import { type Child, element, figure } from "./dom.js";
import { type Reading, withReadings } from "./readings.js";
import { yearAt } from "./view.js";
import { type Format, onTwoLines, plain } from "./words.js";

// Okabe and Ito's colours, less the yellow. Lines differ by their dashes too.
export const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222"];
export const DASHES = ["none", "7 3", "2 3", "10 3 2 3"];
const MOST_BARS = 15;
const MOST_LINES = 12;
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

export function chartWidth(): number {
  return Math.max(280, Math.min(860, document.documentElement.clientWidth - 32));
}

/** Draws now, and again when charts need another width. */
export function redrawOnResize(draw: () => void): void {
  let drawnWidth = chartWidth();
  draw();
  addEventListener("resize", () => {
    // A phone also resizes when its address bar hides, which must not close an open table.
    if (Math.abs(chartWidth() - drawnWidth) <= 24) return;
    drawnWidth = chartWidth();
    draw();
  });
}

function axisFormat(format: Format): Format {
  return format === plain ? (value) => compact.format(value) : format;
}

export function plot(readings: readonly Reading[], options: Plot.PlotOptions): Node {
  const width = chartWidth();
  const style = { fontSize: "12px", fontFamily: "inherit", overflow: "visible" };
  const margins = { marginTop: 28, marginLeft: 48, marginBottom: 38 };
  const chart = Plot.plot({ width, height: width < 500 ? 250 : 300, ...margins, style, ...options });
  return readings.length > 0 ? withReadings(chart, readings) : chart;
}

export function withKey(names: readonly string[], chart: Node, isDashed = false, colours = COLOURS): Node {
  const keys = names.map((name, index) => {
    const colour = colours[index % colours.length];
    const dashes =
      isDashed && index % DASHES.length > 0 ? dashedBackground(colour, DASHES[index % DASHES.length]) : colour;
    const swatch = element("i", { class: isDashed ? "line" : "", style: `background:${dashes}` });
    return element("li", {}, swatch, name);
  });
  return element("div", {}, names.length > 1 && element("ul", { class: "key" }, ...keys), chart);
}

function dashedBackground(colour: string, dashes: string): string {
  let at = 0;
  const stops = dashes.split(" ").map((length, index) => `${index % 2 ? "#fff" : colour} ${at}px ${(at += +length)}px`);
  return `repeating-linear-gradient(90deg,${stops.join()})`;
}

export interface Line {
  name: string;
  /** Each has `year` and `mean`, and may have the percentiles. */
  rows: Row[];
}

export function lineOf(curve: Curve, name: string): Line {
  const { p05, p25, p75, p95 } = curve;
  const rows = curve.mean.map((mean, at) => ({
    year: yearAt(curve, at),
    mean,
    p05: p05[at],
    p25: p25[at],
    p75: p75[at],
    p95: p95[at],
  }));
  return { name, rows };
}

interface LineOptions {
  caption?: string;
  format?: Format;
  unit?: string;
  /** Years outside these are shaded as understated. */
  wholeYears?: readonly [first: number, last: number];
  /** The columns of the line and of its band's two edges, and what the band is. */
  columns?: [value: string, low: string, high: string, band: string];
}

export function yearAxis(years: number): Plot.ScaleOptions {
  const tickFormat = (year: number): string => (Number.isInteger(year) ? String(year) : "");
  return { label: "Year", labelArrow: "none", tickFormat, ticks: Math.min(chartWidth() / 80, years) };
}

function understatedSpans(years: readonly number[], whole?: readonly [number, number]): number[][] {
  const [first, last] = [years[0], years.at(-1)!];
  const [from, to] = whole ?? [first, last];
  return [
    [first, Math.min(last, from - 0.5)],
    [Math.max(first, to + 0.5), last],
  ].filter(([start, end]) => start < end);
}

/** Lines by year, with their bands as long as those can be told apart. A single line is a fan. */
export function lineFigure(title: string, lines: readonly Line[], options: LineOptions = {}): Child {
  const {
    format = plain,
    unit = null,

    columns: [y, y1, y2, band] = ["mean", "p05", "p95", "9 trials in 10"],
  } = options;
  const rowsOf = (some: readonly Line[]): Row[] =>
    some.flatMap(({ name, rows }) => rows.map((row) => ({ series: name, ...row })));
  const peak = ({ rows }: Line): number => Math.max(...rows.map((row) => Math.abs(Number(row[y]))));
  const isCut = lines.length > MOST_LINES;
  const shown = isCut ? lines.toSorted((a, b) => peak(b) - peak(a)).slice(0, MOST_LINES) : lines;
  const drawn = rowsOf(shown);
  const years = [...new Set(drawn.map(({ year }) => Number(year)))].toSorted((a, b) => a - b);
  const understated = understatedSpans(years, options.wholeYears);
  const caption = [
    options.caption,
    isCut && `The ${MOST_LINES} largest of ${lines.length} are drawn.`,
    understated.length > 0 && "Grey years are understated.",
  ];
  const tip = (row: Row): string =>
    `${row.series}, ${row.year}: ${format(Number(row[y]))}` +
    (typeof row[y1] === "number" ? `\n${band}: ${format(row[y1])} to ${format(Number(row[y2]))}` : "");

  return figure(title, caption.filter(Boolean).join(" "), rowsOf(lines), () => {
    const marks = shown.flatMap(({ rows }, index) => {
      const colour = COLOURS[index % COLOURS.length];
      const area = (low: string, high: string, fillOpacity: number): Plot.Markish =>
        rows.length > 1
          ? Plot.areaY(rows, { x: "year", y1: low, y2: high, fill: colour, fillOpacity })
          : Plot.ruleX(rows, { x: "year", y1: low, y2: high, stroke: colour, strokeWidth: 16, opacity: fillOpacity });
      const strokeDasharray = DASHES[index % DASHES.length];
      return [
        shown.length <= 7 ? area(y1, y2, 0.15) : null,
        shown.length === 1 ? area("p25", "p75", 0.25) : null,
        Plot.line(rows, { x: "year", y, stroke: colour, strokeWidth: 2.2, strokeDasharray }),
        rows.length === 1 ? Plot.dot(rows, { x: "year", y, fill: colour }) : null,
      ];
    });

    const readings = years.map((at): Reading => {
      const tips = drawn.filter(({ year }) => year === at).map((row) => tip(row).replace(/\n(.*)$/, " ($1)"));
      return { axis: "x", at, text: tips.join("\n") };
    });
    const chart = plot(readings, {
      x: yearAxis(shown[0].rows.length),
      y: { label: unit, labelArrow: "none", grid: true, nice: true, tickFormat: axisFormat(format) },
      marks: [
        Plot.rectX(understated, { x1: "0", x2: "1", fill: "#e3e6eb" }),
        Plot.ruleY([0]),
        ...marks,
        Plot.tip(drawn, Plot.pointer({ x: "year", y, title: tip })),
      ],
    });
    return withKey(
      shown.map(({ name }) => name),
      chart,
      true,
    );
  });
}

/** Room for the names of horizontal bars, which are told apart by their position since two may be alike. */
export function barLayout(names: readonly string[]): Plot.PlotOptions {
  const length = Math.min(
    Math.floor(chartWidth() / (chartWidth() < 500 ? 15 : 20)),
    Math.max(...names.map((name) => name.length)),
  );
  return {
    height: (names.some((name) => name.length > length) ? 36 : 28) * names.length + 50,
    marginTop: 8,
    marginLeft: 7 * length + 14,
    y: {
      type: "band",
      domain: names.map((_, index) => index),
      label: null,
      tickSize: 0,
      padding: 0.25,
      tickFormat: (index: number) => onTwoLines(names[index], length),
    },
  };
}

export function valueAxis(label: string, format: Format = plain): Plot.ScaleOptions {
  return { label, labelArrow: "none", grid: true, ticks: chartWidth() / 110, tickFormat: axisFormat(format) };
}

export const byPosition = (_: unknown, index: number): number => index;

export function barReadings(texts: readonly string[]): Reading[] {
  return texts.map((text, at) => ({ axis: "y", at, text }));
}

export type Bar = { name: string; value: number; low: number | null; high: number | null };

/** Ranked bars, each with a line for its interval. */
export function barFigure(
  title: string,
  caption: string,
  unit: string,
  bars: readonly Bar[],
  format = plain,
  domain?: [number, number],
): Child {
  const ranked = bars.toSorted((a, b) => b.value - a.value);
  const largest = new Set(bars.toSorted((a, b) => Math.abs(b.value) - Math.abs(a.value)).slice(0, MOST_BARS));
  const shown = ranked.filter((bar) => largest.has(bar));
  const cut = ranked.length > MOST_BARS ? ` The ${MOST_BARS} largest are drawn, and the table has more.` : "";
  const tip = ({ name, value, low, high }: Bar): string =>
    `${name}: ${format(value)}${low === null || high === null ? "" : `\n${format(low)} to ${format(high)}`}`;
  return figure(title, caption + cut, ranked, () =>
    plot(barReadings(shown.map(tip)), {
      ...barLayout(shown.map(({ name }) => name)),
      x: { ...valueAxis(unit, format), domain, ticks: chartWidth() / 130 },
      marks: [
        Plot.barX(shown, { x: "value", y: byPosition, fill: COLOURS[5] }),
        Plot.ruleY(shown, { x1: "low", x2: "high", y: byPosition, strokeWidth: 1.5 }),
        Plot.ruleX([0]),
        Plot.tip(shown, Plot.pointerY({ x: "value", y: byPosition, title: tip })),
      ],
    }),
  );
}
