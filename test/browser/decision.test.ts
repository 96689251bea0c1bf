// The decision in a page, held to the figures that the command gives.
import { execSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import type { Value } from "../../lib/index.js";
import { aPricedStudy } from "../value/priced-study.js";
import { CARECAST, downloaded, expectCharts, figureOf, open, reportOf, rowsOf, scratch } from "./reports.js";

const MARKUP = "<img src=x onerror=alert(1)></script>";
const CHARTS = ["The frontier", "The cost-effectiveness plane", "Acceptability curves", "Expected loss and EVPI"];
const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

async function pageOf(rows: string[], flags: string, width?: number): Promise<{ page: Page; result: Value }> {
  const cwd = mkdtempSync(join(scratch, "value-"));
  writeFileSync(join(cwd, "draws.csv"), ["draw,strategy,cost (USD),dalys", ...rows, ""].join("\n"));
  const result = JSON.parse(
    execSync(`${CARECAST} value draws.csv ${flags} --out value.html --json`, { cwd }).toString(),
  );
  return { page: await open(join(cwd, "value.html"), width), result };
}

it("leads a rationed study with what the shortage costs, and shows the care that goes without", async () => {
  const { page } = await reportOf("examples/studies/short-of-nurses.yaml", 2, 380);
  expect(await page.locator("main > section").first().innerText()).toMatch(
    /^What does the shortage of staff cost\?\s+The shortage of staff costs .* DALYs[^]*FiveMoreNurses cuts/i,
  );
  expect(await page.locator("#unmet .lead").innerText()).toMatch(/^From 2028 to 2040 about .* never take place/);
  await expectCharts(page, "Contacts that never take place", "The wait of those", "The share of each role's time");
});

it("shows fifteen strategies on a phone, with their names as text, by keyboard and in print", async () => {
  const rows = upTo(15).flatMap((at) =>
    upTo(40).map((draw) => {
      const cost = 100 * at * at + (at % 3 === 0 ? 0 : 900) + ((7 * draw + at) % 11);
      return `${draw},${at === 6 ? MARKUP : `Plan ${at}`},${cost},${1000 - at * (8 + ((draw * (at + 1)) % 5))}`;
    }),
  );
  const { page, result } = await pageOf(rows, "--threshold 120", 380);
  await expectCharts(page, ...CHARTS, "Net benefit at USD 120");
  expect(await page.locator("#decision .answer").innerText()).toBe(result.sentence);
  expect(await page.locator("main").innerText()).toContain(MARKUP);
  expect(await page.locator("img").count()).toBe(0);
  expect(await page.locator(".accounts li").count()).toBe(14);

  const shown = rowsOf(await downloaded(figureOf(page, "The frontier")));
  expect(shown.map(({ Strategy, Status, ICER }) => [Strategy, Status, Number(ICER)])).toEqual(
    result.icers.map(({ strategy, status, icer }) => [strategy, status, expect.closeTo(icer ?? 0, 1)]),
  );

  const curves = figureOf(page, "Acceptability curves").getByRole("slider");
  await curves.press("Home");
  expect(await curves.getAttribute("aria-valuetext")).toMatch(/^At USD 0, choose Plan 0\. Plan 0: 100%/);
  const plane = figureOf(page, "The cost-effectiveness plane");
  await plane.getByRole("slider").press("End");
  expect(await plane.getByRole("slider").getAttribute("aria-valuetext")).toContain(
    "On the frontier, with an ICER of USD",
  );
  const dots = await plane.locator("circle").count();
  await page.getByLabel("Draws of").selectOption("All strategies");
  expect(await plane.locator("circle").count()).toBe(dots + 13 * 40);

  await page.setViewportSize({ width: 703, height: 900 });
  await page.emulateMedia({ media: "print" });
  expect(await page.locator("select:visible, .download:visible").count()).toBe(0);
  expect(
    await page.evaluate("[...document.querySelectorAll('.table')].every((one) => one.scrollWidth <= one.clientWidth)"),
  ).toBe(true);
});

it("leads a run's report, and follows its point", async () => {
  const study = aPricedStudy({ sweep: { grid: { "parameters/harm": [10, 1] } } });
  const { page } = await reportOf(study, 40);
  await expectCharts(page, ...CHARTS, "The cost of each one averted", "Budget impact", "Where the money goes");
  expect((await page.locator("h2").allInnerTexts())[0]).toMatch(/^What should we choose\?$/i);
  expect(await page.locator(".answer").first().innerText()).toContain("choose vaccine");
  expect(await page.locator(".basis").innerText()).toMatch(/Nothing is discounted.*USD.*Made up/s);
  expect(await page.getByLabel("Further on").getByRole("link").last().getAttribute("href")).toBe("#trust");
  await page.getByLabel("Point").selectOption({ index: 1 });
  expect(await page.locator(".answer").first().innerText()).toContain("choose today");
});

it("tells the interval of a mean from the spread over draws", async () => {
  const { page } = await pageOf(
    upTo(100).flatMap((draw) => [`${draw},Now,0,500`, `${draw},New,900,${400 - draw}`]),
    "",
  );
  await expectCharts(page, ...CHARTS);
  const gains = figureOf(page, "What each strategy averts");
  expect(await gains.locator("small").first().innerText()).toBe("144 to 155");
  await page.getByLabel("Intervals").selectOption("Spread over draws");
  expect(await gains.locator("small").first().innerText()).toBe("105 to 194");
});

it.each([
  ["one strategy", ["1,A,5,9", "2,A,6,8"]],
  ["one draw", ["1,A,5,9", "1,B,6,8"]],
  ["equal strategies", ["1,A,5,9", "2,A,6,8", "1,B,5,9", "2,B,6,8"]],
])("draws %s at a threshold of 0", async (_, rows) => {
  const { page, result } = await pageOf(rows, "--threshold 0");
  await expectCharts(page, "The frontier");
  expect(await page.locator(".answer").innerText()).toBe(result.sentence);
});
