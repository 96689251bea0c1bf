// The first question: how many are needed?
import type { Curve } from "../payload.js";
import { scenarioComparisons } from "./comparisons.js";
import { type Child, choosing, element, note, section, tableFigure } from "./dom.js";
import { causeOfStep } from "./drivers.js";
import { isInDoubt } from "./fit.js";
import { courseOf } from "./headline.js";
import { groupName, isOfPlaces, pointName, roleName, titleOf } from "./names.js";
import { omittedCase, omittedSeries } from "./omissions.js";
import { rangeOverPlaces, rankedPlaces } from "./places.js";
import { fanFigure, groupStack } from "./series-charts.js";
import { understatement } from "./trust.js";
import { type Estimate, inYear, isTotal, parts, siblings, spanOf, type View, yearly } from "./view.js";
import { counted, type Format, formatOf, listed, measureTitle, number, percent, roughly, toTenths } from "./words.js";

const FEW_TRIALS = 30;
const MOST_SCENARIOS_TOLD = 4;
/** The width of a normal distribution's middle 90 %, in standard deviations. */
const BAND_WIDTH = 3.29;

/** `brief` sums up the sections that follow. */
export function answer(view: View, brief: Child): Child {
  const { data, chosen } = view;
  const { focus, headline } = data;
  // Only the main result is kept for the scenarios of a run that has very many.
  const [curve] = [
    ...yearly(chosen, focus.measure, focus.group),
    ...(isTotal(view) ? [] : yearly(chosen, headline.measure, headline.group)),
  ];
  const about = curve ?? focus;
  const title =
    about.measure === headline.measure && about.group === headline.group ? headline.title : titleOf(view, about);
  const isOfStaff = !data.own && (about.measure === "Staff" || about.measure === "HeadCount");
  const question = (...children: Child[]): Child =>
    section("answer", isOfStaff ? "How many are needed?" : "What is the forecast?", ...children);
  const [value, low, high] = chosen.outcome ?? [];
  const span = curve && spanOf(view, curve);
  const quoted = span?.quoted ?? (chosen.outcome && { year: focus.year, value, low, high });
  if (!quoted)
    return question(
      element(
        "p",
        { class: "answer" },
        rangeOverPlaces(view, title) ?? "This case is not in the report. summary.csv has it.",
      ),
      ...rankedPlaces(view),
      brief,
    );

  const format = formatOf(about.measure);
  const where = isOfPlaces(data) ? ` in ${placeWords(view)}` : "";
  const role = about.group === "all" ? "" : ` (${groupName(view, about)})`;
  const people = inYear(yearly(chosen, "Population", "all")[0], quoted.year);
  const sentence =
    isOfStaff && about.measure === "Staff"
      ? `About ${format(quoted.value)} full-time staff${role} are needed${where} in ${quoted.year}${people ? `, for ${roughly(people.value)} people` : ""}.`
      : `${title}: about ${format(quoted.value)}${where} in ${quoted.year}.`;
  const course =
    span &&
    // Other trials may stand behind each year's mean, so its course is not the course of anything.
    !data.own?.isPartial &&
    courseOf(span.whole, {
      format,
      subject: isOfStaff ? "The need" : "It",
      isShare: format === percent,
      causeOf: (before, after) => (isOfStaff ? causeOfStep(view, about.group, before, after) : undefined),
      noise: view.workbook && data.flowCount === 0 ? 0 : noiseOf(span.whole, data.trials) * (data.own ? 2 : 1),
    });
  const which = [
    data.scenarios.length > 1 && `Scenario ${chosen.scenario}`,
    data.pointCount > 1 && !isOfPlaces(data) && `Point ${pointName(view, chosen.point)}`,
  ].filter(Boolean);
  const understated = understatement(view, about.measure);
  return question(
    which.length > 0 && note(which.join(" · ")),
    element("p", { class: "answer" }, sentence),
    !!course && element("p", { class: "course" }, course),
    element("p", {}, spreadOf(view, quoted, format), curve && otherCases(view, curve, quoted.year)),
    understated !== "" && note(understated),
    ...rankedPlaces(view),
    brief,
    curve && fanFigure(view, curve, title, chosen.scenario),
    omittedCase(view),
    ...(data.own ? [] : roles(view)),
    ...scenarioComparisons(view),
  );
}

function placeWords(view: View): string {
  const { chosen, data } = view;
  if (chosen.point !== "all") return pointName(view, chosen.point);
  return data.pointCount === 2 ? "the two places" : `all ${counted(data.pointCount, "place")}`;
}

/** Two standard errors. An epidemic's luck is new each year, whereas a workbook's trials each follow a smooth course. */
function noiseOf(series: readonly Estimate[], trials: number): number {
  const widths = series.map(({ low, high }) => high - low).toSorted((a, b) => a - b);
  return (2 * widths[widths.length >> 1]) / BAND_WIDTH / Math.sqrt(trials);
}

