// The second question: where and when are we short, and how many must be hired or trained?
import { RATIONED_NEED } from "../../models/rationed-need.js";
import type { Row } from "../payload.js";
import { lineFigure } from "./charts.js";
import { type Child, choosing, element, lead, section, tableFigure, wanting } from "./dom.js";
import { pointName, roleName } from "./names.js";
import { omission } from "./omissions.js";
import { placeLink, placesWithin, rolesWithoutStaff } from "./places.js";
import { chosenRows, isTotal, type View, wholeYears } from "./view.js";
import { chance, counted, listed, number, toTenths, withoutEmptyColumns, yearCell } from "./words.js";

const MOST_YEARS_TOLD = 3;

export function shortage(view: View): Child {
  const { data } = view;
  const question = (...children: Child[]): Child => section("shortage", "Where and when are we short?", ...children);
  if (!view.workbook)
    return question(wanting("To see this, link the campaign to a workbook in a study file, and give `staff`."));
  if (!data.staffing.some(({ current }) => current !== null))
    return question(
      wanting("To see this, give the staff in post under `staff` in a study file, or in a list of places."),
    );

  // A total has a shortage and a plan even if some place's staff, and so its own, are unknown.
  const yearsOf = chosenRows(view, "staffing").filter(
    ({ current, shortage: lack }) => (current ?? lack ?? null) !== null,
  );
  const summaries = chosenRows(view, "shortages");
  const missing = "To keep the page small, this one's yearly staff are left out. analysis/staffing.csv has them.";
  const isLeftOut = chosenRows(view, "staffing").length === 0;
  if (summaries.length === 0)
    return question(isLeftOut ? omission(missing) : wanting("No staff were given for this one."));
  const idle = (role: unknown): boolean =>
    yearsOf.length > 0 && !yearsOf.some((row) => row.role === role && (row.needed || row.current));
  const byRole = summaries.filter(({ role }) => role !== "all" && !idle(role));
  const whole = summaries.find(({ role }) => role === "all");
  const roles = byRole.length > 0 ? byRole : summaries;
  const unknown = rolesWithoutStaff(view);
  const partial = byRole.filter(({ role }) => yearsOf.some((row) => row.role === role && row.current === null));
  return question(
    lead(verdict(view, roles, whole)),
    element("p", {}, hiringSentence(roles, yearsOf) + endingSentence(view, byRole, yearsOf)),
    view.chosen.curves.some(({ measure }) => measure === "Unmet") && omission(RATIONED_NEED),
    partial.length > 0 &&
      omission(
        `Some places gave no staff for these, and are left out of their shortages and hires: ${namesOf(view, partial)}.`,
      ),
    byRole.length === 0 &&
      omission("The staff were given as one number, so this assumes that anyone could do any task."),
    unknown.length > 0 &&
      omission(`These have no staff to set against them, so their need is not counted here: ${listed(unknown)}.`),
    roleTable(view, byRole.length > 1 && whole ? [...roles, whole] : roles, yearsOf),
    isTotal(view) && placeTable(view),
    isLeftOut ? omission(missing) : needAndSupply(view, roles, yearsOf),
    ...plans(view, roles, yearsOf),
  );
}

const worstFirst = (a: Row, b: Row): number => Number(b.worst_shortage) - Number(a.worst_shortage);

function namesOf(view: View, roles: readonly Row[]): string {
  return listed(roles.map(({ role }) => roleName(view, String(role))));
}

/** Such as "2024 (Nurse) and 2028 (Midwife)". */
function beginnings(view: View, roles: readonly Row[], column: string): string {
  const years = [...new Set(roles.flatMap((row) => (row[column] === null ? [] : Number(row[column]))))].toSorted(
    (a, b) => a - b,
  );
  const told = years.slice(0, MOST_YEARS_TOLD).map((year) => {
    const some = roles.filter((row) => row[column] === year);
    return `${year} (${some.length > 2 ? counted(some.length, "role") : namesOf(view, some)})`;
  });
  const rest = roles.filter((row) => years.indexOf(Number(row[column])) >= MOST_YEARS_TOLD).length;
  return listed(rest > 0 ? [...told, `later in ${counted(rest, "other role")}`] : told);
}

