import { flagsOf } from "../models/kit/flags.js";
import { flagFor } from "../models/options.js";
import { PARTS } from "../registry/registry.js";
import { INPUTS, type RunRecord } from "../run/format/record.js";
import { rounded } from "./payload.js";

function quoted(word: string): string {
  return /^[\w./=:,-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

/** The command that gives the same numbers from the run's folder, for a POSIX shell. A fit may set the number of trials itself. */
export function commandOf(record: RunRecord, fitSetsTrials = false): string {
  const { input, seed, trials, scenarios, model, settings, focus, precision, headline } = record;
  const { set, years, reports, scenarios: _, ...others } = settings;
  const words = ["carecast", "run", `${INPUTS}${input}`, "--seed", seed];
  if (!fitSetsTrials) words.push("--trials", precision?.firstRound ?? trials);
  if (precision) words.push("--precision", `${rounded(100 * precision.target)}%`, "--max-trials", precision.maxTrials);
  if (!PARTS.some(({ alone, front }) => alone?.model.name === model && front.hasNoScenarios))
    words.push(...scenarios.flatMap((scenario) => ["--scenario", scenario]));
  if (record.code)
    words.push("--model", `path/to/${record.code.file}`, ...(record.skipsFailed ? ["--skip-failed"] : []));
  if (years) words.push("--years", years.join("-"));
  if (reports?.length) words.push("--reports", reports.join(","));
  const flags = flagsOf(PARTS, "options");
  for (const [name, value] of Object.entries(others)) {
    if (typeof value !== "boolean") words.push(...(value === undefined ? [] : [flagFor(name), value]));
    else if (value !== Boolean(flags.get(name)?.isOn)) words.push(flagFor(name, value));
  }
  for (const [path, value] of Object.entries(set ?? {})) words.push("--set", `${path}=${value}`);
  const isMain =
    focus?.measure === headline?.measure &&
    focus?.group === headline?.group &&
    focus?.year === headline?.rows.at(-1)?.year;
  if (focus && (precision || model === "study" || !isMain))
    words.push("--measure", focus.measure, "--group", focus.group, "--year", focus.year);
  return words.map((word) => quoted(String(word))).join(" ");
}