function spreadOf(
  { data: { trials, parameterSets, isRandom, own, fit } }: View,
  estimate: Estimate,
  format: Format,
): string {
  const [low, high] = [estimate.low, estimate.high].map(format);
  const across = parameterSets && !fit ? `, across ${counted(parameterSets.rows, "row")} of parameters,` : "";
  if (!isRandom && !parameterSets) return "Randomness was off, so this says nothing of how far the result could vary.";
  if (trials === 1) return "This is a single trial, so it says nothing of how far the result could vary.";
  if (own?.isPartial)
    return `In ${estimate.year}, the trials that have a value gave roughly ${low} to ${high}. They may be few: n in summary.csv counts them.`;
  if (low === high)
    return `The ${counted(trials, "trial")}${across} hardly differ.${isInDoubt(fit) ? " The fit is in doubt, so do not take that for certainty." : ""}`;
  const advice = isInDoubt(fit) ? "Do not plan on it while the fit is in doubt." : "Plan on that range.";
  const carried = fit ? " That carries the uncertainty of the fitted parameters." : "";
  return trials < FEW_TRIALS
    ? `In ${estimate.year}, the ${trials} trials${across} gave roughly ${low} to ${high}.${carried} So few understate the range${parameterSets ? "" : ": run more before relying on it"}.${isInDoubt(fit) ? ` ${advice}` : ""}`
    : `In ${estimate.year}, nine in ten of the ${counted(trials, "trial")}${across} gave between ${low} and ${high}.${carried} ${advice}`;
}

/** So that the first scenario or point is not taken for the whole run. */
function otherCases(view: View, { measure, group }: Curve, year: number): string {
  const { data, chosen } = view;
  const format = formatOf(measure);
  const range = (values: readonly number[]): string =>
    `from ${format(Math.min(...values))} to ${format(Math.max(...values))}`;
  const scenarios = siblings(view).flatMap((one) => {
    const value = inYear(yearly(one, measure, group)[0], year)?.value;
    return value === undefined ? [] : { name: one.scenario, value };
  });
  const others = scenarios.filter(({ name }) => name !== chosen.scenario);
  const means = data.cases.flatMap(({ scenario, outcome }) =>
    outcome && scenario === chosen.scenario ? outcome[0] : [],
  );
  return [
    others.length > MOST_SCENARIOS_TOLD
      ? ` Over ${scenarios.length} scenarios, the mean runs ${range(scenarios.map(({ value }) => value))}.`
      : others.length > 0 &&
        ` The mean is ${listed(others.map(({ name, value }) => `${format(value)} under ${name}`))}.`,
    means.length > 1 &&
      !isOfPlaces(data) &&
      measure === data.focus.measure &&
      ` Over ${counted(means.length, "point")} of the study, the mean for ${data.focus.year} runs ${range(means)}.`,
  ]
    .filter(Boolean)
    .join("");
}

function roles(view: View): Child[] {
  const [total] = yearly(view.chosen, "Staff", "all");
  const curves = parts(view.chosen, "Staff");
  if (!total || curves.length === 0) return [];
  const { whole, quoted } = spanOf(view, total);
  const years = [...new Set([whole[0].year, quoted.year, whole.at(-1)!.year])].toSorted((a, b) => a - b);
  const need = (curve: Curve): Estimate => inYear(curve, quoted.year)!;
  const rows = [...curves.toSorted((a, b) => need(b).value - need(a).value), total].map((curve) => {
    const peak = spanOf(view, curve).whole.reduce((most, one) => (one.value > most.value ? one : most));
    return {
      Role: roleName(view, curve.group),
      ...Object.fromEntries(years.map((year) => [`In ${year}`, toTenths(inYear(curve, year)!.value)])),
      ...(quoted.low !== quoted.high && {
        [`Range in ${quoted.year}`]:
          need(curve).high > 0 ? `${number(toTenths(need(curve).low))} to ${number(toTenths(need(curve).high))}` : "–",
      }),
      "At its highest": `${number(toTenths(peak.value))} in ${peak.year}`,
    };
  });
  return [
    tableFigure("Full-time staff needed in each role", "", rows),
    groupStack(view, "Staff by role", "Staff", "Full-time staff"),
  ];
}

export function everyMeasure(view: View): Child {
  const { chosen } = view;
  const measures = [...new Set(chosen.curves.filter(({ isMonthly }) => !isMonthly).map(({ measure }) => measure))];
  return section(
    "every-measure",
    "Every measure",
    omittedSeries(view),
    choosing(
      "Measure",
      measures.map(measureTitle),
      measures.indexOf(view.workbook ? "Population" : "Incidence"),
      (index) => {
        const curves = yearly(chosen, measures[index]);
        const groups = curves.map((curve) => groupName(view, curve));
        const whole = curves.findIndex(({ group }) => group === "all");
        return choosing("Group", groups, whole, (position) => fanFigure(view, curves[position]));
      },
    ),
  );
}
