import type { Command } from "commander";
import { type Score, score, type ScoreOptions, SCORING } from "../api/score.js";
import { withAwsOptions } from "./cloud-options.js";
import { JSON_OPTION, type JsonFlag, wholeNumber } from "./options.js";
import { allProblemLines } from "./problems.js";
import { watched } from "./progress.js";
import { counted, print, printJson, tabulate, tell } from "./terminal.js";

export function addScoreCommand(program: Command): void {
  const command = program
    .command("score")
    .description(SCORING.help.command)
    .argument("<form>", SCORING.help.form)
    .argument("<report|run>", `${SCORING.help.report}, or a run's folder, id or s3:// address`)
    .option("--scenario <id>", "a run's scenario (default: the first)")
    .option("--point <k>", "a run's sweep point, from 0", wholeNumber)
    .option("--workers <n>", "threads that run its trials again (default: one for each core)", wholeNumber)
    .option("--cloud", "look the id up in AWS, even if there is a local run too")
    .option(...JSON_OPTION);
  withAwsOptions(command).action(async (form: string, scored: string, flags: ScoreOptions & JsonFlag) => {
    const result = await watched((watch) => score(form, scored, { ...flags, ...watch }));
    tell(allProblemLines(result.problems));
    if (flags.json) printJson(result);
    else print(describe(result));
  });
}

const shown = (value: number): string => value.toFixed(3);

function describe({ total, analyzers, trials, spread, scenario, point }: Score): string[] {
  const table = tabulate(
    [
      ["Analyzer", "Distribution", "Weight", "Rows", "Floored", "Score"],
      ...analyzers.map((one) => [
        [one.channel, one.provinciality.toLowerCase(), ...(one.ageBins ?? [])].join(", "),
        one.distribution,
        ...[one.weight, one.rows, one.floored].map(String),
        shown(one.score),
      ]),
      ["Total", "", "", "", "", shown(total)],
    ],
    (column) => column > 1,
  );
  const best = `A perfect fit scores ${shown(100 * analyzers.reduce((sum, { weight }) => sum + weight, 0))}.`;
  if (!trials || !spread) return [...table, "", best];
  const each = trials.map((one) => [String(one.trial), String(one.floored), shown(one.total)]);
  return [
    ...tabulate([["Trial", "Floored", "Score"], ...each], () => true),
    "",
    `Medians over ${counted(trials.length, "trial")} of ${scenario}${point ? `, point ${point}` : ""}:`,
    ...table,
    "",
    `Half of the totals lie from ${shown(spread.p25)} to ${shown(spread.p75)}, and 90 % from ${shown(spread.p05)} to ${shown(spread.p95)}. ${best}`,
  ];
}
