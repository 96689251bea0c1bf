import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { run } from "../../lib/index.js";
import { hashesOf, ROOT, scratch } from "../support/files.js";
import { type Cloud, startCloud } from "./harness.js";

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
