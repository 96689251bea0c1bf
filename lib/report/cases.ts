// Keeps a bounded share of a run's statistics while they are summarised, since summary.csv can be too large to read back.
import type { Series } from "../models/model.js";
import type { CaseStatistics } from "../run/summary.js";
import type { Run } from "../run/open/run.js";
import type { Statistics } from "../stats/statistics.js";
import { type Case, type Curve, DETAILED_CASES, rounded, STATISTICS } from "./payload.js";

// A number takes about seven bytes.
const DETAIL_NUMBERS = 220_000;
const FOCUS_NUMBERS = 110_000;

type Entry = [Series, readonly Statistics[]];

export function abridgedCase(run: Run, { index, simulation, bySeries }: CaseStatistics): Case {
  const { focus, points, scenarios } = run.record;
  const all = [...bySeries].filter(([{ use, periods }]) => use === "summary" && periods.length > 0);
  const focused = all.find(
    ([series]) => series.measure === focus?.measure && series.group === focus.group && !isMonthly(series),
  );
  const at = focused?.[1][focused[0].periods.findIndex(({ year }) => year === focus?.year)];

  const chosen = new Set<Entry>();
  if (focused && index * sizeOf(focused) < FOCUS_NUMBERS) chosen.add(focused);
  if (index < Math.max(DETAILED_CASES, Math.min(100, scenarios.length)))
    for (const entry of all) if (entry[0] === simulation.headline.series) chosen.add(entry);
  if (index < DETAILED_CASES) {
    let room = DETAIL_NUMBERS / Math.min(DETAILED_CASES, points * scenarios.length);
    for (const entry of all.toSorted((a, b) => rankOf(a) - rankOf(b) || taskSize(b) - taskSize(a))) {
      room -= sizeOf(entry);
      if (room >= 0) chosen.add(entry);
    }
  }
  return {
    ...run.caseAt(index),
    outcome: at && [rounded(at.mean), rounded(at.p05), rounded(at.p95)],
    curves: all.filter((entry) => chosen.has(entry)).map(([series, columns]) => curveOf(series, columns)),
    isAbridged: chosen.size < all.length,
  };
}

export function curveOf(series: Omit<Series, "use">, columns: readonly Statistics[]): Curve {
  const { measure, group, periods } = series;
  const firstYear = periods[0].year;
  const skipsYears = !isMonthly(series) && periods.some(({ year }, index) => year !== firstYear + index);
  const [mean, p05, p25, p75, p95] = STATISTICS.map((name) => columns.map((column) => rounded(column[name])));
  const years = skipsYears ? periods.map(({ year }) => year) : undefined;
  return { measure, group, firstYear, years, isMonthly: isMonthly(series) || undefined, mean, p05, p25, p75, p95 };
}

function isMonthly({ periods }: Pick<Series, "periods">): boolean {
  return periods[0].month !== undefined;
}

function sizeOf([, columns]: Entry): number {
  return STATISTICS.length * columns.length;
}

/** What has a chart of its own comes first, and what only the measure selector reaches comes last. */
function rankOf([series]: Entry): number {
  if (series.measure === "AnnualTimes" || series.measure === "Events") return 1;
  if (series.measure === "AnnualCounts" || (isMonthly(series) && series.measure === "Staff")) return 2;
  return /^(Male|Female) \d/.test(series.group) ? 3 : 0;
}

function taskSize(entry: Entry): number {
  return rankOf(entry) === 1 ? entry[1].at(-1)!.mean : 0;
}
