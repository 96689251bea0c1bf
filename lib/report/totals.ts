// The series of analysis/totals.csv, as cases: all places together, and each group of them.
import type { Joiner } from "../run/joiner.js";
import { ANALYSIS, type RunRecord } from "../run/format/record.js";
import { type Case, type Curve, type Payload, rounded, STATISTICS, WHOLE } from "./payload.js";

/** For the total of all places, and as many again for the groups. */
const DETAIL_NUMBERS = 50_000;
const MOST_CASES = 1000;

export async function totalsOf(joiner: Joiner, { outputs }: RunRecord, focus: Payload["focus"]): Promise<Case[]> {
  const file = outputs.find(({ path }) => path === `${ANALYSIS}totals.csv`);
  if (!file) return [];
  const start = {
    cases: new Map<string, Case>(),
    room: { whole: DETAIL_NUMBERS, groups: DETAIL_NUMBERS },
    last: { key: "" } as { key: string; curve?: Curve },
  };
  const kept = await joiner.scan(file, start, ({ cases, room, last }, { columns, rows }) => {
    for (const cells of rows) {
      const cell = (column: string): unknown => cells[columns.indexOf(column)];
      const [point, scenario, measure, group] = ["point", "scenario", "measure", "group"].map((column) =>
        String(cell(column)),
      );
      const [year, isMonthly] = [Number(cell("year")), cell("month") !== undefined];
      const caseKey = JSON.stringify([point, scenario]);
      if (!cases.has(caseKey) && (point === WHOLE || cases.size < MOST_CASES))
        cases.set(caseKey, { point, scenario, curves: [], isAbridged: false });
      const total = cases.get(caseKey);
      if (!total || (isMonthly && measure === "Staff")) continue;

      const isFocus = measure === focus.measure && group === focus.group && !isMonthly;
      const share = point === WHOLE ? "whole" : "groups";
      const key = JSON.stringify([caseKey, measure, group, isMonthly]);
      if (last.key !== key) {
        // A case is kept whole or not at all, so that no chart lacks some of its lines.
        if (total.curves.length === 0 && room[share] <= 0) total.isAbridged = true;
        const values = { mean: [], p05: [], p25: [], p75: [], p95: [] };
        const timing = isMonthly ? { isMonthly } : { years: [] };
        const curve =
          isFocus || !total.isAbridged ? { measure, group, firstYear: year, ...timing, ...values } : undefined;
        if (curve) total.curves.push(curve);
        Object.assign(last, { key, curve });
      }
      if (!last.curve) continue;
      last.curve.years?.push(year);
      for (const name of STATISTICS) last.curve[name].push(rounded(Number(cell(name))));
      room[share] -= STATISTICS.length;
      if (isFocus && year === focus.year)
        total.outcome = [last.curve.mean.at(-1)!, last.curve.p05.at(-1)!, last.curve.p95.at(-1)!];
    }
  });
  return [...kept.cases.values()];
}