function verdict(view: View, roles: readonly Row[], whole: Row | undefined): string {
  const short = beginnings(view, roles, "first_year_short");
  if (short === "") {
    const atRisk = beginnings(view, roles, "first_year_at_risk");
    return atRisk === ""
      ? `In every year, ${roles[0].role === "all" ? "there are" : "each role counted has"} enough staff in at least nine trials in ten.`
      : `No shortage is likely, but its chance passes one in ten in ${atRisk}.`;
  }
  const [worst] = whole ? [whole] : roles.toSorted(worstFirst);
  const places = new Set(shortPlaces(view).map(({ point }) => point));
  const isComplete = !view.data.cutTables.some(({ name }) => name === "shortages" || name === "places");
  const count = placesWithin(view).length;
  const where =
    isTotal(view) && isComplete && places.size > 0
      ? `${places.size === count ? "Every place is" : `${places.size} of ${counted(count, "place")} ${places.size === 1 ? "is" : "are"}`} short at some time. `
      : "";
  const of = whole ? "" : ` (${roleName(view, String(worst.role))})`;
  return `${where}Staff first fall short in ${short}. The worst year is ${worst.worst_year}, with about ${number(toTenths(Number(worst.worst_shortage)))} too few${of}.`;
}

function sumOf(rows: readonly Row[], column: string): number {
  return rows.reduce((sum, row) => sum + Number(row[column]), 0);
}

function hiringSentence(roles: readonly Row[], yearsOf: readonly Row[]): string {
  const total = sumOf(roles, "to_hire");
  if (total === 0) return "Nobody need be hired beyond the staff and intake given.";
  const hires = yearsOf.filter((row) => row.to_hire && roles.some(({ role }) => role === row.role));
  const years = hires.map(({ year }) => Number(year));
  const [first, last] = [Math.min(...years), Math.max(...years)];
  const atOnce = sumOf(
    hires.filter(({ year }) => year === first),
    "to_hire",
  );
  const when =
    hires.length === 0
      ? ""
      : first === last
        ? ` in ${first}`
        : ` by ${last}, starting with ${number(atOnce)} in ${first}`;
  return `To have enough in nine trials in ten, hire ${number(total)} more${when}.`;
}

/** A workbook may hand one role's work over to another, and the plan moves nobody. */
function endingSentence(view: View, roles: readonly Row[], yearsOf: readonly Row[]): string {
  const ending = roles.filter(
    ({ role, to_hire }) => to_hire && yearsOf.findLast((row) => row.role === role)?.needed === 0,
  );
  if (ending.length === 0) return "";
  return ` That includes ${number(sumOf(ending, "to_hire"))} in roles whose work later ends: ${namesOf(view, ending)}. The plan does not move them to other roles.`;
}

function summaryCells(row: Row): Row {
  const isEverShort = row.first_year_at_risk !== null;
  return {
    "First year short": yearCell(row.first_year_short),
    "First year at risk": yearCell(row.first_year_at_risk),
    "Worst year": yearCell(isEverShort ? row.worst_year : null),
    "Short by, at worst": toTenths(Number(row.worst_shortage)),
    "To hire in all": row.to_hire,
  };
}

function roleTable(view: View, roles: readonly Row[], yearsOf: readonly Row[]): Child {
  const { year } = view.data.focus;
  // A pooled chance lets a surplus cover a shortage, unlike the rest of the table.
  const isPooled = ({ role }: Row): boolean => isTotal(view) || (role === "all" && roles.length > 1);
  const rows = roles.map((summary) => {
    const now = yearsOf.find((row) => row.role === summary.role && row.year === year);
    return {
      Role: roleName(view, String(summary.role)),
      ...summaryCells(summary),
      [`Needed in ${year}`]: now ? toTenths(Number(now.needed)) : null,
      [`In post in ${year}`]: now && now.current !== null ? toTenths(Number(now.current)) : null,
      [`Short by in ${year}`]: now && isTotal(view) ? toTenths(Number(now.shortage)) : null,
      [`Chance of a shortage in ${year}`]: now && !isPooled(now) ? chance(Number(now.chance_of_shortfall)) : null,
    };
  });
  const caption =
    "Short means too few in over half of the trials, and at risk in over a tenth. " +
    `A surplus in one role${isTotal(view) ? " or place" : ""} does not make up for a shortage in another.`;
  return tableFigure("Shortages by role", caption, withoutEmptyColumns(rows));
}

