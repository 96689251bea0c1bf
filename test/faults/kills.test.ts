import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { resume, run } from "../../lib/index.js";
import { carecast } from "../support/cli.js";
import { hashesOf, hashOf, scratch } from "../support/files.js";
import { aSmallStudy, dice } from "./support.js";

const KILLS = 100;
// About as many file operations as an unbroken run makes.
const OPERATIONS = 200;
const HOOK = join(import.meta.dirname, "kill-at.cjs");

const expectNoRun = (out: string) => expect(resume(out)).rejects.toThrow(/There is no run here/);

it(`ends with the bytes of an unbroken run after ${KILLS} kills of the process or a worker`, async () => {
  const study = aSmallStudy();
  const unbroken = hashesOf((await run(study, { out: scratch(), workers: 1 })).location);
  const below = dice("kills");
  const log = join(scratch(), "kills");
  writeFileSync(log, "");
  const kills = () => readFileSync(log, "utf8").split("\n").slice(0, -1);

  async function underFire(...command: string[]) {
    const workersAt = [below(15), 15 + below(15), 30 + below(30)];
    const KILL_PLAN = JSON.stringify({ processAt: below(OPERATIONS), workersAt, log });
    const NODE_OPTIONS = `--require ${JSON.stringify(HOOK)}`;
    const { code, stderr } = await carecast([...command, "--workers", "2"], { env: { KILL_PLAN, NODE_OPTIONS } });
    expect(code === 1 ? stderr : `ended with ${code}`).toMatch(/A worker stopped 3 times.*resume|ended with (0|null)/);
    return code === 0;
  }

  while (kills().length < KILLS) {
    const out = scratch();
    let isDone = await underFire("run", study, "--out", out);
    if (!existsSync(join(out, "run.json"))) {
      await expectNoRun(out);
      continue;
    }
    while (!isDone) isDone = await underFire("resume", out);
    expect(hashesOf(out)).toEqual(unbroken);
    for (const { path, sha256 } of (await resume(out)).record.outputs) expect(hashOf(out, path)).toBe(sha256);
  }
  expect(new Set(kills().map((kill) => kill.split(" ")[0]))).toEqual(new Set(["process", "worker"]));
}, 300_000);
