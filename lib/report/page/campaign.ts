import { lineFigure, lineOf } from "./charts.js";
import { type Child, choosing, section } from "./dom.js";
import { flowOfEvents } from "./flow.js";
import { omittedSeries } from "./omissions.js";
import { type View, yearly } from "./view.js";
import { formatOf, percent } from "./words.js";

const CASCADE = "Of people with HIV, those diagnosed; of those, the ones on ART; and of those, the ones suppressed.";

export function campaign(view: View): Child {
  const { data, chosen } = view;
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
    data.flowCount > 0 && omittedSeries(view),
    lines("HIV prevalence at ages 15 to 49, by sex", "Prevalence"),
    lines("The care cascade", "Cascade", CASCADE),
    choosing("Event", eventNames, firstRaised, (index) =>
      lineFigure(`Events: ${eventNames[index]}`, [lineOf(events[index])], { unit: "Events a year" }),
    ),
    choosing("Tracked intervention", trackedNames, 0, (index) => {
      const targets = yearly(chosen, "TrackedTarget", trackedNames[index]).map((curve) => lineOf(curve, "Target"));
      const both = [lineOf(tracked[index], "Reached"), ...targets];
      return lineFigure(`Coverage against its target: ${trackedNames[index]}`, both, {
        caption: "Where the target is met, the two lines lie on each other.",
        format: percent,
      });
    }),
    lines("Coverage of the whole population", "Coverage", "The share of living people who hold each intervention."),
    yearly(chosen, "Cost").some(({ mean }) => mean.some(Boolean)) &&
      lines("Cost", "Cost", "In the units of the campaign's own costs.", "Cost a year"),
    flowOfEvents(view),
  );
}
