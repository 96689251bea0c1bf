import { execSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Locator, Page } from "playwright-core";
import { afterAll, afterEach, describe, expect, it } from "vitest";
import { rounded } from "../../lib/report/payload.js";
import { type OpenedPage, openPage } from "./harness.js";
import { twoRefreshes } from "./refreshes.js";

const CARECAST = `node "${resolve("dist/cli.js")}"`;
const scratch = mkdtempSync(join(tmpdir(), "carecast-report-"));
const opened: OpenedPage[] = [];

afterAll(() => rmSync(scratch, { recursive: true, force: true }));
afterEach(() => {
  const faults = opened.splice(0).flatMap(({ errors, outsideRequests }) => [...errors, ...outsideRequests]);
  if (faults.length > 0) throw new Error(faults.join("\n"));
});

async function open(file: string, width?: number): Promise<Page> {
  opened.push(await openPage(pathToFileURL(file), { width }));
  const { page } = opened.at(-1)!;
  page.setDefaultTimeout(10_000);
  return page;
}

async function reportOf(input: string, trials: number, width?: number): Promise<{ page: Page; folder: string }> {
  const folder = join(mkdtempSync(join(scratch, "run-")), "run");
  execSync(`${CARECAST} run "${input}" --trials ${trials} --out "${folder}"`, { stdio: "pipe" });
  expect(statSync(join(folder, "report.html")).size).toBeLessThan(3e6);
  return { page: await open(join(folder, "report.html"), width), folder };
}

function aStudy(name: string, study: object): string {
  const file = join(scratch, `${name}.json`);
  cpSync("examples/workforce", join(scratch, "workforce"), { recursive: true });
  const workforce = { workbook: "workforce", scenarios: ["TodaysCoverage"] };
  writeFileSync(file, JSON.stringify({ workforce, years: "2020-2024", ...study }));
  return file;
}

const figureOf = (page: Page, title: string): Locator =>
  page.locator("figure", { has: page.locator("h3", { hasText: title }) }).first();

function rowsOf(csv: string): Record<string, string>[] {
  const [header, ...lines] = csv.trim().split("\n");
  return lines.map((line) => Object.fromEntries(line.split(",").map((cell, at) => [header.split(",")[at], cell])));
}

async function downloaded(figure: Locator): Promise<string> {
  const [download] = await Promise.all([
    figure.page().waitForEvent("download"),
    figure.locator("button").press("Enter"),
  ]);
  return readFileSync(await download.path(), "utf8");
}

async function expectCharts(page: Page, ...titles: string[]): Promise<void> {
  const shown = (await page.locator("figure h3").allTextContents()).join("\n");
  for (const title of titles) expect(shown).toContain(title);
  expect(await page.locator("main").innerText()).not.toMatch(/NaN|undefined|\bnull\b/);
  expect(await page.evaluate("document.documentElement.scrollWidth <= innerWidth")).toBe(true);
}

/** Checks both the download and the drawn line, whose heights must be the means on some linear scale. */
async function expectSummary(figure: Locator, folder: string, keys: Record<string, string>): Promise<void> {
  const wanted = rowsOf(readFileSync(join(folder, "summary.csv"), "utf8")).filter((row) =>
    Object.entries({ group: "all", month: "", ...keys }).every(([column, value]) => row[column] === value),
  );
  const figures = (rows: typeof wanted): number[][] =>
    rows.map((row) => ["year", "mean", "p05", "p25", "p75", "p95"].map((column) => rounded(Number(row[column]))));
  expect(figures(rowsOf(await downloaded(figure)))).toEqual(figures(wanted));

  const path = await figure.locator('[aria-label="line"] path').getAttribute("d");
  const zero = Number(await figure.locator('[aria-label="rule"] line').getAttribute("y1"));
  const heights = [...path!.matchAll(/,([\d.]+)/g)].map(([, y]) => zero - Number(y));
  const scale = Math.max(...heights) / Math.max(...wanted.map(({ mean }) => Number(mean)));
  expect(heights).toEqual(wanted.map(({ mean }) => expect.closeTo(scale * Number(mean), 1)));
}

