import { Command } from "commander";
import { PARTS } from "../registry/registry.js";
import { VERSION } from "../base/version.js";
import { addCompareCommand } from "./compare-command.js";
import { addExportCommand } from "./export-command.js";
import { addInputCommands } from "./input-commands.js";
import { addManageCommands } from "./manage-commands.js";
import { addRunCommands } from "./run-commands.js";
import { addScoreCommand } from "./score-command.js";
import { addServeCommand } from "./serve-command.js";
import { addSharingCommands } from "./sharing-commands.js";
import { addValueCommand } from "./value-command.js";

export function buildProgram(): Command {
  const program = new Command("carecast")
    .description("Forecast care needs and health staff, with intervals.")
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError("Add --help to see what can be given.")
    .addHelpText(
      "after",
      PARTS.flatMap(({ front }) => (front.help?.start ? `\n${front.help.start.join("\n  ")}` : [])).join("\n"),
    );
  addRunCommands(program);
  addCompareCommand(program);
  addValueCommand(program);
  addScoreCommand(program);
  addExportCommand(program);
  addInputCommands(program);
  addManageCommands(program);
  addSharingCommands(program);
  addServeCommand(program);
  return program;
}
