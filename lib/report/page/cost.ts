// The fourth question: what would it cost?
import type { Curve } from "../payload.js";
import { type Child, element, lead, note, section, wanting } from "./dom.js";
import { roleName } from "./names.js";
import { omission, omittedCase } from "./omissions.js";
import { fanFigure, groupBars, groupStack } from "./series-charts.js";
import { chosenRows, inYear, parts, spanOf, type View, yearly } from "./view.js";
import { listed, roughly } from "./words.js";

export function cost(view: View): Child {
  const { chosen, workbook } = view;
  const [salaries] = yearly(chosen, "StaffCost", "all");
  const [campaign] = yearly(chosen, "Cost", "all").filter(({ mean }) => mean.some(Boolean));
  const isPartial = !salaries && parts(chosen, "StaffCost").length > 0;
  const remedy = workbook
    ? "To see this, give each role's yearly pay under `salaries` in a study file."
    : "To see this, give the campaign's interventions a `Cost_To_Consumer`.";
  return section(
    "cost",
    "What would it cost?",
    ...(salaries ? staffCost(view, salaries) : []),
    isPartial && wanting(`For a total, give \`salaries\` for ${listed(unpaid(view))} too.`),
    isPartial && groupStack(view, "Salaries of the roles that have one", "StaffCost", "Cost a year"),
    ...(campaign ? campaignCost(view, campaign, !salaries && !isPartial) : []),
    !salaries &&
      !isPartial &&
      (!campaign || workbook) &&
      (omittedCase(view) ?? (!view.data.decisions && wanting(remedy))),
  );
}

/** The names of the roles that have work and no salary. */
function unpaid(view: View): string[] {
  const paid = new Set(yearly(view.chosen, "StaffCost").map(({ group }) => group));
  return parts(view.chosen, "Staff").flatMap(({ group }) => (paid.has(group) ? [] : roleName(view, group)));
}

function overTheYears(view: View, curve: Curve): string {
  const { whole } = spanOf(view, curve);
  const [first, last] = [whole[0].year, whole.at(-1)!.year];
  if (first === last || whole.length !== last - first + 1) return "";
  return `From ${first} to ${last} it adds up to about ${roughly(whole.reduce((sum, { value }) => sum + value, 0))}. `;
}

/** The payroll can be above the need while a role is short, since a surplus does not cover that. */
function shortageCost(view: View, year: number): string {
  const meanOf = (measure: string, role: unknown): number =>
    inYear(yearly(view.chosen, measure, String(role))[0], year)?.value ?? NaN;
  const total = chosenRows(view, "staffing")
    .filter((row) => row.year === year && row.role !== "all" && row.shortage)
    .reduce(
      (sum, { role, shortage }) => sum + (Number(shortage) * meanOf("StaffCost", role)) / meanOf("Staff", role),
      0,
    );
  return total > 0 ? ` Filling that year's shortages would add about ${roughly(total)} to their pay.` : "";
}

function staffCost(view: View, total: Curve): Child[] {
  const { year, value, low, high } = spanOf(view, total).quoted;
  const inPost = chosenRows(view, "staffing").find((row) => row.role === "all" && row.year === year)?.cost_current;
  const against = typeof inPost === "number" ? `, against ${roughly(inPost)} for those in post` : "";
  const isByRole = parts(view.chosen, "StaffCost").length > 0;
  const leftOut = unpaid(view);
  return [
    lead(
      `Salaries for the staff needed come to about ${roughly(value)} in ${year}${against}.${against && shortageCost(view, year)}`,
    ),
    element(
      "p",
      {},
      roughly(low) !== roughly(high) && `Nine trials in ten gave between ${roughly(low)} and ${roughly(high)}. `,
      overTheYears(view, total),
    ),
    note("Costs are in the currency of the salaries given, with no inflation or discounting, and leave out training."),
    isByRole && leftOut.length > 0 && omission(`These have no salary, and are not counted: ${listed(leftOut)}.`),
    isByRole ? groupStack(view, "Salaries by role", "StaffCost", "Cost a year") : fanFigure(view, total),
    groupBars(view, "ServiceCost", year, { title: "Salaries by service", unit: "Cost a year" }),
  ];
}

function campaignCost(view: View, curve: Curve, isFirst: boolean): Child[] {
  const { year, value } = spanOf(view, curve).quoted;
  const sentence = `The campaign costs about ${roughly(value)} in ${year}.`;
  const scale = "That is for the simulated people alone, in the units of the campaign's own costs.";
  return [
    isFirst && lead(sentence),
    element("p", {}, !isFirst && `${sentence} `, overTheYears(view, curve), scale),
    fanFigure(view, curve, "Cost of the campaign"),
  ];
}
