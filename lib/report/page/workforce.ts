import * as Plot from "@observablehq/plot";
import { type Curve, type Demography, DETAILED_CASES, type Row } from "../payload.js";
import { barFigure, chartWidth, COLOURS, lineFigure, lineOf, plot, valueAxis, withKey } from "./charts.js";
import { type Child, choosing, figure, section, table } from "./dom.js";
import { omission, omittedRows, omittedSeries } from "./omissions.js";
import type { Reading } from "./readings.js";
import { type View, yearly } from "./view.js";
import { counted, number, percent, pointName } from "./words.js";

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const RATE_TITLES = new Map([
  ["femaleFertility", "Fertility"],
  ["maleFertility", "Male fertility"],
  ["femaleMortality", "Female mortality"],
  ["maleMortality", "Male mortality"],
]);

export function workforce(view: View): Child {
  const { data, chosen } = view;
  const [total] = yearly(chosen, "TotalHours");
  if (!total) return data.demography.length > 0 && section("Workforce", omittedSeries(view));
  const years = total.mean.map((_, period) => String(total.firstYear + period));
  const lines = (title: string, measure: string, unit: string): Child => {
    const groups = yearly(chosen, measure).filter(({ group }) => group !== "all");
    return lineFigure(
      title,
      groups.map((curve) => lineOf(curve)),
      { unit },
    );
  };
  const inYear = (period: number): Child => {
    const bars = (title: string, measure: string, remark = "", perHour = 1): Child =>
      barFigure(
        `${title}, ${years[period]}`,
        `${remark}Bars are means, and lines span nine trials in ten.`,
        "Hours a year",
        yearly(chosen, measure).map(({ group, mean, p05, p95 }) => ({
          name: group,
          value: mean[period] / perHour,
          low: p05[period] / perHour,
          high: p95[period] / perHour,
        })),
      );
    const monthly = chosen.curves.find(({ measure, isMonthly }) => isMonthly && measure === "ClinicalHours");
    const parts = [
      bars("Hours by service", "ServiceHours"),
      bars("The largest tasks", "AnnualTimes", "This is the whole need, before coverage. ", 60),
      monthly && seasons(monthly, period),
    ];
    const fragment = document.createDocumentFragment();
    fragment.append(...parts.map((part) => part || ""));
    return fragment;
  };
  return section(
    "Workforce",
    omittedSeries(view),
    lines("Staff by role", "Staff", "Full-time staff"),
    lines("Hours by role, with overhead", "RoleHours", "Hours a year"),
    lines("Hours by clinical category", "CategoryHours", "Hours a year"),
    choosing("Year of work", years, years.indexOf(String(data.focus.year)), inYear),
  );
}

function seasons({ firstYear, mean, p05, p95 }: Curve, period: number): Child {
  const rows = MONTHS.map((month, index) => {
    const at = 12 * period + index;
    return { month, mean: mean[at], p05: p05[at], p95: p95[at] };
  });
  const title = (row: (typeof rows)[number]): string =>
    `${row.month}: ${number(row.mean)}\n9 trials in 10: ${number(row.p05)} to ${number(row.p95)}`;
  const readings = rows.map((row): Reading => ({ axis: "x", at: row.month, text: title(row) }));
  return figure(`The seasonal pattern, ${firstYear + period}`, "Clinical hours in each month.", rows, () =>
    plot(readings, {
      x: { domain: MONTHS, label: null, tickFormat: (month: string) => (chartWidth() < 500 ? month[0] : month) },
      y: { ...valueAxis("Hours a month"), ticks: 5, nice: true },
      marks: [
        Plot.barY(rows, { x: "month", y: "mean", fill: COLOURS[5] }),
        Plot.ruleX(rows, { x: "month", y1: "p05", y2: "p95", strokeWidth: 1.5 }),
        Plot.ruleY([0]),
        Plot.tip(rows, Plot.pointerX({ x: "month", y: "mean", title })),
      ],
    }),
  );
}

