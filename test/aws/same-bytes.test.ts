import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { run } from "../../lib/index.js";
import { hashesOf, ROOT, scratch } from "../support/files.js";
import { aStudy, LINKED, WORKFORCE, YEARLY_VISIT } from "../study/support.js";
import { type Cloud, startCloud } from "./harness.js";
import { forbiddenAmong, isOpenToReaders } from "./permissions.js";

let cloud: Cloud;
beforeAll(async () => void (cloud = await startCloud({ maxConcurrency: 2 })));
afterAll(() => cloud?.stop());

it.each(["examples/country", "examples/campaign/campaign.json"])(
  "gives the same bytes on the emulator as locally for the campaign in %s",
  async (example) => {
    const input = join(ROOT, example);
    const { id, location } = await cloud.json("run", input, "--cloud", "--trials", "3");
    expect(await cloud.maps(id)).toMatchObject([{ items: 3, status: "SUCCEEDED" }]);
    const local = hashesOf((await run(input, { trials: 3, out: scratch() })).location);
    expect(local).toHaveProperty(["summary.csv"]);
    expect(hashesOf(location)).toEqual(local);
  },
);

it.each([
  [
    "a sweep",
    { ...WORKFORCE, staff: { Nurse: 5 }, sweep: { grid: { "tasks/*/MinsPerContact": { scale: [1, 2] } } } },
    20,
  ],
  ["a precision run", { ...WORKFORCE, precision: "0.01%", maxTrials: 50 }, 50],
  ["a linked run", { ...LINKED, scenarios: { asIs: {}, larger: { "config/x_Base_Population": 2 } } }, 2],
])("gives the same bytes on the emulator as locally for %s", async (_, study, trials) => {
  const input = aStudy(study, { "campaign.json": YEARLY_VISIT });
  const { location, record } = await cloud.json("run", input, "--cloud", "--trials-per-invocation", "10");
  expect(record.trials).toBe(trials);
  expect(forbiddenAmong(cloud.proxy.requests)).toEqual([]);
  expect(record.outputs.filter(({ path }: { path: string }) => !isOpenToReaders(`runs/${record.id}/${path}`))).toEqual(
    [],
  );
  expect(hashesOf(location)).toEqual(hashesOf((await run(input, { out: scratch() })).location));
});
