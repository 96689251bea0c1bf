import { type Command, Option } from "commander";
import { EXAMPLES, init, type InitOptions } from "../api/init.js";
import { validate } from "../api/run.js";
import { isError } from "../base/errors.js";
import { PARTS } from "../registry/registry.js";
import { quoteForShell } from "../run/local.js";
import { shortPath } from "../store/folder-store.js";
import { JSON_OPTION, type PlanFlags, planOptionsFrom, withPlanOptions } from "./options.js";
import { allProblemLines, problemLines, problemTally } from "./problems.js";
import { print, printJson } from "./terminal.js";

export function addInputCommands(program: Command): void {
  withPlanOptions(program.command("validate").description("list every problem in an input, with its place and remedy"))
    .argument("<input>", "anything that `run` takes")
    .option("--all", "give every problem in full, and not one entry for each kind")
    .action(async (input: string, { all, ...flags }: PlanFlags & { all?: boolean }) => {
      const problems = await validate(input, planOptionsFrom(flags));
      const valid = !problems.some(isError);
      if (flags.json) printJson({ valid, problems });
      else
        print([
          ...(all ? allProblemLines : problemLines)(problems),
          `${problemTally(problems)}. ${valid ? "The input can be run." : "The input cannot be run yet."}`,
        ]);
      if (!valid) process.exitCode = 2;
    });

  const names = [...EXAMPLES.keys()];
  const nouns = [...EXAMPLES].map(([name, { noun = name }]) => noun);
  const [help] = PARTS.flatMap(({ front }) => front.help?.init ?? []);
  const [folder] = PARTS.flatMap(({ front }) => front.folder ?? []);
  program
    .command("init")
    .description(`write a starter ${nouns.slice(0, -1).join(", ")} or ${nouns.at(-1)}; or a study of your own project`)
    .argument("[target]", `a folder, or ${help.target}`, ".")
    .addOption(new Option("--example <name>", `what to write (default: ${names[0]})`).choices(names))
    .option("--from <project>", folder.help)
    .option("--csv", help.csv)
    .option(...JSON_OPTION)
    .action(async (target: string, flags: InitOptions & { json?: boolean }) => {
      const starter = await init(target, flags);
      const input = shortPath(starter.input);
      if (flags.json) printJson(starter);
      else
        print([
          `Wrote ${input}${flags.from === undefined ? ", with made-up figures" : ". Check its choices"}. To run it:`,
          `  carecast run ${quoteForShell(input)}`,
        ]);
    });
}
