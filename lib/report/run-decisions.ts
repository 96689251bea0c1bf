// The decisions of a run whose study has `economics`: their tables, and what the page shows of them.
import { drawsOf, economicsOf } from "../analysis/economics/draws.js";
import { strategiesAre } from "../analysis/economics/strategies.js";
import { decisionPieces } from "../analysis/value/tables.js";
import type { Problem } from "../base/errors.js";
import { Problems } from "../input/problems.js";
import { range } from "../models/layout.js";
import type { CsvPiece } from "../run/format/csv.js";
import { DECISION_KIND, type RunRecord } from "../run/format/record.js";
import type { Joiner } from "../run/joiner.js";
import type { Run } from "../run/open/run.js";
import { decide } from "../value/decide.js";
import { shownDecision } from "./decision.js";
import type { ShownDecision } from "./payload.js";

const MOST = { points: 12, cases: 60, strategies: 100 };

interface Decided {
  pieces: CsvPiece[];
  shown?: ShownDecision;
  problems: Problem[];
}

/** Writes the tables, and adds them to the record. */
export async function withDecisions(
  run: Run,
  record: RunRecord,
  { files, folds }: Joiner,
): Promise<{ record: RunRecord; decisions?: ShownDecision[] }> {
  if (!economicsOf(run)) return { record };
  const { points, scenarios } = record;
  const kept = Math.min(points, MOST.points, Math.max(1, Math.floor(MOST.cases / scenarios.length)));
  const { decisions, paths, problems } = await folds.over("decisions", {
    items: strategiesAre(run) === "scenarios" ? range(kept) : [undefined],
    start: { decisions: [] as ShownDecision[], paths: [] as string[], problems: [] as Problem[] },
    load: (point: number | undefined) => decidedAt(run, point),
    async add(all, { pieces, shown, problems: found }) {
      for (const piece of pieces) await files.add(piece);
      all.paths.push(...pieces.map(({ path }) => path));
      all.problems.push(...found);
      if (shown) all.decisions.push(shown);
    },
  });
  const written = await folds.once("decisions' files", async () => {
    const digests = [];
    for (const path of new Set(paths)) digests.push(await files.close(path));
    return digests;
  });
  // A run that is repaired has these already.
  const earlier = record.warnings.filter(({ kind }) => !kind?.startsWith(DECISION_KIND));
  const all = [...earlier, ...problems];
  const news = problems.filter((one) => all.find(({ problem }) => problem === one.problem) === one);
  const warnings = [...earlier, ...news.map((one, at) => ({ ...one, kind: `${DECISION_KIND}${at}` }))];
  return { record: { ...record, warnings, outputs: [...record.outputs, ...written] }, decisions };
}

/** Prices that cannot be applied must not cost the run its trials, since `value` can apply others to them. */
async function decidedAt(run: Run, point: number | undefined): Promise<Decided> {
  const count = strategiesAre(run) === "points" ? run.record.points : run.record.scenarios.length;
  const errors = new Problems();
  if (count > MOST.strategies)
    errors.error({}, `${count} strategies are more than a report shows.`, "Compare them with `carecast value`.");
  const draws = errors.hasErrors ? undefined : await errors.attempt(() => drawsOf(run, { point }));
  if (!draws) {
    const asWarning = (one: Problem): Problem =>
      one.level === "error" ? { ...one, level: "warning", problem: `No decision was worked out. ${one.problem}` } : one;
    return { pieces: [], problems: errors.all.map(asWarning) };
  }
  const decision = decide(draws);
  return {
    pieces: decisionPieces(point ?? 0, draws, decision),
    shown: shownDecision(point ?? 0, draws, decision),
    problems: draws.warnings,
  };
}
