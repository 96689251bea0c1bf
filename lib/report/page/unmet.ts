// Under rationing: what care goes without, how long people wait, and how full the staff's time is.
import type { Case, Curve, Row } from "../payload.js";
import { lineFigure, lineOf } from "./charts.js";
import { type Child, lead, note, section, tableFigure } from "./dom.js";
import { groupName } from "./names.js";
import { groupStack } from "./series-charts.js";
import { parts, siblings, type View, yearAt, yearly } from "./view.js";
import { chance, listed, number, percent, roughly, toTenths } from "./words.js";

const sumOf = (curve: Curve | undefined): number => curve?.mean.reduce((sum, value) => sum + value, 0) ?? 0;

/** Over all rationed years. */
function careIn(one: Case, task: string): { unmet: number; wanted: number; waitDays: number | undefined } {
  const [[unmet], [served], [waits]] = ["Unmet", "Served", "WaitDays"].map((measure) => yearly(one, measure, task));
  const waited = waits?.mean.reduce((sum, days, at) => sum + days * (served?.mean[at] ?? 0), 0);
  const waitDays = waits && sumOf(served) > 0 ? waited / sumOf(served) : undefined;
  return { unmet: sumOf(unmet), wanted: sumOf(unmet) + sumOf(served), waitDays };
}

export function unmetCare(view: View): Child {
  const { chosen } = view;
  const [served] = yearly(chosen, "Served", "all");
  if (!served) return undefined;
  const lines = (title: string, curves: readonly Curve[], options: Parameters<typeof lineFigure>[2]): Child =>
    curves.length > 0 &&
    lineFigure(
      title,
      curves.map((curve) => lineOf(curve, groupName(view, curve))),
      options,
    );
  const putOff = yearly(chosen, "OtherWorkDone").filter(({ mean }) => mean.some((share) => share < 0.995));
  return section(
    "unmet",
    "What care goes without?",
    lead(verdict(view, served)),
    note(
      "The staff needed, elsewhere on this page, are for all the care that is wanted, whether or not it takes place.",
    ),
    tableFigure(
      "Care that is wanted, over all rationed years",
      "Each figure is from the means of the trials.",
      rowsOf(view),
    ),
    parts(chosen, "Unmet").length > 0 && groupStack(view, "Contacts that never take place", "Unmet", "Contacts a year"),
    lines("The wait of those who are served", parts(chosen, "WaitDays"), { unit: "Days" }),
    lines("The share of each role's time that is used", yearly(chosen, "TimeUsed"), {
      format: percent,
      caption: "With overhead and all other work. Time to spare in one month is no help in another.",
    }),
    lines("The share of the workbook's other work that is done", putOff, {
      format: percent,
      caption: "What is not done does harm that is not counted here.",
    }),
  );
}

function verdict(view: View, served: Curve): string {
  const [first, last] = [0, served.mean.length - 1].map((period) => yearAt(served, period));
  const when = first === last ? `In ${first}` : `From ${first} to ${last}`;
  const { unmet, wanted, waitDays = 0 } = careIn(view.chosen, "all");
  if (unmet === 0) return `${when} nobody is turned away.`;
  const [worst] = parts(view.chosen, "Unmet").toSorted((a, b) => sumOf(b) - sumOf(a));
  const full = yearly(view.chosen, "TimeUsed").filter((curve) => sumOf(curve) / curve.mean.length > 0.9);
  return [
    `${when} about ${roughly(unmet)} contacts never take place, or ${chance(unmet / wanted)} of those wanted.`,
    worst && `The most are for: ${groupName(view, worst)}.`,
    waitDays >= 1 && `Those who are served wait ${number(waitDays, 2)} days on average.`,
    full.length > 0 && `Over 90% of their time is used for: ${listed(full.map((curve) => groupName(view, curve)))}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function rowsOf(view: View): Row[] {
  return siblings(view).flatMap((one) =>
    yearly(one, "Served").map((curve) => {
      const { unmet, wanted, waitDays } = careIn(one, curve.group);
      return {
        Scenario: one.scenario,
        Task: groupName(view, curve),
        Wanted: Math.round(wanted),
        Unmet: Math.round(unmet),
        "Share unmet": wanted > 0 ? chance(unmet / wanted) : null,
        "Days waited": waitDays === undefined ? null : toTenths(waitDays),
      };
    }),
  );
}
