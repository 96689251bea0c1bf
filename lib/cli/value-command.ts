import { type Command, InvalidArgumentError } from "commander";
import { type Value, value, type ValueOptions } from "../api/value.js";
import { readNumber } from "../input/numbers.js";
import { shortPath } from "../store/folder-store.js";
import { about, exactly, moneyIn, share } from "../value/words.js";
import { withAwsOptions } from "./cloud-options.js";
import { JSON_OPTION, type JsonFlag, repeatable, wholeNumber } from "./options.js";
import { allProblemLines } from "./problems.js";
import { print, printJson, tabulate, tell } from "./terminal.js";
import { frontierLines } from "./value-result.js";

const YEARS_SHOWN = 5;

function amount(text: string): number {
  const reading = readNumber(text, /^\d{1,3}(,\d{3})+$/.test(text) ? "." : undefined, true);
  if (typeof reading !== "object" || reading.isPercent)
    throw new InvalidArgumentError("Give an amount in the currency of the costs, such as 500.");
  return reading.value;
}

export function addValueCommand(program: Command): void {
  const command = program
    .command("value")
    .description("say which strategy gives the best value for money, and how sure that is")
    .argument("<run|csv>", "a run's folder, id or s3:// address, or a table with draw, strategy, cost and dalys")
    .option("--threshold <n>", "what you would pay for a DALY averted", amount)
    .option("--economics <file>", "prices for a run, in place of its study's")
    .option("--scenario <id>", "a strategy to keep; repeat it, with the base first (default: all)", repeatable)
    .option("--point <k>", "a sweep point, from 0", wholeNumber)
    .option("--up-to <n>", "the highest threshold of the curves", amount)
    .option("--out <file>", "also write a page with the charts, such as value.html")
    .option("--cloud", "look the id up in AWS, even if there is a local run too")
    .option(...JSON_OPTION);
  withAwsOptions(command).action(async (source: string, flags: ValueOptions & JsonFlag & { scenario?: string[] }) => {
    const result = await value(source, { ...flags, scenarios: flags.scenario });
    tell(allProblemLines(result.problems));
    if (flags.json) printJson(result);
    else print(describe(result));
  });
}

function describe(result: Value): string[] {
  const { sentence, caution, icers, averted, basis, page, shortage = [] } = result;
  const paragraphs = [
    shortage,
    caution === null ? [sentence] : [sentence, caution],
    frontierLines(icers),
    averted.map((one) => one.sentence),
    benefitLines(result),
    informationLines(result),
    budgetLines(result),
    basis,
    [page === undefined ? "For the charts, add --out value.html." : `The charts are in ${shortPath(page)}`],
  ];
  return paragraphs.filter((lines) => lines.length > 0).flatMap((lines, at) => (at > 0 ? ["", ...lines] : lines));
}

function benefitLines({ benefits, threshold, strategies, currency, countsDalys }: Value): string[] {
  if (threshold === null || strategies.length < 2 || !countsDalys) return [];
  const rows = benefits.map(({ strategy, incremental: { mean, low, high }, chanceBest, expectedLoss }) => [
    strategy,
    about(mean) + (low === high ? "" : ` (${about(low!)} to ${about(high!)})`),
    share(chanceBest),
    about(expectedLoss),
  ]);
  return [
    `At ${moneyIn(currency)(threshold, exactly)} for a DALY averted, against ${strategies[0]}`,
    ...tabulate([["Strategy", "Net benefit (95% CI)", "Best in", "Expected loss"], ...rows], (column) => column > 0),
  ];
}

function informationLines({ evpi, evpiCaution, currency, curves, draws }: Value): string[] {
  if (evpi === null || curves.length === 0 || draws < 2) return [];
  const worth = `The expected value of perfect information (EVPI) is ${moneyIn(currency)(evpi)}.`;
  return [worth, ...(evpiCaution ? [evpiCaution] : [])];
}

function budgetLines({ budget, strategies }: Value): string[] {
  const from = Math.min(...budget.flatMap(({ year, extraCost }) => (extraCost.mean === 0 ? [] : year)));
  const all = [...new Set(budget.map(({ year }) => year))].filter((year) => year >= from);
  const years = all.slice(0, YEARS_SHOWN);
  if (years.length === 0) return [];
  const rows = strategies.slice(1).map((name) => {
    const own = budget.filter(({ strategy, year }) => strategy === name && years.includes(year));
    return [name, ...own.map(({ extraCost }) => about(extraCost.mean))];
  });
  return [
    `Added to the budget of ${strategies[0]}, not discounted${all.length > YEARS_SHOWN ? `, in the first ${YEARS_SHOWN} of ${all.length} years` : ""}`,
    ...tabulate([["Strategy", ...years.map(String)], ...rows], (column) => column > 0),
  ];
}
