import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { drawsOf, economicsOf } from "../analysis/economics/draws.js";
import { readEconomics } from "../analysis/economics/file.js";
import { readDrawTable } from "../analysis/value/draw-table.js";
import { codeOf, InputError, messageOf, type Problem } from "../base/errors.js";
import { VERSION } from "../base/version.js";
import type { PlaceOptions } from "../cloud/client/types.js";
import { diskPath, diskSource } from "../input/disk-source.js";
import { InputFiles } from "../input/files.js";
import { Problems, suggest } from "../input/problems.js";
import { shownDecision } from "../report/decision.js";
import type { DecisionPayload } from "../report/payload.js";
import { reportPage } from "../report/report.js";
import { titleFor } from "../report/title.js";
import { FIT_KIND, RECORD, REPORT, requireComplete } from "../run/format/record.js";
import { Run } from "../run/open/run.js";
import { explainUnreadTrials } from "../run/open/trial-file.js";
import { decide, type Question } from "../value/decide.js";
import type { Draws } from "../value/draws.js";
import type { Decision } from "../value/terms.js";
import { withRun } from "./places.js";

const MOST_THRESHOLD = 1e15;

export interface ValueOptions extends Question, PlaceOptions {
  /** For a run: a file of prices, in place of the study's `economics`. */
  economics?: string;
  /** The strategies to keep, with the one that the rest are set against first. One alone is set against the usual first. */
  scenarios?: readonly string[];
  /** A sweep point, from 0. */
  point?: number;
  /** An HTML file to write the charts to. */
  out?: string;
}

export interface Value extends Decision {
  /** The page that `out` asked for. */
  page?: string;
  /** Warnings and notes. */
  problems: Problem[];
}

type Source = Pick<DecisionPayload, "title" | "facts"> & { draws: Draws };

/** Which strategy gives the best value for money, and how sure that is, from a run or a table of draws. It runs no trials. */
export async function value(runOrTable: string, options: ValueOptions = {}): Promise<Value> {
  checkOptions(options);
  const files = new InputFiles(diskSource);
  const kind = await files.kindOf(diskPath(runOrTable));
  const isTable =
    kind === "file"
      ? basename(runOrTable) !== RECORD
      : !kind && !runOrTable.startsWith("s3://") && /\.([ct]sv|xls[xmb]?|ods)$/i.test(runOrTable);
  const { draws, title, facts } = await (isTable ? fromTable : fromRun)(files, runOrTable, options);
  const decision = decide(draws, options);
  if (options.out === undefined) return { ...decision, problems: draws.warnings };
  const shown = shownDecision(options.point ?? 0, draws, decision);
  const page = await reportPage({ title, decision: shown, facts: [...facts, ["Carecast version", VERSION]] });
  return { ...decision, page: await writePage(options.out, page), problems: draws.warnings };
}

function refuse(option: string, problem: string, remedy: string): never {
  throw new InputError({ at: { option }, problem, remedy });
}

function checkOptions({ threshold, upTo, out, scenarios = [] }: ValueOptions): void {
  const isMoney = (one: unknown): boolean => typeof one === "number" && one >= 0 && one <= MOST_THRESHOLD;
  const remedy = "Give what you would pay for a DALY averted, such as 500.";
  if (threshold !== undefined && !isMoney(threshold)) refuse("--threshold", `${threshold} is no threshold.`, remedy);
  if (upTo !== undefined && !(isMoney(upTo) && upTo > 0))
    refuse("--up-to", `The curves cannot end at ${upTo}.`, remedy);
  const twice = scenarios.find((name, at) => scenarios.indexOf(name) < at);
  if (twice !== undefined) refuse("--scenario", `"${twice}" is given twice.`, "Give each once.");
  if (out === undefined) return;
  if (!/\.html?$/i.test(out)) refuse("--out", `${out} is not the name of a page.`, "Give one that ends in .html.");
  if (basename(out).toLowerCase() === REPORT && existsSync(join(dirname(out), RECORD)))
    refuse("--out", `${out} is a run's own report, which is never changed.`, "Give another name, such as value.html.");
}

function chosenAmong(names: readonly string[], { scenarios = [] }: ValueOptions): string[] {
  for (const name of scenarios.filter((one) => !names.includes(one)))
    refuse("--scenario", `There is no strategy "${name}".`, `${suggest(name, names)}There are ${names.join(", ")}.`);
  return [...new Set(scenarios.length > 1 ? scenarios : scenarios.length === 1 ? [names[0], ...scenarios] : names)];
}

async function fileFacts(files: InputFiles, label: string, path: string): Promise<Source["facts"]> {
  const hash = createHash("sha256").update(await files.read(diskPath(path)));
  return [
    [label, basename(path)],
    ["Its SHA-256", hash.digest("hex")],
  ];
}

async function fromTable(files: InputFiles, path: string, options: ValueOptions): Promise<Source> {
  if (options.economics !== undefined)
    refuse("--economics", "Prices apply to a run. A table already has its costs.", "Leave it out.");
  const all = await readDrawTable(files, diskPath(path), options.point);
  const names = all.strategies.map(({ name }) => name);
  const strategies = chosenAmong(names, options).map((name) => all.strategies[names.indexOf(name)]);
  const facts = await fileFacts(files, "Table", path);
  return { draws: { ...all, strategies }, title: `Value for money: ${basename(path)}`, facts };
}

async function fromRun(files: InputFiles, name: string, options: ValueOptions): Promise<Source> {
  const { economics: path, scenarios, point } = options;
  const problems = new Problems();
  const economics = path === undefined ? undefined : await readEconomics(files, diskPath(path), problems);
  return withRun(name, options, async ({ store }) => {
    const run = await Run.open(store);
    const { id, input, warnings } = requireComplete(store, run.record);
    if (!economics && !economicsOf(run))
      refuse(
        "--economics",
        "This run's input gave no prices.",
        "Give a file with the key `economics`. No trials need be run again.",
      );
    const draws = await drawsOf(run, { economics, scenarios, point }).catch((error: unknown) => {
      throw explainUnreadTrials(error);
    });
    for (const one of [...draws.warnings, ...warnings.filter(bearsOnEveryFigure)]) problems.add(one);
    const facts: Source["facts"] = [["Run", id]];
    if (point !== undefined) facts.push(["Point", String(point)]);
    if (path !== undefined) facts.push(...(await fileFacts(files, "Prices", path)));
    const title = titleFor(input, run.model.titleOf?.(run.prepared)?.name);
    return { draws: { ...draws, warnings: problems.all }, title, facts };
  });
}

/** The run's report gives these before any answer, so a page that travels without it must too. */
function bearsOnEveryFigure({ level, kind = "", isMinor }: Problem): boolean {
  return level === "warning" && !isMinor && (kind === "unavailable" || kind.startsWith(FIT_KIND));
}

async function writePage(out: string, page: string): Promise<string> {
  const file = resolve(out);
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, page);
  } catch (error) {
    refuse(
      "--out",
      `${out} cannot be written (${codeOf(error) ?? messageOf(error)}).`,
      "Give a file that you may write.",
    );
  }
  return file;
}
