import { once } from "node:events";
import { type Command, Option } from "commander";
import { EXPORT_FORMATS, type ExportOptions, exportRun } from "../api/export.js";
import { CarecastError } from "../base/errors.js";
import { runCommand } from "./cloud-options.js";
import { type JsonFlag, wholeNumber } from "./options.js";
import { counted, print, printJson, printText, warn } from "./terminal.js";

export function addExportCommand(program: Command): void {
  runCommand(program, "export", "write a run's summary, or every trial's values, as CSV, xlsx or Parquet")
    .option("--out <file>", "the file to write (default: CSV on standard output)")
    .addOption(new Option("--format <name>", "the format (default: by the file's extension)").choices(EXPORT_FORMATS))
    .option("--per-trial", "every trial's values, in place of their statistics")
    .option("--scenario <id>", "only this scenario")
    .option("--point <k>", "only this sweep point", wholeNumber)
    .option("--measure <name>", "only this measure")
    .option("--force", "replace the file if it exists")
    .action(async (run: string, flags: ExportOptions & JsonFlag) => {
      const stopping = new AbortController();
      const stop = (): void => stopping.abort(new CarecastError("The export was stopped, and no file was written."));
      // The default handling would end the process before its draft is removed.
      const signals = flags.out === undefined ? [] : ["SIGINT", "SIGTERM"];
      for (const signal of signals) process.once(signal, stop);
      try {
        const onText = flags.json ? undefined : printAndWait;
        const exported = await exportRun(run, { ...flags, onText, onWarning: warn, signal: stopping.signal });
        if (flags.json) printJson(exported);
        else if (exported.file) print(`Wrote ${counted(exported.rows, "row")} to ${exported.file}`);
      } finally {
        for (const signal of signals) process.off(signal, stop);
      }
    });
}

/** Rows would pile up in memory behind a slow reader. */
async function printAndWait(text: string): Promise<void> {
  printText(text);
  if (process.stdout.writableNeedDrain) await once(process.stdout, "drain");
}
