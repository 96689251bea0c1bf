import { readFile } from "node:fs/promises";
import type { IncomingMessage, RequestListener } from "node:http";
import { z } from "zod";
import { resume } from "../api/run.js";
import { status } from "../api/status.js";
import { messageOf } from "../base/errors.js";
import { packageFile } from "../base/package-root.js";
import { json, notFound, readBody, Refusal, type Reply, requireOwnOrigin, send } from "./http.js";
import { type Runner, runUnder } from "./runner.js";
import { listedRuns, runFile, runFolder } from "./runs.js";
import { MOST_UPLOAD_MB, workbookName, type Workbooks } from "./workbooks.js";

export interface Site {
  /** The folder of the runs. */
  runs: string;
  workbooks: Workbooks;
  runner: Runner;
}

const PAGE_FILES = new Map([
  ["/", ["index.html", "text/html"]],
  ["/style.css", ["style.css", "text/css"]],
  ["/app.js", ["app.js", "text/javascript"]],
  ["/views.js", ["views.js", "text/javascript"]],
]);

const CHECK = z.strictObject({
  workbook: z.string(),
  years: z.tuple([z.int(), z.int()]).optional(),
  scenarios: z.array(z.string()).optional(),
});
const RUN = CHECK.extend({ scenarios: z.array(z.string()).min(1), trials: z.number() });
const RESUME = z.strictObject({ run: z.string() });

async function readJson<T>(request: IncomingMessage, shape: z.ZodType<T>): Promise<T> {
  const body = await readBody(request, 100_000, "This request is too large.");
  try {
    return shape.parse(JSON.parse(body.toString()));
  } catch {
    throw new Refusal(400, "This request cannot be read. Reload the page.");
  }
}

async function get(path: string, { runs, workbooks, runner }: Site): Promise<Reply> {
  const [file, type] = PAGE_FILES.get(path) ?? [];
  if (file) return { type: `${type}; charset=utf-8`, body: await readFile(packageFile("web", file)) };
  if (path === "/api/job") return json(runner.job);
  if (path === "/api/runs") return json(await listedRuns(runs));
  if (path === "/model_inputs.xlsx") return { type: "application/octet-stream", body: await workbooks.example() };
  const inRun = /^\/runs\/([^/]+)\/([^/]+)$/.exec(path);
  if (!inRun) throw notFound();
  return runFile(runs, decodeURIComponent(inRun[1]), inRun[2]);
}

async function post(url: URL, request: IncomingMessage, { runs, workbooks, runner }: Site): Promise<Reply> {
  switch (url.pathname) {
    case "/api/workbooks": {
      const name = workbookName(url.searchParams.get("name") ?? "");
      const tooLarge = `This file is larger than ${MOST_UPLOAD_MB} MB. Save a copy without pictures and unused sheets.`;
      return json({ workbook: await workbooks.add(name, await readBody(request, MOST_UPLOAD_MB * 1e6, tooLarge)) });
    }
    case "/api/check": {
      const { workbook, ...choices } = await readJson(request, CHECK);
      return json(await workbooks.check(workbook, choices));
    }
    case "/api/runs": {
      const { workbook, ...choices } = await readJson(request, RUN);
      const input = workbooks.pathOf(workbook);
      return json(runner.start((options) => runUnder(runs, input, { ...choices, ...options })));
    }
    case "/api/resume": {
      const folder = await runFolder(runs, (await readJson(request, RESUME)).run);
      if ((await status(folder)).status === "running") throw new Refusal(409, "This run is under way already.");
      return json(runner.start((options) => resume(folder, options)));
    }
    case "/api/stop":
      return json(await runner.stop());
    default:
      throw notFound();
  }
}

async function answer(request: IncomingMessage, site: Site): Promise<Reply> {
  try {
    requireOwnOrigin(request);
    if (!request.url?.startsWith("/")) throw notFound();
    const url = new URL(`http://127.0.0.1${request.url}`);
    if (request.method === "GET") return await get(url.pathname, site);
    if (request.method === "POST") return await post(url, request, site);
    throw new Refusal(405, "Only GET and POST are answered.");
  } catch (thrown) {
    const error = thrown instanceof URIError ? notFound() : thrown;
    return json({ error: messageOf(error) }, error instanceof Refusal ? error.status : 500);
  }
}

export function routes(site: Site): RequestListener {
  return (request, response) => void answer(request, site).then((reply) => send(response, reply));
}
