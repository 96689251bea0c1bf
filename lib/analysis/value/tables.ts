// A decision as files under analysis/. docs/decisions.md lists their columns.
import type { CsvValue } from "../../input/csv-line.js";
import { type CsvPiece, csvPiece } from "../../run/format/csv.js";
import { ANALYSIS } from "../../run/format/record.js";
import { OUTCOMES } from "../../value/averted.js";
import type { Draws } from "../../value/draws.js";
import type { Decision, Difference } from "../../value/terms.js";

const MOST_DRAW_ROWS = 100_000;

type Figure = CsvValue | null;

const withEnds = (name: string): string[] => ["", "_low", "_high", "_p05", "_p95"].map((end) => name + end);
const ends = ({ mean, low, high, p05, p95 }: Difference): Figure[] => [mean, low, high, p05, p95];

/** A table with no rows is left out. */
export function decisionPieces(point: number, draws: Draws, decision: Decision): CsvPiece[] {
  const { strategies, curves, threshold } = decision;
  const piece = (name: string, columns: string[], rows: Figure[][]): CsvPiece[] => {
    const cells = rows.map((row) => [point, ...row.map((cell) => cell ?? undefined)]);
    return rows.length > 0 ? [csvPiece(`${ANALYSIS}${name}.csv`, ["point", ...columns], cells)] : [];
  };
  const counted = OUTCOMES.filter((outcome) => draws.strategies.every((one) => one[outcome]));
  const sets = draws.parameterSets;
  return [
    piece(
      "decision",
      ["threshold", "evpi", "evpi_of_averages", "sentence", "caution", "shortage"],
      [
        [
          threshold,
          decision.evpi,
          decision.evpiOfAverages,
          decision.sentence,
          decision.caution,
          decision.shortage?.join(" "),
        ],
      ],
    ),
    piece(
      "icers",
      [
        "strategy",
        "status",
        "cost",
        "dalys",
        "extra_cost",
        "dalys_averted",
        "icer",
        "icer_low",
        "icer_high",
        "sentence",
      ],
      decision.icers.map((one) => [
        one.strategy,
        one.status,
        one.cost,
        one.dalys,
        one.extraCost,
        one.dalysAverted,
        one.icer,
        one.icerLow,
        one.icerHigh,
        decision.averted.find(({ strategy }) => strategy === one.strategy)?.sentence,
      ]),
    ),
    piece(
      "averted",
      [
        "strategy",
        "measure",
        ...withEnds("averted"),
        ...withEnds("extra_cost"),
        ...withEnds("cost_of_each").slice(0, 3),
      ],
      decision.averted.flatMap((one) =>
        counted.map((outcome) => {
          const { averted, costOfEach: each } = one[outcome]!;
          return [one.strategy, outcome, ...ends(averted), ...ends(one.extraCost), each.value, each.low, each.high];
        }),
      ),
    ),
    piece(
      "net_benefit",
      ["threshold", "strategy", "nmb", "nhb", ...withEnds("incremental_nmb"), "chance_best", "expected_loss"],
      decision.benefits.map((one) => [
        threshold,
        one.strategy,
        one.netMonetaryBenefit,
        one.netHealthBenefit,
        ...ends(one.incremental),
        one.chanceBest,
        one.expectedLoss,
      ]),
    ),
    piece(
      "acceptability",
      ["threshold", "strategy", "chance_best", "expected_loss", "on_frontier", "evpi"],
      curves.flatMap((one) =>
        strategies.map((name, at) => [
          one.threshold,
          name,
          one.chanceBest[at],
          one.expectedLoss[at],
          Number(one.best.includes(at)),
          one.evpi,
        ]),
      ),
    ),
    piece(
      "budget",
      ["strategy", "year", "cost", ...withEnds("extra_cost")],
      decision.budget.map(({ strategy, year, cost, extraCost }) => [strategy, year, cost, ...ends(extraCost)]),
    ),
    piece(
      "draws",
      ["draw", "strategy", "cost", ...counted, ...(sets ? ["parameter_set"] : [])],
      (strategies.length * decision.draws > MOST_DRAW_ROWS ? [] : draws.strategies).flatMap((one) =>
        Array.from(one.cost, (cost, draw) => [
          draw + 1,
          one.name,
          cost,
          ...counted.map((outcome) => one[outcome]![draw]),
          ...(sets ? [sets[draw]] : []),
        ]),
      ),
    ),
  ].flat();
}
