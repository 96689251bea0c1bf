import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InvokeCommand, LambdaClient, ListFunctionsCommand } from "@aws-sdk/client-lambda";
import { SNSClient, SubscribeCommand } from "@aws-sdk/client-sns";
import { CreateQueueCommand, ReceiveMessageCommand, SQSClient } from "@aws-sdk/client-sqs";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { getValue, putValue } from "../../lib/cloud/steps/results.js";
import { run } from "../../lib/index.js";
import { diskSource } from "../../lib/input/disk-source.js";
import { plan } from "../../lib/run/plan.js";
import { prepare } from "../../lib/run/prepare.js";
import { readRecord } from "../../lib/run/format/record.js";
import { carecast } from "../support/cli.js";
import { EXAMPLE, hashesOf, hashOf, ROOT, scratch } from "../support/files.js";
import { aWorkbook, setCells } from "../support/workbooks.js";
import { type Cloud, startCloud, until } from "./harness.js";

const ONE_SCENARIO = ["--scenario", "ScaleUp"];
const longerVisits = () => aWorkbook((sheets) => setCells(sheets.TaskValues, "ANC", { MinsPerContact: 40 }));
const localHashes = async (trials: number) =>
  hashesOf((await run(EXAMPLE, { trials, scenarios: ["ScaleUp"], out: scratch() })).location);

let cloud: Cloud;
let firings: Promise<string[]>;
const inCloud = (trials: number, ...more: string[]) => [
  "run",
  EXAMPLE,
  "--cloud",
  "--trials",
  String(trials),
  ...ONE_SCENARIO,
  ...more,
];

beforeAll(async () => {
  cloud = await startCloud({
    maxConcurrency: 2,
    schedules: [{ name: "minutely", rate: "1 minute", input: "inputs/scheduled", trials: 2 }],
  });
  await cloud.upload(EXAMPLE, "inputs/scheduled");
  await cloud.upload(EXAMPLE, "inputs/example");
  // A schedule takes minutes to fire twice, so it is watched while the other tests run.
  firings = (async () => {
    const first = await until(() => cloud.bucket.latest("minutely"), 150);
    await cloud.upload(longerVisits(), "inputs/scheduled");
    const second = await until(
      () => cloud.bucket.latest("minutely").then((latest) => latest!.runId !== first.runId && latest),
      150,
    );
    return [first.runId, second.runId];
  })();
  firings.catch(() => undefined);
});
afterEach(() => void (cloud.proxy.faults.length = 0));
afterAll(() => cloud?.stop());