export function population({ data, chosen }: View): Child {
  const found = data.demography.find(({ scenario }) => scenario === chosen.scenario);
  if (data.demography.length === 0) return undefined;
  if (!found) {
    const kept = counted(data.demography.length, "scenario");
    return section("Population", omission(`To keep the page small, only the first ${kept} have these charts.`));
  }
  const place = data.sweepKind === "catchments" ? "place" : "point";
  const { pyramids, rates, rateTrials } = found;
  const kinds = [...new Set(rates.map(({ measure }) => measure))];
  const titles = kinds.map((kind) => RATE_TITLES.get(kind) ?? kind);
  const years = pyramids.map(({ year }) => String(year));
  return section(
    "Population",
    data.pointCount > 1 &&
      omission(`Whichever ${place} is chosen, this section shows the first (${pointName(data, 0)}).`),
    choosing("Year of the pyramid", years, years.indexOf(String(data.focus.year)), (index) => pyramid(pyramids[index])),
    choosing("Rate", titles, 0, (index) =>
      lineFigure(
        `${titles[index]} by age`,
        rates.filter(({ measure }) => measure === kinds[index]).map((curve) => lineOf(curve)),
        {
          caption: rateTrials === 1 ? "From one trial." : `Means and ranges of the first ${rateTrials} trials.`,
          unit: "Per person a year",
        },
      ),
    ),
  );
}

function pyramid({ year, female, male }: Demography["pyramids"][number]): Child {
  const rows = female.map((count, group) => ({
    ages: group < female.length - 1 ? `${5 * group}–${5 * group + 4}` : `${5 * group}+`,
    female: count,
    male: male[group],
  }));
  const most = Math.max(...female, ...male);
  const title = (row: (typeof rows)[number]): string =>
    `Ages ${row.ages}\nFemale: ${number(row.female)}\nMale: ${number(row.male)}`;
  const readings = rows.toReversed().map((row): Reading => ({ axis: "y", at: row.ages, text: title(row) }));
  return figure(`People by age and sex, ${year}`, "From the first trial. Females are on the left.", rows, () =>
    withKey(
      ["Female", "Male"],
      plot(readings, {
        height: 360,
        x: { ...valueAxis("People", (value) => number(Math.abs(value))), domain: [-most, most] },
        y: { domain: rows.map(({ ages }) => ages).toReversed(), label: null, tickSize: 0 },
        marks: [
          Plot.barX(rows, { x: (row) => -row.female, y: "ages", fill: COLOURS[0] }),
          Plot.barX(rows, { x: "male", y: "ages", fill: COLOURS[1] }),
          Plot.tip(rows, Plot.pointerY({ x: 0, y: "ages", title })),
        ],
      }),
    ),
  );
}

export function staffingGap(view: View): Child {
  const { data, chosen } = view;
  const gapAt = (point: number | string, suffix: string): Child[] => {
    const rows = data.staffing.filter(
      (row) => row.point === point && row.scenario === chosen.scenario && row.current !== null,
    );
    const lines = [...new Set(rows.map(({ role }) => String(role)))].map((name) => ({
      name,
      rows: rows
        .filter(({ role }) => role === name)
        .map(({ year, current, gap, needed_p05, needed_p95 }) => ({
          year,
          gap,
          low: Number(current) - Number(needed_p95),
          high: Number(current) - Number(needed_p05),
        })),
    }));
    const hasSalaries = rows.some(({ cost_needed }) => cost_needed !== null);
    const inYear = rows.filter(({ year }) => year === data.focus.year).map((row) => gapRow(row, hasSalaries));
    const pooled = lines.some(({ name }) => name === "all")
      ? " The line for all assumes that anyone could do any task."
      : "";
    return [
      lineFigure(`Today's staff minus the staff needed${suffix}`, lines, {
        caption: `Below zero is a shortage.${pooled}`,
        unit: "Full-time staff",
        columns: ["gap", "low", "high", "9 trials in 10"],
      }),
      inYear.length > 0 && table(`The staffing gap${suffix}`, inYear),
    ];
  };
  return section(
    "Staffing gap",
    ...omittedRows(view, "staffing"),
    data.staffing.some(({ current }) => current !== null) &&
      chosen.point >= DETAILED_CASES &&
      omission(`This page has the gap of the first ${DETAILED_CASES} only. analysis/staffing.csv has this one's.`),
    ...gapAt(chosen.point, ""),
    ...gapAt("all", ", in all places"),
  );
}

function gapRow(row: Row, hasSalaries: boolean): Row {
  return {
    Role: row.role,
    Today: row.current,
    [`Needed in ${row.year}`]: Number(Number(row.needed).toFixed(1)),
    "Chance of a shortage": percent(Number(row.chance_of_shortfall)),
    "Enough in 90% of trials": row.enough_in_90,
    ...(hasSalaries && { "Salaries needed": row.cost_needed }),
  };
}
