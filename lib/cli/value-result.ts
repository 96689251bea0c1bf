// What the commands say of a decision.
import type { RunResult } from "../api/run.js";
import type { CsvValue } from "../input/csv-line.js";
import type { StoredRow } from "../run/format/stored-table.js";
import type { Icer, Status } from "../value/terms.js";
import { analysisRows } from "./analysis-tables.js";
import { figure, tabulate } from "./terminal.js";

const MOST_STRATEGIES = 200;
const MOST_TOLD = 5;
const STATUSES: Record<Status, string> = { ND: "frontier", ED: "extendedly dominated", D: "dominated" };

type Step = Pick<Icer, "strategy" | "status" | "cost" | "dalys" | "icer" | "icerLow" | "icerHigh">;

export function frontierLines(icers: readonly Step[]): string[] {
  const rows = icers.map(({ strategy, status, cost, dalys, icer, icerLow, icerHigh }) => [
    strategy,
    STATUSES[status],
    figure(cost),
    figure(dalys),
    icer === null ? "" : figure(icer),
    icer === null ? "" : icerLow === null ? "none" : `${figure(icerLow)} to ${figure(icerHigh!)}`,
  ]);
  return tabulate(
    [["Strategy", "Status", "Mean cost", "Mean DALYs", "ICER", "95% CI"], ...rows],
    (column) => column > 1,
  );
}

const isFirst = ({ point }: StoredRow): boolean => point === 0;
const orNull = (cell: CsvValue): number | null => (cell === undefined ? null : Number(cell));

/** What a shortage of staff costs, a sentence to a line. Empty unless the run has one. */
export async function shortageLines(result: RunResult): Promise<string[]> {
  if (result.location.startsWith("s3://")) return [];
  const [decision] = (await analysisRows(result, "decision.csv", 1, isFirst)).rows;
  if (!decision?.shortage) return [];
  const where = result.record.points > 1 && result.record.scenarios.length > 1 ? ["At point 0"] : [];
  return [...where, ...String(decision.shortage).split(/(?<=\.) /), ""];
}

export async function decisionLines(result: RunResult): Promise<string[]> {
  const [decision] = (await analysisRows(result, "decision.csv", 1, isFirst)).rows;
  if (!decision) return [];
  const { rows } = await analysisRows(result, "icers.csv", MOST_STRATEGIES, isFirst);
  const steps = rows.map((row) => ({
    strategy: String(row.strategy),
    status: row.status as Status,
    cost: Number(row.cost),
    dalys: Number(row.dalys),
    icer: orNull(row.icer),
    icerLow: orNull(row.icer_low),
    icerHigh: orNull(row.icer_high),
  }));
  const { points, scenarios } = result.record;
  const accounts = rows.flatMap(({ sentence }) => (sentence ? String(sentence) : []));
  return [
    ...(points > 1 && scenarios.length > 1 ? ["Value for money at point 0"] : []),
    ...[decision.sentence, decision.caution].filter(Boolean).map(String),
    "",
    ...frontierLines(steps),
    "",
    ...(accounts.length <= MOST_TOLD ? accounts : []),
    "The report and `carecast value` say how this was counted, and what each strategy averts and costs.",
    "",
  ];
}