describe("the report", () => {
  it("shows a workbook's staff, hours and population, as in summary.csv", async () => {
    const { page, folder } = await reportOf("examples/workforce", 40);
    await expectCharts(
      page,
      "by role",
      "by clinical category",
      "by service",
      "largest",
      "seasonal",
      "age and sex",
      "Fertility",
    );
    await expectCharts(page, "by scenario", "Difference from");
    expect(await page.locator(".answer").textContent()).toMatch(/^About [\d.]+ full-time staff are needed in 2040/);

    await page.getByLabel("Scenario", { exact: true }).selectOption({ label: "ScaleUp" });
    const main = figureOf(page, "Staff needed");
    await expectSummary(main, folder, { scenario: "ScaleUp", measure: "Staff" });
    const line = main.locator('[aria-label="line"] path');
    await line.hover({ force: true });
    await expect.poll(() => main.locator('[aria-label="tip"]').textContent()).toContain("9 trials in 10");
    const slider = main.getByRole("slider");
    await slider.press("End");
    await slider.press("ArrowLeft");
    const { mean } = rowsOf(await downloaded(main)).find(({ year }) => year === "2039")!;
    const reading = `ScaleUp, 2039: ${Number(Number(mean).toPrecision(3))} (9 trials in 10`;
    await slider.focus();
    expect(await slider.getAttribute("aria-valuetext")).toContain(reading);
    expect(await slider.innerText()).toContain(reading);
    await main.locator("summary").press("Enter");
    await expect.poll(() => main.locator("tbody tr").count()).toBe(21);

    await page.getByLabel("Measure", { exact: true }).selectOption({ label: "Clinical hours" });
    await expectSummary(figureOf(page, "Clinical hours"), folder, { scenario: "ScaleUp", measure: "ClinicalHours" });
  });

  it("shows a campaign on a phone", async () => {
    const { page, folder } = await reportOf("examples/country", 2, 375);
    await expectCharts(page, "prevalence", "cascade", "Events:", "against its target", "Cost", "flow of events");
    await expectSummary(figureOf(page, "HIV prevalence"), folder, { measure: "Prevalence" });
    const flows = rowsOf(await downloaded(figureOf(page, "flow of events")));
    expect(await page.locator(".step").count()).toBe(flows.length);
    expect(await page.locator(".signal", { hasText: "CameForTest" }).count()).toBe(1);
    expect(await page.evaluate("document.querySelector('.chain').scrollLeft")).toBeGreaterThan(0);
    await page.getByLabel("Follow a signal").selectOption({ label: "LinkedToCare" });
    expect(await page.locator(".signal title").allTextContents()).toEqual([
      "FoundPositive",
      "LinkedToCare",
      "ReadyForART",
    ]);
    expect(await page.locator(".arrow").count()).toBe(4);
  });

  it.each([
    ["districts", ["by place", "in all places together", "minus the staff needed"]],
    ["hiv-nurses", ["Difference from AsPlanned", "minus the staff needed", "cascade", "age and sex"]],
    ["what-matters", ["Which inputs matter most"]],
  ])("shows the study %s", async (name, titles) => {
    const { page } = await reportOf(`examples/studies/${name}.yaml`, 2, 375);
    await expectCharts(page, ...titles);
  });

  it("shows each point of a sweep, and a command that gives the same numbers", async () => {
    const { page, folder } = await reportOf("examples/studies/longer-visits.yaml", 10);
    await expectCharts(page, "by tasks/ANC/MinsPerContact", "Difference from point 0");
    await page.getByLabel("Point", { exact: true }).selectOption({ index: 5 });
    await expectSummary(figureOf(page, "Staff needed"), folder, { point: "5", measure: "Staff" });

    const command = (await page.locator("pre").textContent())!.replace("carecast", CARECAST);
    execSync(`${command} --out ../again`, { cwd: folder, stdio: "pipe" });
    expect(readFileSync(join(folder, "../again/summary.csv")).equals(readFileSync(join(folder, "summary.csv")))).toBe(
      true,
    );
  });

  it("shows Sobol indices, and says what a large sweep leaves out", async () => {
    const ranges = { "scenario/MaxUtilization": [0.7, 0.9], "tasks/ANC/MinsPerContact": [20, 40] };
    const { page } = await reportOf(aStudy("sobol", { sensitivity: { method: "sobol", samples: 16, ranges } }), 1);
    await expectCharts(page, "first order", "Sobol indices: total");
    expect(await page.locator("#population").innerText()).toContain("this section shows the first");
    expect(await page.locator("#workforce .omission").count()).toBe(0);
    await page.getByLabel("Point", { exact: true }).selectOption({ index: 12 });
    expect(await page.locator("#workforce").innerText()).toContain("only the first 12 points have every chart");
  });

  it("keeps users' text as text, in the page and in downloads", async () => {
    const markup = "</script><img src=x onerror=alert(1)>";
    const input = join(scratch, "hostile");
    cpSync("examples/workforce", input, { recursive: true });
    for (const file of readdirSync(input).map((name) => join(input, name)))
      writeFileSync(
        file,
        readFileSync(file, "utf8")
          .replaceAll(/\bANC\b/g, markup)
          .replaceAll(/\bNurse\b/g, "=ነርስ"),
      );
    const { page } = await reportOf(input, 2);
    const tasks = figureOf(page, "The largest tasks");
    await tasks.locator("summary").click();
    await expect.poll(() => tasks.locator("td").allTextContents()).toContain(markup);
    expect(await page.locator("img").count()).toBe(0);
    expect(await downloaded(figureOf(page, "Staff by role"))).toContain("\n'=ነርስ,2020,");
  });

  it("says what a refresh changed", async () => {
    const input = join(scratch, "refreshed");
    const tasks = join(input, "TaskValues.csv");
    cpSync("examples/workforce", input, { recursive: true });
    const options = { trials: 2, scenarios: ["ScaleUp"], years: [2020, 2024] as [number, number] };
    const folders = await twoRefreshes(scratch, input, options, () =>
      writeFileSync(tasks, readFileSync(tasks, "utf8").replace(",4,,20,", ",4,,40.000001,")),
    );
    const [before, after] = folders.map((folder) => {
      const { mean } = JSON.parse(readFileSync(join(folder, "run.json"), "utf8")).headline.rows.at(-1);
      return Number(mean.toPrecision(3));
    });
    const changes = (await open(join(folders[1], "report.html"))).locator("#what-changed");
    const text = await changes.innerText();
    expect(text).toContain(
      `Staff needed in 2024 was ${before}, and is now ${after}. Since the previous refresh, 1 input value changed`,
    );
    expect(text).toContain(basename(folders[0]));
    expect(await changes.locator("td").allTextContents()).toEqual(["tasks/ANC/MinsPerContact", "20", "40.000001"]);
  });
});
