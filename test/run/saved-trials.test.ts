import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { run, status } from "../../lib/index.js";
import { CHECKPOINTS, listCheckpoints } from "../../lib/run/course/checkpoints.js";
import { runBundle } from "../../lib/run/course/perform.js";
import { Run } from "../../lib/run/open/run.js";
import { FolderStore } from "../../lib/store/folder-store.js";
import { carecast } from "../support/cli.js";
import { ROOT, scratch } from "../support/files.js";

const NEVER = { isDue: () => false, stops: true };

/** Of its two trials, the second is saved at steps 1 and 2. The first is stored, and has left a checkpoint. */
async function aStoppedRun() {
  const out = scratch();
  const options = { trials: 2, set: { "config/x_Base_Population": 0.02 }, out, signal: AbortSignal.abort() };
  await expect(run(join(ROOT, "examples/country"), options)).rejects.toThrow("The run was stopped");
  const stopped = await Run.open(new FolderStore(out));
  const saveAt = (first: number, step: number) => {
    let asked = 0;
    return runBundle(stopped, { case: 0, first, count: 1 }, { isDue: () => ++asked >= step, stops: true });
  };
  await Promise.all([saveAt(1, 1), saveAt(2, 1), saveAt(2, 2)]);
  await runBundle(stopped, { case: 0, first: 1, count: 1 }, NEVER);
  return { out, stopped, place: `trial 2 of ${stopped.record.scenarios[0]}, at step 2` };
}

async function damage({ store }: Run) {
  for (const { key } of await store.list(CHECKPOINTS))
    if (key.includes("/2-0-2-")) writeFileSync(join(store.location, key), "damaged");
}

it("says from which step an unfinished trial goes on", async () => {
  const { out, stopped, place } = await aStoppedRun();
  expect((await status(out)).saved).toEqual([{ point: 0, scenario: stopped.record.scenarios[0], trial: 2, step: 2 }]);
  expect((await carecast(["status", out])).stdout).toMatch(new RegExp(`Saved +${place}\n`));
  const { code, stderr } = await carecast(["resume", out, "--workers", "1"]);
  expect([code, stderr.includes("damaged")]).toEqual([0, false]);
  expect(stderr).toContain(`Going on from 1 checkpoint:\n  ${place}\n`);
  expect((await status(out)).saved).toBeUndefined();
});

it("shows in the status that a checkpoint was discarded", async () => {
  const { out, stopped, place } = await aStoppedRun();
  await damage(stopped);
  const saved = (await listCheckpoints(stopped)).filter(({ step }) => step === 2);
  await runBundle(stopped, { case: 0, first: 2, count: 1, saved }, { isDue: () => true, stops: true });
  const { stdout } = await carecast(["status", out]);
  expect(stdout).toMatch(new RegExp(`Saved .* at step 1\nDiscarded +${place} \\(damaged`));
});

it("warns once, on resuming, of a checkpoint that is damaged", async () => {
  const { out, stopped, place } = await aStoppedRun();
  await damage(stopped);
  const { code, stderr } = await carecast(["resume", out, "--workers", "1"]);
  expect([code, stderr.split(`The checkpoint of ${place}, was damaged`).length - 1]).toEqual([0, 1]);
  expect(await stopped.store.list(CHECKPOINTS)).toEqual([]);
});
