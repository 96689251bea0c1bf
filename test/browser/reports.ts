// Makes reports with the CLI and reads them. Any error in a page, or request from it, fails the test.
import { execSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Locator, Page } from "playwright-core";
import { afterAll, afterEach, expect } from "vitest";
import { type OpenedPage, openPage } from "./harness.js";

export const CARECAST = `node "${resolve("dist/cli.js")}"`;
export const scratch = mkdtempSync(join(tmpdir(), "carecast-report-"));
const opened: OpenedPage[] = [];

afterAll(() => rmSync(scratch, { recursive: true, force: true }));
afterEach(() => {
  const faults = opened.splice(0).flatMap(({ errors, outsideRequests }) => [...errors, ...outsideRequests]);
  if (faults.length > 0) throw new Error(faults.join("\n"));
});

export async function open(file: string, width?: number): Promise<Page> {
  opened.push(await openPage(pathToFileURL(file), { width }));
  const { page } = opened.at(-1)!;
  page.setDefaultTimeout(10_000);
  return page;
}

export async function reportOf(
  input: string,
  trials: number,
  width?: number,
  flags = "",
): Promise<{ page: Page; folder: string }> {
  const folder = join(mkdtempSync(join(scratch, "run-")), "run");
  execSync(`${CARECAST} run "${input}" --trials ${trials} ${flags} --out "${folder}"`, { stdio: "pipe" });
  expect(statSync(join(folder, "report.html")).size).toBeLessThan(3e6);
  return { page: await open(join(folder, "report.html"), width), folder };
}

export function aStudy(name: string, study: object): string {
  const file = join(scratch, `${name}.json`);
  cpSync("examples/workforce", join(scratch, "workforce"), { recursive: true });
  const workforce = { workbook: "workforce", scenarios: ["TodaysCoverage"] };
  writeFileSync(file, JSON.stringify({ workforce, years: "2020-2024", ...study }));
  return file;
}

export const figureOf = (page: Page, title: string): Locator =>
  page.locator("figure", { has: page.locator("h3", { hasText: title }) }).first();

export function rowsOf(csv: string): Record<string, string>[] {
  const [header, ...lines] = csv.trim().split("\n");
  return lines.map((line) => Object.fromEntries(line.split(",").map((cell, at) => [header.split(",")[at], cell])));
}

export async function downloaded(figure: Locator): Promise<string> {
  const [download] = await Promise.all([
    figure.page().waitForEvent("download"),
    figure.locator("button").press("Enter"),
  ]);
  return readFileSync(await download.path(), "utf8");
}

export async function expectCharts(page: Page, ...titles: string[]): Promise<void> {
  const shown = (await page.locator("figure h3").allTextContents()).join("\n");
  for (const title of titles) expect(shown).toContain(title);
  expect(await page.locator("main").innerText()).not.toMatch(/NaN|undefined|Infinity|∞|\bnull\b/);
  expect(await page.evaluate("document.documentElement.scrollWidth <= innerWidth")).toBe(true);
}

/** A shown table's rows, by its headers. */
export async function tableOf(page: Page, title: string): Promise<Record<string, string>[]> {
  const rows = await figureOf(page, title).locator("tr").allInnerTexts();
  const [header, ...lines] = rows.map((row) => row.split("\t"));
  return lines.map((cells) => Object.fromEntries(header.map((column, at) => [column, cells[at]])));
}

export async function expectReproduced(page: Page, folder: string): Promise<void> {
  const command = (await page.locator("pre").textContent())!.replace("carecast", CARECAST).replace("path/to/", "../");
  execSync(`${command} --out ../again`, { cwd: folder, stdio: "pipe" });
  const [first, again] = [".", "../again"].map((run) => readFileSync(join(folder, run, "summary.csv")));
  expect(again.equals(first)).toBe(true);
}
