// `npm run try:cloud`: the cloud path on an emulator. Arguments after `--` replace those of the example's `run`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline/promises";
import { packageFile } from "../../lib/base/package-root.js";
import { deploy } from "./deploy.js";
import { startEmulator } from "./ministack.js";

const given = process.argv.slice(2);
const runArguments = given.length > 0 ? given : [packageFile("examples", "workforce"), "--trials", "50"];

process.once("SIGINT", () => process.exit(1));
const emulator = await startEmulator();
try {
  Object.assign(process.env, emulator.env);
  console.error(`Deploying to the emulator at ${emulator.endpoint}. Nothing here touches AWS or costs money.`);
  await deploy(emulator.endpoint, { maxConcurrency: 2 });
  const cli = spawn(process.execPath, [packageFile("dist", "cli.js"), "run", ...runArguments, "--cloud"], {
    stdio: "inherit",
    cwd: process.env.INIT_CWD,
  });
  [process.exitCode] = await once(cli, "exit");

  if (process.stdin.isTTY) {
    const variables = Object.entries(emulator.env).map(([name, value]) => `${name}=${value}`);
    console.error(
      `\nTo try \`carecast list --cloud\`, \`share\` and the rest, paste this into another terminal:\n\nexport ${variables.join(" ")}\n`,
    );
    const prompt = createInterface({ input: process.stdin, output: process.stderr });
    await prompt.question("Press Enter to stop the emulator. ").catch(() => "");
    prompt.close();
  }
} finally {
  await emulator.stop();
}
