import type { Command } from "commander";
import { DEFAULT_PORT, serve, type ServeOptions } from "../serve/serve.js";
import { JSON_OPTION, type JsonFlag, wholeNumber } from "./options.js";
import { print, printJson, tell } from "./terminal.js";

export function addServeCommand(program: Command): void {
  program
    .command("serve")
    .description("check and run workbooks from a page in your browser")
    .option("--port <n>", `the port, or 0 for any that is free (default: ${DEFAULT_PORT})`, wholeNumber)
    .option("--runs <dir>", "the folder in which runs are made and listed (default: runs)")
    .option(...JSON_OPTION)
    .action(async (flags: ServeOptions & JsonFlag) => {
      const { url, close } = await serve(flags);
      const interrupted = new Promise((done) => {
        for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, done);
      });
      if (flags.json) printJson({ url }, 0);
      else print(url);
      tell("Open this address in a browser on this computer. Leave this window open; Ctrl-C ends it.");
      await interrupted;
      await close();
    });
}