/** Each role that is short in a place of the chosen total. */
function shortPlaces(view: View): Row[] {
  const members = new Set(placesWithin(view).map(({ point }) => point));
  const rows = view.data.shortages.filter(
    ({ point, scenario }) => scenario === view.chosen.scenario && members.has(point),
  );
  const withRoles = new Set(rows.filter(({ role }) => role !== "all").map(({ point }) => point));
  return rows.filter((row) => row.first_year_short !== null && (row.role !== "all" || !withRoles.has(row.point)));
}

function placeTable(view: View): Child {
  const short = shortPlaces(view).toSorted(worstFirst);
  const isCut = view.data.cutTables.some(({ name }) => name === "shortages");
  return tableFigure(
    "Shortages by place and role",
    `The largest come first.${isCut ? " Places low in the ranking did not fit in this page: analysis/shortages.csv has all." : ""}`,
    short.map((row) => ({
      Place: pointName(view, row.point!),
      Role: roleName(view, String(row.role)),
      ...summaryCells(row),
    })),
    { Place: (name, index) => placeLink(view, short[index].point!, name) },
  );
}

function needAndSupply(view: View, roles: readonly Row[], yearsOf: readonly Row[]): Child {
  const names = roles.map(({ role }) => roleName(view, String(role)));
  return choosing("Role", names, roles.indexOf(roles.toSorted(worstFirst)[0]), (index) => {
    const rows = yearsOf.filter(({ role }) => role === roles[index].role);
    const line = (name: string, column: string): { name: string; rows: Row[] } => ({
      name,
      rows: rows
        .filter((row) => row[column] !== null)
        .map((row) => ({
          year: row.year,
          mean: row[column],
          p05: row[`${column}_p05`],
          p95: row[`${column}_p95`],
        })),
    });
    const pooled = isTotal(view) ? " Places are added together here, so one can be short while the total is not." : "";
    return lineFigure(
      `Staff needed and in post: ${names[index]}`,
      [line("Needed", "needed"), line("In post", "current")].filter((one) => one.rows.length > 0),
      {
        caption: `Bands hold nine trials in ten.${pooled}`,
        unit: "Full-time staff",
        wholeYears: wholeYears(view, "Staff"),
      },
    );
  });
}

/** A row for each year in which something must be done, and a column for each role that needs it. */
function plans(view: View, roles: readonly Row[], yearsOf: readonly Row[]): Child[] {
  const rowsOf = (role: unknown): Row[] => yearsOf.filter((row) => row.role === role);
  const plan = (title: string, caption: string, columns: { name: string; rows: Row[]; key: string }[]): Child => {
    const used = columns.filter(({ rows, key }) => sumOf(rows, key) > 0);
    const years = new Set(
      used.flatMap(({ rows, key }) => rows.filter((row) => row[key]).map(({ year }) => Number(year))),
    );
    const line = (label: string, keeps: (row: Row) => boolean): Row =>
      Object.fromEntries([
        ["Year", label],
        ...used.map(({ name, rows, key }) => [name, sumOf(rows.filter(keeps), key)]),
      ]);
    const lines = [...years].toSorted((a, b) => a - b).map((year) => line(String(year), (row) => row.year === year));
    return tableFigure(title, caption, lines.length > 1 ? [...lines, line("In all", () => true)] : lines);
  };
  const columnsOf = (some: readonly Row[], key: string, prefix: string): Parameters<typeof plan>[2] =>
    some.map(({ role }) => ({ name: `${prefix}: ${roleName(view, String(role))}`, rows: rowsOf(role), key }));
  const trained = roles.filter(({ role }) => rowsOf(role).some(({ to_train }) => to_train));
  return [
    plan(
      "How many to hire in each year",
      "Beyond the staff and intake given, to have enough in nine trials in ten. Years with nobody to hire are left out.",
      columnsOf(roles, "to_hire", "Hire"),
    ),
    plan(
      "Or, how many to train",
      "In place of the hiring above, for these roles: extra students to admit, and staff to hire until they graduate.",
      trained.flatMap((role) => [
        ...columnsOf([role], "to_train", "Admit"),
        ...columnsOf([role], "to_hire_if_training", "Hire"),
      ]),
    ),
  ];
}
