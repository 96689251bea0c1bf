import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { type IncomingMessage, request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, it, onTestFinished } from "vitest";
import { run } from "../../lib/api/run.js";
import { serve } from "../../lib/serve/serve.js";
import { carecast, startCarecast } from "../support/cli.js";
import { EXAMPLE, readJson, scratch } from "../support/files.js";
import { setCells } from "../support/workbooks.js";
import { aServer, workbookBytes } from "./support.js";

/** Unlike fetch, this sends the path and the headers as they are given. */
async function ask(url: string, path: string, body?: object, headers: Record<string, string> = {}) {
  const sent = request(url, { path, method: body ? "POST" : "GET", headers });
  sent.end(body instanceof Buffer ? body : body && JSON.stringify(body));
  const response: IncomingMessage = (await once(sent, "response"))[0];
  return { status: response.statusCode, headers: response.headers, text: await text(response) };
}

async function post(url: string, path: string, body: object = {}, headers = {}) {
  const answer = await ask(url, `/api/${path}`, body, { origin: new URL(url).origin, ...headers });
  return { code: answer.status, ...JSON.parse(answer.text) };
}

const get = async (url: string, path: string) => JSON.parse((await ask(url, `/api/${path}`)).text);

async function ended(url: string) {
  await expect.poll(async () => (await get(url, "job")).status, { timeout: 100_000 }).not.toBe("running");
  return get(url, "job");
}

describe("the guards", () => {
  it("answer only the server's own host and origin", async () => {
    const { url } = await aServer();
    const { port } = new URL(url);
    expect((await ask(url, "/")).status).toBe(200);
    expect((await ask(url, "/", undefined, { host: `localhost:${port}` })).status).toBe(200);
    expect((await ask(url, "/", undefined, { host: `other.invalid:${port}` })).status).toBe(403);
    expect((await ask(url, "/api/stop", {})).status).toBe(403);
    for (const origin of ["http://other.invalid", "null", "http://127.0.0.1"]) {
      expect((await ask(url, "/api/runs", undefined, { origin })).status).toBe(403);
      expect((await post(url, "stop", {}, { origin })).code).toBe(403);
    }
  });

  it("let out only the report and the summary of a run in the folder", async () => {
    const { url, runs } = await aServer();
    const outside = join(runs, "..");
    await run(EXAMPLE, { trials: 1, years: [2020, 2021], workers: 1, out: join(runs, "real") });
    cpSync(join(runs, "real"), outside, { recursive: true });
    symlinkSync(outside, join(runs, "linked"));
    for (const name of ["half", "plain"]) mkdirSync(join(runs, name));
    cpSync(join(outside, "run.json"), join(runs, "half/run.json"));
    symlinkSync(join(outside, "summary.csv"), join(runs, "half/summary.csv"));
    writeFileSync(join(runs, "plain/summary.csv"), "private");

    expect((await ask(url, "/runs/real/report.html")).headers["content-security-policy"]).toMatch(/^sandbox /);
    const folders = ["..", "%2e%2e", "real%2f..%2f..", "..%5c", "%00", "%zz", "linked", "half", "plain"];
    const paths = [...folders.map((name) => `/runs/${name}/summary.csv`), "/runs/real/model.json", "/../package.json"];
    for (const path of paths) expect((await ask(url, path)).status, path).toBe(404);
    expect((await post(url, "resume", { run: ".." })).code).toBe(404);
    expect(await get(url, "runs")).toMatchObject([{ name: "real" }, { name: "half" }]);
  });
});