describe("a run on the emulator has the same files as a local one", () => {
  it("with one invocation for each of 200 trials", async () => {
    const { id, location } = await cloud.json(...inCloud(200));
    expect(await cloud.maps(id)).toEqual([{ label: "ShortTrials", items: 200, status: "SUCCEEDED" }]);
    expect(cloud.proxy.count("PUT", new RegExp(`/work/${id}/parts/`))).toBe(200);
    // The plan, the aggregate, and each warm trial Lambda once.
    expect(cloud.proxy.count("GET", new RegExp(`${id}/model.json`))).toBeLessThan(10);
    expect(hashesOf(location)).toEqual(await localHashes(200));
  });

  it("in batches that cross blocks, reduced in stages, though a slice is spoilt", async () => {
    cloud.proxy.faults.push({ method: "GET", path: /\/slices\//, times: 1, status: 200 });
    const { id, location } = await cloud.json(...inCloud(5000, "--trials-per-invocation", "700", "--reduce", "staged"));
    const maps = await cloud.maps(id);
    expect(maps.map(({ label }) => label)).toEqual(["ShortTrials", "Reduce", "Reduce", "Reduce"]);
    expect(maps[0].items).toBe(8);
    expect(cloud.proxy.count("PUT", new RegExp(`/work/${id}/results/.*/slices/`))).toBe(1);
    expect(hashesOf(location)).toEqual(await localHashes(5000));
  });

  it("for a study of places in stages, and again once it has been damaged and repaired", async () => {
    const study = join(ROOT, "examples/studies/districts.yaml");
    const flags = "--cloud --trials 3 --keep full --trials-per-invocation 2 --reduce staged".split(" ");
    const { id, location } = await cloud.json("run", study, ...flags);
    const local = hashesOf((await run(study, { trials: 3, keep: "full", out: scratch() })).location);
    // Whole results are packed by another Node's zlib.
    const results = Object.fromEntries(Object.entries(local).filter(([path]) => !path.startsWith("full/")));
    expect(hashesOf(location)).toMatchObject(results);

    const store = cloud.bucket.run(id);
    for (const key of ["analysis/totals.csv", "trials/1/1-3.bin", "full/2/1.json.gz"]) await store.put(key, "damaged");
    await store.delete(["summary.csv"]);
    const repaired = await cloud.json("resume", store.location, "--repair", "--out", scratch());
    expect(hashesOf(repaired.location)).toEqual(hashesOf(location));

    await store.put("inputs/studies/districts.csv", "edited");
    const { code, stderr } = await cloud.cli("resume", store.location, "--repair");
    expect([code, stderr]).toEqual([1, expect.stringMatching(/districts.csv in s3:\S+ is damaged/)]);
  });

  it("with `auto`, and every whole result kept", async () => {
    const { id, location } = await cloud.json(...inCloud(12, "--trials-per-invocation", "auto", "--keep", "full"));
    expect((await cloud.maps(id))[0].items).toBeLessThan(12);
    expect(hashOf(location, "summary.csv")).toBe((await localHashes(12))["summary.csv"]);
    expect(await cloud.json("trial", id, "7", "--cloud")).toEqual(await cloud.json("trial", location, "7"));
  });

  it("started from the console, on Standard children when a batch is long", async () => {
    const first = await cloud.execute({ input: "inputs/example/", name: "by-hand", trials: 6, scenarios: ["ScaleUp"] });
    expect(first.result).toEqual({ runId: "by-hand", next: "done" });
    expect(hashOf((await cloud.json("pull", "by-hand")).location, "summary.csv")).toBe(
      (await localHashes(6))["summary.csv"],
    );

    await plan(
      await prepare(diskSource, EXAMPLE, { trials: 2, scenarios: ["ScaleUp"] }),
      cloud.bucket.run("long"),
      "long",
    );
    await cloud.execute({ runId: "long", secondsPerTrial: 100 });
    expect(await cloud.maps("long")).toEqual([{ label: "LongTrials", items: 2, status: "SUCCEEDED" }]);
  });
});

describe("faults", () => {
  it("retries a trial that fails once, and rides out throttling and a cut-off reply", async () => {
    cloud.proxy.faults.push(
      { method: "PUT", path: /parts\/0\/1\/5-5.bin/, times: 1, status: 403, code: "AccessDenied" },
      { method: "PUT", path: /parts\/0\/1\/6-6.bin/, times: 2, status: 503, code: "SlowDown" },
      { method: "GET", path: /parts\/0\/1\/7-7.bin/, times: 1, cutOff: true },
    );
    const { location } = await cloud.json(...inCloud(8));
    expect(cloud.proxy.faults.map(({ times }) => times)).toEqual([0, 0, 0]);
    expect(hashesOf(location)).toEqual(await localHashes(8));
  });

  it("names a trial that always fails, alerts, and resumes with only that one", async () => {
    const sqs = new SQSClient(cloud.config);
    const { QueueUrl } = await sqs.send(new CreateQueueCommand({ QueueName: "alerts" }));
    const subscription = {
      TopicArn: cloud.output("CarecastAlerts"),
      Protocol: "sqs",
      Endpoint: "arn:aws:sqs:us-east-1:000000000000:alerts",
    };
    await new SNSClient(cloud.config).send(new SubscribeCommand(subscription));

    cloud.proxy.faults.push({
      method: "PUT",
      path: /parts\/0\/1\/5-5.bin/,
      times: Infinity,
      status: 403,
      code: "AccessDenied",
    });
    const { code, stderr } = await cloud.cli(...inCloud(8));
    expect(code).toBe(1);
    expect(stderr).toMatch(/1 trial is missing: trial 5 of ScaleUp \(The test refused this.\)/);
    const address = /carecast resume (s3:\S+)/.exec(stderr)![1];
    const failed = await cloud.json("status", address);
    expect(failed).toMatchObject({
      status: "failed",
      trialsDone: 7,
      missing: [{ first: 5, last: 5 }],
      record: { status: "incomplete" },
    });
    expect(await cloud.bucket.run(failed.id).get("summary.csv")).toBeUndefined();
    const [alert] = await until(async () => (await sqs.send(new ReceiveMessageCommand({ QueueUrl }))).Messages);
    expect(alert.Body).toMatch(new RegExp(`ended as FAILED.*${failed.id}`));

    cloud.proxy.faults.length = 0;
    const { location } = await cloud.json("resume", address);
    expect((await cloud.maps(failed.id))[0].items).toBe(1);
    expect(hashesOf(location)).toEqual(await localHashes(8));
  });

  it("cancels, counts a trial that is delivered twice once, and redoes a damaged one", async () => {
    cloud.proxy.faults.push({
      method: "PUT",
      path: /parts\/0\/1\/(3-3|4-4).bin/,
      times: 2,
      delayMs: 8000,
      status: 403,
      code: "AccessDenied",
    });
    const { id } = await cloud.json(...inCloud(10, "--detach"));
    expect((await cloud.json("status", id)).status).toBe("running");
    expect((await cloud.json("cancel", id)).status).toBe("cancelled");
    // The emulator lets a stopped map's children finish, as AWS does with Express ones.
    await until(async () => (await cloud.maps(id))[0].status !== "RUNNING");
    expect((await readRecord(cloud.bucket.run(id))).status).toBe("incomplete");

    const lambda = new LambdaClient(cloud.config);
    const { FunctionName } = (await lambda.send(new ListFunctionsCommand())).Functions!.find(
      ({ Description }) => Description === "Carecast: trial",
    )!;
    for (const [first, count] of [
      [2, 1],
      [2, 1],
      [6, 3],
    ]) {
      const Payload = JSON.stringify({ runId: id, execution: "again", item: { trials: [{ case: 0, first, count }] } });
      expect((await lambda.send(new InvokeCommand({ FunctionName, Payload }))).FunctionError).toBeUndefined();
    }
    await cloud.bucket.run(id).put("work/parts/0/1/9-9.bin", "damaged");

    const { location } = await cloud.json("resume", id);
    expect((await cloud.maps(id)).map(({ items }) => items)).toEqual([1]);
    expect(hashesOf(location)).toEqual(await localHashes(10));
  });

  it.each([
    [{ input: "inputs/none.xlsx" }, /no such file/],
    [{ input: "inputs/../runs/by-hand/model.json" }, /Give a key under inputs\//],
    [{ input: "inputs/example", name: "../escape" }, /name: Use up to 64/],
    [{ input: "inputs/example", name: "by-hand" }, /already a run named by-hand/],
    [{ input: "inputs/example", trails: 5 }, /trails/],
    [{ input: "inputs/example", set: { "scenario/MaxUtilization": 85 } }, /Enter 0.85/],
    [{ input: "inputs/example", trials: 1_000_000 }, /would cost about/],
  ])("refuses %j without running a trial", async (input, cause) => {
    expect(await cloud.execute(input)).toMatchObject({
      status: "FAILED",
      error: "InputError",
      cause: expect.stringMatching(cause),
    });
  });
});

describe("before anything is spent", () => {
  it("estimates with --dry-run, and stops at the cost limit, uploading nothing", async () => {
    const ownRuns = async () =>
      (await cloud.bucket.root.children("runs/")).folders.filter((id) => !id.startsWith("minutely"));
    const before = await ownRuns();
    const estimate = await cloud.json(...inCloud(1_000_000, "--dry-run"));
    expect(estimate.stages[1]).toMatchObject({ stage: "trials", invocations: 1_000_000 });
    const { code, stderr } = await cloud.cli(...inCloud(1_000_000));
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/--max-cost: The run would cost about \d+\.\d\d USD, and the limit is 5.00 USD/),
    ]);
    expect(await ownRuns()).toEqual(before);
  });

  it.each([
    [{ AWS_ACCESS_KEY_ID: "", AWS_SECRET_ACCESS_KEY: "" }, /^error: No AWS credentials were found: .*\.\n$/],
    [{ AWS_REGION: undefined, AWS_DEFAULT_REGION: undefined }, /^error: No AWS Region is set: .*\.\n$/],
    [{ CARECAST_STACK: "Other" }, /^error: There is no stack Other in us-east-1: .*\.\n$/],
  ])("says in one sentence what is wrong with %j", async (env, sentence) => {
    const { code, stderr } = await carecast(inCloud(2), { cwd: scratch(), env });
    expect([code, stderr]).toEqual([1, expect.stringMatching(sentence)]);
  });

  it.each([
    ["Older", { protocol: 0 }],
    ["OtherNumbers", { protocol: 1, resultsVersions: { workforce: 99 } }],
  ])("refuses the incompatible stack %s", async (StackName, settings) => {
    const { CloudFormationClient, CreateStackCommand } = await import("@aws-sdk/client-cloudformation");
    const Outputs = {
      CarecastBucket: { Value: "bucket" },
      CarecastStateMachine: { Value: "arn" },
      CarecastSettings: { Value: JSON.stringify({ productVersion: "0.0.1", ...settings }) },
    };
    const TemplateBody = JSON.stringify({ Resources: { Topic: { Type: "AWS::SNS::Topic" } }, Outputs });
    await new CloudFormationClient(cloud.config).send(new CreateStackCommand({ StackName, TemplateBody }));
    const { stderr } = await cloud.cli(...inCloud(2, "--stack", StackName));
    expect(stderr).toMatch(
      /^error: The stack \w+ runs Carecast 0.0.1, which does not match this one .*cdk deploy.*\n$/,
    );
  });
});

