// What a tooltip gives to a pointer, for the keyboard.
import type * as Plot from "@observablehq/plot";
import { element, svgElement } from "./dom.js";

/** What a chart says at one value of one of its axes. */
export interface Reading {
  axis: "x" | "y";
  at: number | string;
  text: string;
}

/** A slider, because screen readers pass it the arrow keys and announce each new value. */
export function withReadings(chart: Element & Plot.Plot, readings: readonly Reading[]): HTMLElement {
  const last = readings.length - 1;
  const cursor = svgElement("line", { class: "cursor" });
  const shown = element("p", { class: "reading" });
  const range = { "aria-valuemin": "0", "aria-valuemax": String(last) };
  const slider = element("div", { role: "slider", tabindex: "0", ...range }, chart, shown);
  chart.append(cursor);

  let current = 0;
  const moveTo = (index: number): void => {
    current = Math.max(0, Math.min(last, index));
    const { axis, at, text } = readings[current];
    const other = axis === "x" ? "y" : "x";
    const scale = chart.scale(axis)!;
    const position = scale.apply(at) + (scale.bandwidth ?? 0) / 2;
    const [from, to] = chart.scale(other)!.range!;
    const ends = { [`${axis}1`]: position, [`${axis}2`]: position, [`${other}1`]: from, [`${other}2`]: to };
    for (const [name, value] of Object.entries(ends)) cursor.setAttribute(name, String(value));
    shown.textContent = text;
    slider.setAttribute("aria-valuenow", String(current));
    slider.setAttribute("aria-valuetext", text.replaceAll("\n", ". "));
  };
  slider.addEventListener("keydown", (event) => {
    const [before, after] = [current - 1, current + 1];
    const moves = { ArrowLeft: before, ArrowUp: before, ArrowRight: after, ArrowDown: after, Home: 0, End: last };
    if (!Object.hasOwn(moves, event.key) || event.altKey || event.metaKey || event.ctrlKey) return;
    event.preventDefault();
    moveTo(moves[event.key as keyof typeof moves]);
    shown.scrollIntoView({ block: "nearest" });
  });
  moveTo(0);
  return slider;
}
