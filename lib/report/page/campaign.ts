import type { EventFlow } from "../payload.js";
import { lineFigure, lineOf } from "./charts.js";
import { type Child, choosing, element, figure, section } from "./dom.js";
import { type View, yearly } from "./view.js";
import { formatOf, percent } from "./words.js";

const CASCADE = "Of people with HIV, those diagnosed; of those, the ones on ART; and of those, the ones suppressed.";

export function campaign({ data, chosen }: View): Child {
  const lines = (title: string, measure: string, caption = "", unit?: string): Child =>
    lineFigure(
      title,
      yearly(chosen, measure).map((curve) => lineOf(curve)),
      { caption, unit, format: formatOf(measure) },
    );
  const events = yearly(chosen, "Events");
  const eventNames = events.map(({ group }) => group);
  const raised = new Set(data.flows.flatMap(({ raises }) => raises));
  const firstRaised = eventNames.findIndex((name) => raised.has(name));
  const tracked = yearly(chosen, "TrackedCoverage");
  const trackedNames = tracked.map(({ group }) => group);
  return section(
    "Campaign",
    lines("HIV prevalence at ages 15 to 49, by sex", "Prevalence"),
    lines("The care cascade", "Cascade", CASCADE),
    choosing("Event", eventNames, firstRaised, (index) =>
      lineFigure(`Events: ${eventNames[index]}`, [lineOf(events[index])], { unit: "Events a year" }),
    ),
    choosing("Tracked intervention", trackedNames, 0, (index) => {
      const targets = yearly(chosen, "TrackedTarget", trackedNames[index]).map((curve) => lineOf(curve, "Target"));
      const both = [lineOf(tracked[index], "Reached"), ...targets];
      return lineFigure(`Coverage against its target: ${trackedNames[index]}`, both, { format: percent });
    }),
    lines("Coverage of the whole population", "Coverage", "The share of living people who hold each intervention."),
    yearly(chosen, "Cost").some(({ mean }) => mean.some(Boolean)) &&
      lines("Cost", "Cost", "In the units of the campaign's own costs.", "Cost a year"),
    flowDiagram(data.flows),
  );
}

function flowDiagram(flows: readonly EventFlow[]): Child {
  if (flows.length === 0) return undefined;
  const signals = [...new Set(flows.flatMap(({ hears, raises }) => [...hears, ...raises]))].toSorted();
  return choosing("Follow a signal", ["All signals", ...signals], 0, (index) => {
    const signal = signals[index - 1];
    const shown = flows.filter(({ hears, raises }) => index === 0 || [...hears, ...raises].includes(signal));
    const rows = shown.map(({ name, startYear, hears, gives, raises }) => ({
      event: name,
      year: startYear,
      hears: hears.join("; "),
      gives: gives.join("; "),
      raises: raises.join("; "),
    }));
    const chips = (names: readonly string[], side: string): HTMLElement =>
      element(
        "div",
        { class: names.length > 0 ? side : "" },
        ...names.map((name) => element("span", { class: name === signal ? "signal followed" : "signal" }, name)),
      );
    const step = ({ name, startYear, hears, gives, raises }: EventFlow): HTMLElement =>
      element(
        "li",
        {},
        chips(hears, "hears"),
        element("div", { class: "step" }, element("b", {}, name), [`From ${startYear}`, ...gives].join(" · ")),
        chips(raises, "raises"),
      );
    const caption =
      "Each box is a campaign event of the first scenario. Signals before it set it off, and signals after it are " +
      "the ones it sends. A box with none before it runs by the calendar.";
    return figure("The flow of events", caption, rows, () =>
      element("ol", { class: "flow", tabindex: "0", "aria-label": "The flow of events" }, ...shown.map(step)),
    );
  });
}
