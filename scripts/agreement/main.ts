// Runs a project on both Carecast and EMOD, and says how far apart they are and how small a gap would have shown.
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import pMap from "p-map";
import { wholeNumber } from "../../lib/cli/options.js";
import { writeTrialInputs } from "../../lib/index.js";
import { packageFile } from "../../lib/base/package-root.js";
import { EMOD_VERSION, installEmod } from "../emod/install.js";
import { runEmod } from "./emod.js";
import { type Figures, figuresOf, type Period } from "./figures.js";
import { runOurs, type Subject } from "./ours.js";
import { writeRecord } from "./record.js";
import { meanOf, pairedGap } from "./statistics.js";

interface Options extends Omit<Subject, "project"> {
  runs: number;
  repeats: number;
  workers: number;
  keep: string;
  record?: string;
}

function periodsIn(text: string): Period[] {
  return text.split(",").map((period) => {
    const [, first, last = first] = /^(\d{4})(?:-(\d{4}))?$/.exec(period.trim()) ?? [];
    if (!(first <= last)) throw new Error(`"${period}" is not a period. Write 2010, or 2001-2010.`);
    return [Number(first), Number(last)];
  });
}

function withSetting(text: string, earlier: Subject["set"]): Subject["set"] {
  const [, path, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!path) throw new Error(`"${text}" sets nothing. Write PATH=VALUE.`);
  return { ...earlier, [path]: value };
}

/** EMOD's run n and trial n of every repeat have the same row of parameters, where the project has rows. */
async function runBoth(subject: Subject, options: Options): Promise<{ emod: Figures[]; repeats: Figures[][] }> {
  const { runs: trials, workers, keep } = options;
  const program = installEmod();
  const scratch = mkdtempSync(join(tmpdir(), "carecast-agreement-"));
  try {
    const repeats: Figures[][] = [];
    for (let seed = 1; seed <= options.repeats; seed++)
      repeats.push(await runOurs(subject, { out: join(scratch, `run-${seed}`), trials, seed, workers }));
    const emod = await pMap(
      repeats[0],
      async (_, index) => {
        const inputs = join(scratch, `inputs-${index + 1}`);
        await writeTrialInputs(join(scratch, "run-1"), index + 1, inputs);
        return figuresOf(await runEmod(program, inputs, keep), subject.periods);
      },
      { concurrency: workers },
    );
    return { emod, repeats };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const percent = (share: number): number => Number((100 * share).toFixed(1));

async function compare(project: string, options: Options): Promise<void> {
  const { scenario, set, periods, runs, record } = options;
  if (runs < 2 || options.repeats < 1) throw new Error("Give at least 2 runs and 1 repeat.");
  const subject = { project, scenario, set, periods };
  const { emod, repeats } = await runBoth(subject, options);
  const compared = Object.keys(emod[0]).map((name) => {
    const theirs = emod.map((figures) => figures[name]);
    const ours = emod.map((_, index) => repeats.reduce((sum, trials) => sum + trials[index][name], 0) / repeats.length);
    return { name, emod: meanOf(theirs), ours: meanOf(ours), ...pairedGap(ours, theirs) };
  });
  console.table(
    Object.fromEntries(
      compared.map((one) => [
        one.name,
        {
          EMOD: Number(one.emod.mean.toPrecision(4)),
          Carecast: Number(one.ours.mean.toPrecision(4)),
          "gap, %": percent(one.gap),
          "standard error, %": percent(one.standardError),
          "would catch, %": percent(one.detectable),
          agrees: one.agrees,
        },
      ]),
    ),
  );
  const figures = Object.fromEntries(compared.map((one) => [one.name, one.emod]));
  if (record) writeRecord(record, { ...subject, emod: EMOD_VERSION, runs, figures });
  if (!compared.every(({ agrees }) => agrees)) process.exitCode = 1;
}

await new Command("npm run agreement --")
  .argument("<project>", "an HIV model, as `carecast run` takes it")
  .requiredOption("--periods <list>", "the years to compare, such as 2000,2001-2010", periodsIn)
  .option("--scenario <name>", "one of the project's scenarios (default: the first)")
  .option("--set <path=value>", "replace an input value; repeat for more", withSetting, {})
  .option("--runs <n>", "EMOD's runs, one for each row of parameters; errors are rough below 20", wholeNumber, 20)
  .option("--repeats <n>", "Carecast's trials for each of them", wholeNumber, 3)
  .option("--workers <n>", "how many to run at once", wholeNumber, availableParallelism())
  .option("--keep <folder>", "where EMOD's runs are kept and reused", packageFile(".tools", `runs-${EMOD_VERSION}`))
  .option("--record <file>", "write EMOD's means and standard errors there")
  .action(compare)
  .parseAsync();