describe("sharing", () => {
  it("pushes a local run, lists it, and gives links that work over HTTP until they expire", async () => {
    const { location, record } = await run(EXAMPLE, { trials: 4, out: scratch() });
    expect((await cloud.cli("share", location)).stderr).toMatch(/not in S3.*\n.*carecast push/);
    await cloud.json("push", location);
    expect(await cloud.json("list", "--cloud")).toContainEqual(
      expect.objectContaining({ id: record.id, status: "complete" }),
    );

    const { links, limitedBy } = await cloud.json("share", record.id);
    expect([links[0].path, links.length, limitedBy]).toEqual(["report.html", record.outputs.length - 1, "request"]);
    for (const { path, url } of links)
      expect(await (await fetch(url)).text()).toBe(readFileSync(join(location, path), "utf8"));
    expect((await fetch(links[0].url)).headers.get("content-type")).toMatch(/^text\/html/);
    expect(hashOf((await cloud.json("report", record.id)).file)).toBe(hashOf(location, "report.html"));

    const exported = join(scratch(), "summary.csv");
    await cloud.json("export", record.id, "--out", exported);
    expect(hashOf(exported)).toBe(hashOf(location, "summary.csv"));

    const brief = await cloud.json("share", record.id, "--expires", "1s");
    await until(async () => (await fetch(brief.links[0].url)).status === 403, 10);
  });

  it.each(["summary.csv", "trials/0/1-4.bin"])("will not pull a run whose %s has been altered", async (key) => {
    const { location, record } = await run(EXAMPLE, { trials: 4, out: scratch() });
    const pushed = await cloud.json("push", location, `s3://${cloud.bucket.root.bucket}/elsewhere/${record.id}`);
    const original = readFileSync(join(location, key));
    await cloud.bucket.root.put(
      `elsewhere/${record.id}/${key}`,
      original.map((byte, index) => (index === 200 ? byte ^ 1 : byte)),
    );
    const out = scratch();
    const { code, stderr } = await cloud.cli("pull", pushed.location, "--out", out);
    expect([code, stderr, existsSync(join(out, key))]).toEqual([
      1,
      expect.stringContaining("does not match its hash"),
      false,
    ]);

    await cloud.bucket.root.put(`elsewhere/${record.id}/${key}`, original);
    await cloud.json("pull", pushed.location, "--out", out);
    expect(hashesOf(out)).toEqual(hashesOf(location));
  });

  it("writes a large file in parts over several invocations, and lists more than a page of keys", async () => {
    const store = cloud.bucket.run("store-test");
    for (const fill of [1, 2, 3]) {
      const writer = await store.writer("large.csv", await getValue(store, "work/upload"));
      await writer.write(Buffer.alloc(5_000_000, fill));
      await putValue(store, "work/upload", writer.save!());
    }
    await (await store.writer("large.csv", await getValue(store, "work/upload"))).close();
    const seam = new Uint8Array(2);
    await store.readInto("large.csv", 9_999_999, seam);
    expect([...seam]).toEqual([2, 3]);
    for (let first = 0; first < 1020; first += 30)
      await Promise.all(Array.from({ length: 30 }, (_, index) => store.put(`work/many/${first + index}`, "")));
    expect(await store.list("work/many/")).toHaveLength(1020);
  });
});

