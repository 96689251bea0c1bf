import type { Command } from "commander";
import type { Comparison } from "../analysis/compare.js";
import { compare, type CompareOptions } from "../api/compare.js";
import { csvLine } from "../input/csv-line.js";
import { ALL } from "../models/layout.js";
import type { Estimated } from "../stats/comparison.js";
import { runCommand } from "./cloud-options.js";
import { type JsonFlag, repeatable, wholeNumber, withMeasureOptions } from "./options.js";
import { counted, figure, print, printJson, printText, tabulate, tell } from "./terminal.js";

const CSV_COLUMNS =
  "base_run,base_scenario,base_point,other_run,other_scenario,other_point,measure,group,year,paired,base_mean,other_mean,difference,difference_low,difference_high,difference_p05,difference_p95,ratio,ratio_low,ratio_high,chance_higher,chance_lower".split(
    ",",
  );

interface Flags extends CompareOptions, JsonFlag {
  scenario?: string[];
  point?: number[];
  csv?: boolean;
}

export function addCompareCommand(program: Command): void {
  withMeasureOptions(runCommand(program, "compare", "compare scenarios, sweep points or two runs, trial by trial"))
    .argument("[other]", "a second run")
    .option("--scenario <id>", "a scenario; repeat it, with the base first", repeatable)
    .option("--point <k>", "a sweep point; repeat it, with the base first", (text, earlier: number[] | undefined) => [
      ...(earlier ?? []),
      wholeNumber(text),
    ])
    .option("--csv", "print the result as CSV")
    .action(async (run: string, other: string | undefined, flags: Flags) => {
      const comparisons = await compare(run, { ...flags, other, scenarios: flags.scenario, points: flags.point });
      if (flags.json) return printJson(comparisons);
      if (!flags.csv) return print(comparisons.flatMap(describe));
      tell([...new Set(comparisons.flatMap(({ note }) => note ?? []))]);
      printText([CSV_COLUMNS, ...comparisons.flatMap(csvRows)].map(csvLine).join(""));
    });
}

function csvRows({ base, other, measure, group, paired, years }: Comparison): (string | number | undefined)[][] {
  const withEnds = (one: Estimated | undefined): (number | undefined)[] => [one?.value, one?.low, one?.high];
  const sides = [base, other].flatMap(({ run, scenario, point }) => [run, scenario, point]);
  return years.map(({ year, baseMean, otherMean, difference, spread, ratio, chanceHigher, chanceLower }) =>
    [
      sides,
      measure,
      group,
      year,
      String(paired),
      baseMean,
      otherMean,
      withEnds(difference),
      spread?.p05,
      spread?.p95,
      withEnds(ratio),
      chanceHigher,
      chanceLower,
    ].flat(),
  );
}

function describe({ base, other, measure, group, paired, note, years }: Comparison): string[] {
  const [first, second] = [base, other].map(({ run, scenario, point }) =>
    [base.run !== other.run && run, scenario, base.point + other.point > 0 && `point ${point}`]
      .filter(Boolean)
      .join(", "),
  );
  const shown = (one: Estimated | undefined): string =>
    one === undefined
      ? ""
      : figure(one.value) + (one.low === undefined ? "" : ` (${figure(one.low)} to ${figure(one.high!)})`);
  const rows = years.map(({ year, baseMean, otherMean, difference, ratio, chanceHigher, chanceLower }) => [
    String(year),
    figure(baseMean),
    figure(otherMean),
    shown(difference),
    shown(ratio),
    ...[chanceHigher, chanceLower].map((chance) => `${(100 * chance).toFixed(0)}%`),
  ]);
  return [
    `${measure}${group === ALL ? "" : ` (${group})`}: ${second} against ${first}`,
    `${paired ? `Paired over ${counted(base.trials, "trial")}` : "Unpaired"}, with 95 % confidence intervals. Higher and Lower are the chances in a trial.`,
    ...(note ? [note] : []),
    "",
    ...tabulate([["Year", "Base", "Other", "Difference", "Ratio", "Higher", "Lower"], ...rows], (column) => column > 0),
    "",
  ];
}
