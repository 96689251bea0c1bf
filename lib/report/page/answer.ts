import { lineFigure, lineOf, yearAt } from "./charts.js";
import { type Child, choosing, element, note, section } from "./dom.js";
import { isDetailed, omittedSeries } from "./omissions.js";
import { type View, yearly } from "./view.js";
import { counted, formatOf, percent, pointName, titleOf } from "./words.js";

const FEW_TRIALS = 30;
const FAN = "The line is the mean. Half of the trials fall in the dark band, and nine in ten in the whole band.";

export function answer(view: View): Child {
  const { data, chosen } = view;
  const { focus, headline, trials, margin } = data;
  const [curve] = [...yearly(chosen, focus.measure, focus.group), ...yearly(chosen, headline.measure, headline.group)];
  const about = curve ?? focus;
  const title = about.measure === headline.measure && about.group === headline.group ? headline.title : titleOf(about);
  const format = formatOf(about.measure);
  const at = curve?.mean.findLastIndex((_, period) => period === 0 || yearAt(curve, period) <= focus.year);
  const outcome = curve ? [curve.mean[at], curve.p05[at], curve.p95[at]] : chosen.outcome;
  if (!outcome) return section("The answer", note("This case is not in the report. summary.csv has it."));

  const [mean, low, high] = outcome.map(format);
  const year = curve ? yearAt(curve, at) : focus.year;
  const start = curve && at > 0 ? `, against ${format(curve.mean[0])} in ${curve.firstYear}` : "";
  const sentence =
    about.measure === "Staff" && about.group === "all"
      ? `About ${mean} full-time staff are needed in ${year}${start}.`
      : `${title}: about ${mean} in ${year}${start}.`;
  const spread =
    trials === 1
      ? "This is a single trial, so it says nothing of how far the result could vary."
      : low === high
        ? `The ${counted(trials, "trial")} hardly differ.`
        : trials < FEW_TRIALS
          ? `The ${trials} trials gave roughly ${low} to ${high}. So few understate the range: run more before relying on it.`
          : `Of ${counted(trials, "trial")}, nine in ten gave between ${low} and ${high}. Plan on that range: ` +
            "it shows chance and the uncertainty that the input states, but not mistakes in the input.";
  const where = [
    data.scenarios.length > 1 && `Scenario ${chosen.scenario}`,
    data.pointCount > 1 && `${data.sweepKind === "catchments" ? "Place" : "Point"} ${pointName(data, chosen.point)}`,
  ].filter(Boolean);
  return section(
    "The answer",
    element("p", { class: "answer" }, sentence),
    where.length > 0 && note(where.join(" · ")),
    element("p", {}, spread),
    data.assumptions.length > 0 &&
      element("p", {}, element("a", { href: "#warnings" }, "Read what this run assumed"), " before quoting it."),
    curve && lineFigure(title, [lineOf(curve, chosen.scenario)], { caption: FAN, format }),
    !!margin && note(`The mean itself is known to within ${percent(margin)} of its value, with 95% confidence.`),
    !isDetailed(view) && omittedSeries(view),
  );
}

export function everyMeasure(view: View): Child {
  const { chosen } = view;
  const curves = chosen.curves.filter(({ isMonthly }) => !isMonthly);
  const measures = [...new Set(curves.map(({ measure }) => measure))];
  const names = measures.map((measure) => titleOf({ measure, group: "all" }));
  return section(
    "Every measure",
    omittedSeries(view),
    choosing("Measure", names, measures.indexOf("Population"), (index) => {
      const ofMeasure = yearly(chosen, measures[index]);
      const groups = ofMeasure.map(({ group }) => group);
      return choosing("Group", groups, groups.indexOf("all"), (position) => {
        const curve = ofMeasure[position];
        return lineFigure(titleOf(curve), [lineOf(curve)], { caption: FAN, format: formatOf(curve.measure) });
      });
    }),
  );
}