describe("scheduled refreshes", () => {
  const firing = (day: number) => ({
    input: "inputs/example",
    trials: 2,
    refresh: { schedule: "daily", scheduledTime: `2027-03-0${day}T06:00:00Z` },
  });

  it("make one run of a firing that is delivered twice", async () => {
    const both = await Promise.all([cloud.execute(firing(2)), cloud.execute(firing(2))]);
    expect(both.map(({ result }) => `${result.runId} ${result.next}`).toSorted()).toEqual([
      "daily-20270302-060000 done",
      "daily-20270302-060000 duplicate",
    ]);
    expect((await cloud.execute(firing(2))).result.next).toBe("duplicate");
  });

  it("move `latest` only to a complete, newer run", async () => {
    expect((await cloud.execute(firing(1))).status).toBe("SUCCEEDED");
    cloud.proxy.faults.push({
      method: "PUT",
      path: /daily-20270303.*parts/,
      times: Infinity,
      status: 403,
      code: "AccessDenied",
    });
    expect((await cloud.execute(firing(3))).status).toBe("FAILED");
    expect((await cloud.json("status", "latest/daily")).id).toBe("daily-20270302-060000");

    cloud.proxy.faults.length = 0;
    await cloud.json("resume", "daily-20270303-060000");
    expect((await cloud.json("status", "latest/daily")).record.refresh.changes).toMatchObject({
      since: "daily-20270302-060000",
      files: [],
      values: [],
    });
  });

  it("fire by themselves, read the input as it is then, and record what changed", async () => {
    const [first, second] = await firings;
    const { changes } = (await readRecord(cloud.bucket.run(second))).refresh!;
    expect(changes).toMatchObject({
      since: first,
      values: [{ path: "tasks/ANC/MinsPerContact", before: 20, after: 40 }],
    });
    expect(changes!.files).toContain("inputs/scheduled/TaskValues.csv");
    expect(changes!.headline.filter(({ before, after }) => after > before)).toHaveLength(42);
  });
});

it("asks nothing of S3, in all of the above, that a function's role forbids", () => {
  expect(new Set(cloud.proxy.requests.map(({ caller }) => caller))).toEqual(
    new Set(["plan", "trial", "reduce", "aggregate"]),
  );
  expect(cloud.forbidden()).toEqual([]);
});
