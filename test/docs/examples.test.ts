// Runs the examples in the manual as they are written, but with two trials and without AWS.
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { checkProps } from "../../infra/props.js";
import { parseRequest } from "../../lib/cloud/request.js";
import { init, run, validate } from "../../lib/index.js";
import { carecast, start } from "../support/cli.js";
import { ROOT, scratch } from "../support/files.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
const WORKBOOK = "workforce: { workbook: model_inputs.xlsx }\n";
// These have suites of their own.
const ELSEWHERE = /^(npm|npx) |--cloud|^carecast serve/;

function blocksIn(page: string, language: string) {
  const blocks = [...readFileSync(join(ROOT, page), "utf8").matchAll(/^```(\w+)\n([^]*?)^```/gm)];
  return blocks.flatMap(([, named, text]) => (named === language ? text : []));
}

const examplesIn = (language: string) =>
  PAGES.flatMap((page) => blocksIn(page, language).map((text) => ({ page, text })));

function commandsIn(page: string) {
  const lines = blocksIn(page, "sh").flatMap((text) => text.trim().split("\n"));
  return lines.map((line) => line.replace(/ +#.*/, "")).filter((line) => line !== "" && !ELSEWHERE.test(line));
}

async function aFolderWithStarter() {
  const folder = scratch();
  await init(folder);
  return folder;
}

async function makeRuns(folder: string, names: string[], study: string) {
  await init(folder);
  writeFileSync(join(folder, "made.yaml"), `years: 2020-2021\ntrials: 2\n${study}`);
  for (const name of names) await run(join(folder, "made.yaml"), { out: join(folder, name), workers: 1 });
}

/** What a page takes its reader to have already. */
const GIVEN: Record<string, (folder: string) => Promise<unknown>> = {
  "docs/campaign.md": (folder) => init(folder, { example: "campaign" }),
  "docs/export.md": (folder) => makeRuns(folder, ["RUN"], WORKBOOK),
  "docs/studies.md": (folder) =>
    makeRuns(
      folder,
      ["RUN", "OTHER_RUN"],
      `workforce: { workbook: model_inputs.xlsx, scenarios: [ScaleUp] }
scenarios: { Today: {}, New: { scenario/BaselinePop: 9000 } }
sweep: { grid: { tasks/ANC/MinsPerContact: [10, 11, 12, 13, 14, 15, 16, 17] } }`,
    ),
};

describe("the manual's examples", () => {
  it.each(PAGES.filter((page) => commandsIn(page).length > 0))("run as commands in %s", async (page) => {
    const cwd = scratch();
    await GIVEN[page]?.(cwd);
    for (const line of commandsIn(page)) {
      const [program, ...words] = line.match(/"[^"]*"|\S+/g)!.map((word) => word.replaceAll('"', ""));
      const fewer = words[0] === "run" ? ["--trials", "2", "--workers", "1"] : [];
      const { code, stderr } = await carecast([...words, ...fewer], { cwd });
      expect([program, code], `${line}\n${stderr}`).toEqual(["carecast", 0]);
    }
  });

  it.each(examplesIn("js"))("run as a program in $page", async ({ text }) => {
    const cwd = await aFolderWithStarter();
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(ROOT, join(cwd, "node_modules/carecast"), "junction");
    writeFileSync(join(cwd, "example.mjs"), text);
    expect(await start(process.execPath, ["example.mjs"], { cwd }).ended).toMatchObject({ code: 0, stderr: "" });
  });

  it.each(examplesIn("yaml"))("are sound as a study in $page (%#)", async ({ text }) => {
    const folder = await aFolderWithStarter();
    for (const example of ["study", "project", "model", "calibration"] as const) await init(folder, { example });
    writeFileSync(join(folder, "study.yaml"), /^(workforce|campaign|model):/.test(text) ? text : WORKBOOK + text);
    expect((await validate(join(folder, "study.yaml"))).filter(({ level }) => level === "error")).toEqual([]);
  });

  it.each(examplesIn("json"))("are sound as settings for AWS in $page (%#)", ({ text }) => {
    const given = JSON.parse(text.startsWith("{") ? text : `{${text}}`);
    expect("input" in given ? parseRequest(given) : checkProps(given)).toMatchObject(given);
  });
});
