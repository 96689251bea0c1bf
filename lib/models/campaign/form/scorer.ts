// The score that the labs' own scripts would give, by analyzer and by row.
import type { InputFiles } from "../../../input/files.js";
import type { Problems } from "../../../input/problems.js";
import type { RowScore, Scorer, TrialScore } from "../../kit/scoring.js";
import type { CampaignInputs } from "../files/prepared.js";
import { soundPlanOf } from "../plan/plan.js";
import { analyzerScore, FLOOR, rowScore, totalScore } from "../scoring/score.js";
import { rulesOfModel } from "./for-model.js";
import { countsInReport } from "./for-report.js";
import { openForm, showBin } from "./pages.js";
import { type FormTargets, readTargets } from "./targets.js";

export async function readScorer(files: InputFiles, path: string, problems: Problems): Promise<Scorer<CampaignInputs>> {
  const form = scaledAsByLabs(await readTargets(await openForm(files, path), problems), problems);
  return {
    valuesIn: async (report) => (await countsInReport(form, report, problems)).values(),
    rulesFor: ({ campaign }) => rulesOfModel(form, soundPlanOf(campaign!), problems),
    scoreOf: (values) => scoreOf(form, values),
  };
}

function scaledAsByLabs(form: FormTargets, problems: Problems): FormTargets {
  const { rules, miscount } = form;
  if (!miscount) return form;
  problems.warning(
    miscount.at,
    `${miscount.problem} This score follows them, so its counts are scaled wrongly.`,
    "On this sheet, give Male and Female rows only, or Both rows only. A calibration scales rightly either way.",
  );
  return { ...form, rules: { ...rules, site: { ...rules.site!, times: miscount.times } } };
}

function scoreOf({ rules, targets }: FormTargets, values: readonly number[]): TrialScore {
  const byAnalyzer = rules.analyzers.map((analyzer, index) =>
    analyzer.rows.map((row): RowScore => {
      const { year, place, sex, at } = targets[row.quantity];
      const [model, ageBin] = [values[row.quantity], showBin(rules.quantities[row.quantity].ages)];
      const score = rowScore(analyzer, row, model);
      const where = { analyzer: index + 1, channel: analyzer.channel, year, province: place!, gender: sex!, ageBin };
      return { ...where, observed: row.observed, model, score, isFloored: score === FLOOR, at };
    }),
  );
  return {
    total: totalScore(rules, values),
    analyzers: rules.analyzers.map((analyzer, index) => ({
      ...analyzer,
      rows: analyzer.rows.length,
      floored: byAnalyzer[index].filter(({ isFloored }) => isFloored).length,
      score: analyzerScore(analyzer, values),
    })),
    rows: byAnalyzer.flat(),
  };
}