describe("an upload", () => {
  it("is refused if it is no workbook, or too large", async () => {
    const { url } = await aServer();
    expect((await post(url, "workbooks?name=study.yaml", Buffer.from("a: 1"))).code).toBe(400);
    for (const headers of [{}, { "transfer-encoding": "chunked" }])
      expect((await post(url, "workbooks?name=a.xlsx", Buffer.alloc(50e6 + 1), headers)).code).toBe(413);
    expect((await post(url, "check", { workbook: EXAMPLE })).code).toBe(404);
    expect((await post(url, "check", { workbook: 1 })).code).toBe(400);
  });

  it("has its problems named, by cell where there is one", async () => {
    const { url } = await aServer();
    const check = async (bytes: Buffer) => {
      const { workbook } = await post(url, "workbooks?name=a.xlsx", bytes);
      return post(url, "check", { workbook });
    };
    const bad = await workbookBytes(({ Scenarios }) => setCells(Scenarios, "ScaleUp", { MaxUtilization: 85 }));
    expect((await check(bad)).problems[0]).toMatchObject({ level: "error", at: { sheet: "Scenarios", cell: "D3" } });
    for (const bytes of [Buffer.alloc(0), bad.subarray(0, 2000)])
      expect(await check(bytes)).toMatchObject({ code: 200, scenarios: [], problems: [{ level: "error" }] });
  });
});

describe("a run", () => {
  it("is offered the scenarios of a faulty workbook that pass a check of their own", async () => {
    const { url } = await aServer();
    const bad = await workbookBytes(({ Scenarios }) => setCells(Scenarios, "ScaleUp", { sheet_Coverage: "Lost" }));
    const { workbook } = await post(url, "workbooks?name=a.xlsx", bad);
    const check = (scenarios?: string[]) => post(url, "check", { workbook, scenarios });
    expect(await check()).toMatchObject({ scenarios: [], candidates: ["TodaysCoverage", "ScaleUp"] });
    expect((await check(["TodaysCoverage"])).scenarios).toEqual(["TodaysCoverage"]);
    expect((await check(["ScaleUp"])).scenarios).toEqual([]);
  });

  it("can be stopped and resumed, and gives the summary that the library gives", async () => {
    const { url, runs } = await aServer();
    const { workbook } = await post(url, "workbooks?name=..%2FSant%C3%A9.xlsx", await workbookBytes());
    const choices = { scenarios: ["ScaleUp"], trials: 20, years: [2020, 2022] as [number, number] };
    await post(url, "runs", { workbook, ...choices });
    expect(await post(url, "stop")).toMatchObject({ status: "stopped" });
    const [{ name, ...listed }] = await get(url, "runs");
    expect(listed).toMatchObject({ status: "stopped", input: "Santé.xlsx" });
    expect(readJson(runs, name, "run.json").id).toBe(name);

    await post(url, "resume", { run: name });
    expect((await post(url, "runs", { workbook, ...choices })).code).toBe(409);
    expect(await ended(url)).toEqual({ status: "complete", run: name });
    const { location } = await run(EXAMPLE, { ...choices, workers: 1, out: scratch() });
    expect((await ask(url, `/runs/${name}/summary.csv`)).text).toBe(
      readFileSync(join(location, "summary.csv"), "utf8"),
    );
  });

  it("with bad choices says why, and writes nothing", async () => {
    const { url, runs } = await aServer();
    const { workbook } = await post(url, "workbooks?name=a.xlsx", await workbookBytes());
    await post(url, "runs", { workbook, scenarios: ["ScaleUp"], trials: 0 });
    expect(await ended(url)).toMatchObject({ status: "failed", error: expect.stringContaining("0 trials") });
    expect(existsSync(runs)).toBe(false);
  });
});

describe("carecast serve", () => {
  it("prints its address, refuses a port that is taken, and ends on Ctrl-C", async () => {
    const started = startCarecast(["serve", "--port", "0", "--json"], { cwd: scratch() });
    onTestFinished(() => void started.child.kill());
    const { url } = JSON.parse((await once(started.child.stdout, "data"))[0]);
    expect((await ask(url, "/")).text).toContain("Choose a workbook");
    const second = await carecast(["serve", "--port", new URL(url).port], { cwd: scratch() });
    expect(second).toMatchObject({ code: 2, stderr: expect.stringContaining("is taken") });
    started.child.kill("SIGINT");
    expect((await started.ended).code).toBe(0);
  });

  it("refuses a port or a folder that cannot be one", async () => {
    await expect(serve({ port: 70_000 })).rejects.toThrow("cannot be a port");
    await expect(serve({ port: 0, runs: join(EXAMPLE, "Scenarios.csv") })).rejects.toThrow("is a file");
  });
});
