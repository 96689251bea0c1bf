// Where and when staff are short, and how many to hire, on a terminal.
import { ALL_PLACES } from "../analysis/areas.js";
import type { RunResult } from "../api/run.js";
import type { CsvValue } from "../input/csv-line.js";
import { groupBy } from "../models/group-by.js";
import { ALL } from "../models/layout.js";
import { RATIONED_NEED } from "../models/rationed-need.js";
import { ANALYSIS } from "../run/format/record.js";
import type { StoredRow } from "../run/format/stored-table.js";
import { analysisRows, type Columns, section, shown } from "./analysis-tables.js";
import { counted } from "./terminal.js";

const MOST_PLACES = 10;
const MOST_PLANS = 12;
const MOST_YEARS = 6;
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

const people = (cell: CsvValue): string => (cell === undefined ? "" : shown(Number(Number(cell).toFixed(1)) || 0));
const keyOf = ({ scenario, role }: StoredRow): string => JSON.stringify([scenario, role]);

const isOfPlaces = ({ record }: RunResult): boolean =>
  record.outputs.some(({ path }) => path === `${ANALYSIS}totals.csv`);

/** `what` names the result that the places are listed with. */
export async function placeLines(result: RunResult, what: string): Promise<string[]> {
  const { points, focus } = result.record;
  const columns = (kind: string): Columns => ({
    [kind]: (row) => row.name,
    Population: (row) => shown(row.population),
    [focus!.measure === "Staff" ? "Needed" : focus!.measure]: (row) => shown(row.mean),
    Staff: (row) => people(row.current),
    Shortage: (row) => people(row.shortage),
    "First short": (row) => row.first_year_short,
    [`Hire by ${focus!.year}`]: (row) => row.to_hire,
  });
  const isLeading = (row: StoredRow): boolean => Number(row.rank) <= MOST_PLACES;
  const title = points > MOST_PLACES ? `The first ${MOST_PLACES} of ${counted(points, "place")}` : "Places";
  return [
    ...(await section(
      result,
      "places.csv",
      `${title}, worst first: ${what}`,
      columns("Place"),
      (row) => typeof row.point === "number" && isLeading(row),
    )),
    ...(await section(
      result,
      "places.csv",
      `Groups of places: ${what}`,
      columns("Group"),
      (row) => typeof row.point === "string" && isLeading(row),
    )),
  ];
}

export async function staffingLines(result: RunResult): Promise<string[]> {
  const { points, focus } = result.record;
  const isShown = ({ point }: StoredRow): boolean => point === (isOfPlaces(result) ? ALL_PLACES : 0);
  const where = isOfPlaces(result) ? ", over all places" : points > 1 ? ", at point 0" : "";
  const { rows } = await analysisRows(result, "shortages.csv", Infinity, isShown);
  const shortages = new Map(rows.map((row) => [keyOf(row), row]));
  // While some role's staff are unknown, nothing can be said of all roles.
  const shortageOf = (row: StoredRow): StoredRow | undefined =>
    row.role === ALL && row.current === undefined ? undefined : shortages.get(keyOf(row));
  const columns: Columns = {
    Role: (row) => row.role,
    Staff: (row) => people(row.current),
    Needed: (row) => people(row.needed),
    Gap: (row) => people(row.gap),
    ...(isOfPlaces(result)
      ? { Shortage: (row) => shortageOf(row) && people(row.shortage) }
      : {
          "Chance short": (row) =>
            row.chance_of_shortfall === undefined ? "" : `${(100 * Number(row.chance_of_shortfall)).toFixed(0)}%`,
        }),
    "Enough in 90%": (row) => row.enough_in_90,
    Peak: (row) => MONTHS[Number(row.peak_month) - 1],
    "First short": (row) => whenShort(shortageOf(row)),
    "Worst year": (row) => shortageOf(row)?.first_year_at_risk && shortageOf(row)!.worst_year,
    Cost: (row) => shown(row.cost_needed),
  };
  const table = await section(
    result,
    "staffing.csv",
    `Staffing in ${focus!.year}${where}`,
    columns,
    (row) => isShown(row) && row.year === focus!.year && (row.needed !== 0 || row.current !== undefined),
  );
  const caveat = `Gap sets spare staff in one ${isOfPlaces(result) ? "place or role" : "role"} against a lack in another. The years, shortages and hires do not.`;
  return [...table, ...(rows.length > 1 ? [caveat, ""] : []), ...(await planLines(result, isShown, where))];
}

function whenShort(row: StoredRow | undefined): CsvValue {
  return row && (row.first_year_short ?? (row.first_year_at_risk ? `at risk ${row.first_year_at_risk}` : "never"));
}

async function planLines(result: RunResult, isShown: (row: StoredRow) => boolean, where: string): Promise<string[]> {
  const { rows } = await analysisRows(
    result,
    "staffing.csv",
    Infinity,
    (row) => isShown(row) && row.to_hire !== undefined,
  );
  const hasRoles = rows.some(({ role }) => role !== ALL);
  const plans = [
    ...groupBy(
      rows.filter(({ role }) => role !== ALL || !hasRoles),
      keyOf,
    ).values(),
  ];
  const lines = plans.flatMap((years) => {
    const steps = (column: string): string => {
      const some = years.filter((row) => Number(row[column]) > 0);
      const later = some.slice(MOST_YEARS).reduce((sum, row) => sum + Number(row[column]), 0);
      const listed = some.slice(0, MOST_YEARS).map((row) => `${shown(row[column])} in ${row.year}`);
      return [...listed, ...(later > 0 ? [`${shown(later)} more by ${some.at(-1)!.year}`] : [])].join(", ");
    };
    const [{ scenario, role }] = years;
    const [hires, students, first] = ["to_hire", "to_train", "to_hire_if_training"].map(steps);
    if (!hires) return [];
    const name = result.record.scenarios.length > 1 ? `${scenario}, ${role}` : role;
    return [
      [`  ${name}: hire ${hires}`, ...(students ? [`    or enrol ${students}${first && `; and hire ${first}`}`] : [])],
    ];
  });
  if (lines.length === 0) return [];
  const more = lines.length > MOST_PLANS ? [`  … and more in ${ANALYSIS}staffing.csv`] : [];
  return [
    `To be enough in 90 % of trials in each year from ${rows[0].year}${where}`,
    "",
    ...lines.slice(0, MOST_PLANS).flat(),
    ...more,
    ...(result.record.assumptions?.includes(RATIONED_NEED) ? [RATIONED_NEED] : []),
    "",
  ];
}
