// A strategy has one number, colour and dash in every chart, so that fifteen can be told apart, and in black and white.
import * as Plot from "@observablehq/plot";
import { rounded, type Row, type ShownDecision } from "../payload.js";
import { COLOURS, DASHES } from "./charts.js";
import { element } from "./dom.js";

/** Beyond this, a chart draws only the strategies that bear on the choice. */
export const MOST_DRAWN = 7;

// The first strategy is black. The pale colours are darkened, so that a white number can be read on them.
const INKS = [COLOURS[6], COLOURS[0], "#c25400", "#00805d", "#a8497e", "#946600", "#5b4bb0"];

export const colourOf = (position: number): string => INKS[position % INKS.length];
export const dashOf = (position: number): string => DASHES[position % DASHES.length];

export function unitOf(label: string, { currency }: ShownDecision): string {
  return currency ? `${label} (${currency})` : label;
}

/** As every download has them. */
export function roundedRows(rows: readonly Row[]): Row[] {
  return rows.map((row) =>
    Object.fromEntries(
      Object.entries(row).map(([key, cell]) => [key, typeof cell === "number" ? rounded(cell) : cell]),
    ),
  );
}

export interface Badge {
  position: number;
  x: number;
  y: number;
  isHollow?: boolean;
}

export function badgeMarks(badges: readonly Badge[]): Plot.Markish[] {
  return badges.flatMap(({ position, x, y, isHollow }) => {
    const colour = colourOf(position);
    return [
      Plot.dot([[x, y]], { r: 9, fill: isHollow ? "#fff" : colour, stroke: isHollow ? colour : "#fff" }),
      Plot.text([[x, y]], {
        text: () => String(position + 1),
        fill: isHollow ? colour : "#fff",
        fontWeight: 600,
        fontSize: position < 9 ? 12 : 10,
      }),
    ];
  });
}

export function withBadgeKey({ strategies }: ShownDecision, badges: readonly Badge[], chart: Node): Node {
  const keys = badges
    .toSorted((a, b) => a.position - b.position)
    .map(({ position, isHollow }) => {
      const look = { class: isHollow ? "badge hollow" : "badge", style: `--ink:${colourOf(position)}` };
      return element("li", {}, element("b", look, String(position + 1)), strategies[position]);
    });
  return element("div", {}, element("ul", { class: "key" }, ...keys), chart);
}
