import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { run } from "../../lib/index.js";
import { CHECKPOINTS } from "../../lib/run/course/checkpoints.js";
import { hashesOf, ROOT, scratch } from "../support/files.js";
import { aStudy, COUNTRY } from "../study/support.js";
import { type Cloud, startCloud } from "./harness.js";

// With no time at all, each invocation runs one step, however fast the machine is.
const THREE_STEPS = {
  "config/Simulation_Duration": 3 * 365,
  "config/Simulation_Timestep": 365,
  "config/Base_Year": 2008,
};

let cloud: Cloud;
beforeAll(async () => void (cloud = await startCloud({ maxConcurrency: 2 })));
afterAll(() => cloud?.stop());

it("gives the bytes of a local run for an epidemic's trial that takes three invocations", async () => {
  const input = join(ROOT, "examples/country");
  const set = THREE_STEPS;
  await cloud.upload(input, "inputs/country");
  const request = { input: "inputs/country", name: "relay", trials: 1, set, checkpointSeconds: 0 };
  expect(await cloud.execute(request)).toMatchObject({ status: "SUCCEEDED" });

  expect((await cloud.maps("relay")).map(({ items }) => items)).toEqual([1, 1, 1]);
  const ofCheckpoints = cloud.proxy.requests.filter(({ path }) => path.includes("/relay/checkpoints/"));
  expect(ofCheckpoints.map(({ caller, method }) => `${caller} ${method}`)).toEqual([
    ...["PUT", "GET", "PUT", "GET"].map((method) => `trial ${method}`),
    ...Array(2).fill("aggregate DELETE"),
  ]);
  expect(await cloud.bucket.run("relay").list(CHECKPOINTS)).toEqual([]);
  expect(cloud.forbidden()).toEqual([]);

  const { location } = await cloud.json("pull", cloud.bucket.run("relay").location);
  const results = (folder: string) =>
    Object.entries(hashesOf(folder)).filter(([path]) => /^(summary|trials)/.test(path));
  const local = results((await run(input, { trials: 1, set, out: scratch() })).location);
  expect(local).toHaveLength(2);
  expect(results(location).toSorted()).toEqual(local.toSorted());
});

it("carries a trial's whole result and reports from one invocation to the next", async () => {
  const input = join(ROOT, "examples/country");
  const options = { trials: 1, set: THREE_STEPS, keep: "full" as const, reports: ["events"] };
  await cloud.upload(input, "inputs/whole");
  const request = { input: "inputs/whole", name: "whole", ...options, checkpointSeconds: 0 };
  expect(await cloud.execute(request)).toMatchObject({ status: "SUCCEEDED" });
  expect(await cloud.maps("whole")).toHaveLength(3);
  expect(cloud.forbidden()).toEqual([]);

  const kept = (folder: string) => Object.entries(hashesOf(folder)).filter(([path]) => /^(full|reports)/.test(path));
  const { location } = await cloud.json("pull", cloud.bucket.run("whole").location);
  const local = kept((await run(input, { ...options, out: scratch() })).location);
  expect(local).toHaveLength(2);
  expect(kept(location).toSorted()).toEqual(local.toSorted());
});

it("runs scenarios that share their history in one Lambda, and says so first", async () => {
  const outreach = "campaign/Events/10/Event_Coordinator_Config/Demographic_Coverage";
  const scenarios = { none: { [outreach]: 0 }, asIs: {}, all: { [outreach]: 1 } };
  const input = aStudy({ ...COUNTRY, trials: 2, set: { "config/x_Base_Population": 0.1 }, scenarios });
  const { notes } = await cloud.json("run", input, "--cloud", "--dry-run");
  expect(notes).toContain("3 scenarios share 1988 to 2025.");

  const { id, location } = await cloud.json("run", input, "--cloud");
  expect(await cloud.maps(id)).toMatchObject([{ items: 2, status: "SUCCEEDED" }]);
  expect(cloud.forbidden()).toEqual([]);
  expect(hashesOf(location)).toEqual(hashesOf((await run(input, { workers: 6, out: scratch() })).location));
});
