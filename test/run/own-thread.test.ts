import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { cancel, run, status } from "../../lib/index.js";
import { carecast, startCarecast } from "../support/cli.js";
import { hashesOf, ROOT, scratch } from "../support/files.js";

const COUNTRY = join(ROOT, "examples/country");

describe("a campaign on the command's own thread", () => {
  it("gives the same files as on workers", async () => {
    const out = scratch();
    const flags = ["--trials", "2", "--workers", "1", "--years", "1988-1995", "--out", out];
    expect((await carecast(["run", COUNTRY, ...flags])).code).toBe(0);
    const { location } = await run(COUNTRY, { trials: 2, workers: 2, years: [1988, 1995], out: scratch() });
    expect(Object.keys(hashesOf(out))).toContain("summary.csv");
    expect(hashesOf(out)).toEqual(hashesOf(location));
  });

  it.each(["Ctrl-C", "cancel"])("is stopped within a trial by %s", async (way) => {
    const out = scratch();
    const flags = ["--trials", "1", "--set", "config/x_Base_Population=100", "--out", out];
    const { child, ended } = startCarecast(["run", COUNTRY, ...flags]);
    while (!existsSync(join(out, "work/owner.json"))) await sleep(10);
    await sleep(300);
    if (way === "cancel") await cancel(out);
    else child.kill("SIGINT");
    expect(await ended).toMatchObject({ code: 1, stderr: expect.stringContaining("The run was stopped") });
    expect(await status(out)).toMatchObject({ status: "stopped", trialsDone: 0 });
  });
});
