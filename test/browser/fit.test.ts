// The report of a calibrated run, held to the run's own files.
import { execSync } from "node:child_process";
import { mkdtempSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { readCsv } from "../support/files.js";
import {
  CARECAST,
  downloaded,
  expectCharts,
  expectReproduced,
  figureOf,
  open,
  rowsOf,
  scratch,
  tableOf,
} from "./reports.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

async function fitted(
  model: string,
  targets: string[],
  calibrate: object,
  width?: number,
): Promise<{ page: Page; folder: string }> {
  const cwd = mkdtempSync(join(scratch, "fit-"));
  writeFileSync(
    join(cwd, "model.mjs"),
    `import { defineModel } from "carecast"; export default defineModel({ name: "m", ${model} });`,
  );
  writeFileSync(join(cwd, "targets.csv"), ["measure,group,year,value,sd", ...targets].join("\n"));
  writeFileSync(
    join(cwd, "study.json"),
    JSON.stringify({ model: "model.mjs", calibrate: { targets: "targets.csv", ...calibrate } }),
  );
  execSync(`${CARECAST} run study.json --out run`, { cwd, stdio: "pipe" });
  return { page: await open(join(cwd, "run/report.html"), width), folder: join(cwd, "run") };
}

const LINE = `parameters: { slope: 1, idle: 0 }, trial({ parameters: { slope, idle }, random, record }) {
  if (idle > 0.97) throw new Error(${JSON.stringify(MARKUP)});
  for (let year = 2020; year <= 2030; year++) record("Visits", year, 5 + slope * (year - 2020) + random.stream("n" + year).normal(0, 0.1));
}`;
const ON_THE_LINE = [
  "Visits,all,2020,5,0.5",
  "Visits,all,2022,9,0.5",
  "Visits,all,2024,13,0.5",
  "Visits,all,2026,17,0.5",
];

it("shows a sound fit as its files have it, and reads it by keyboard", async () => {
  const { page, folder } = await fitted(LINE, ON_THE_LINE, {
    ranges: { slope: [0, 10] },
    holdOut: { year: 2026 },
    members: 60,
  });
  await expectCharts(page, "Observed and modelled", "Parameters before and after", "The misfit by wave");
  expect(await page.locator("#fit-alert").count()).toBe(0);
  expect(await page.locator("#fit .lead").innerText()).toBe(
    "The fit drew no warning. The ensemble matches 3 of 3 fitted and 1 of 1 held-out observations.",
  );
  expect(await page.locator("#answer").innerText()).toContain(
    "carries the uncertainty of the fitted parameters. Plan on",
  );

  const shown = rowsOf(await downloaded(figureOf(page, "Observed and modelled")));
  expect(shown.map(({ use, p50 }) => [use, Number(p50)])).toEqual(
    readCsv(folder, "calibration/fit.csv").map(({ use, p50 }) => [use, Number(Number(p50).toPrecision(5))]),
  );
  expect((await tableOf(page, "The misfit by wave")).map((row) => Number(row.Misfit.replaceAll(",", "")))).toEqual(
    readCsv(folder, "calibration/waves.csv").map(({ misfit }) => Number(Number(misfit).toPrecision(3))),
  );
  const panel = page.locator("#fit .panels [role=slider]");
  await panel.press("End");
  expect(await panel.getAttribute("aria-valuetext")).toMatch(
    /^2026, held out\. Observed 17 \(16 to 18\)\. Modelled 1[67]/,
  );
  await expectReproduced(page, folder);
});

it("says at the top that a fit is in doubt, and gives each finding once, as text", async () => {
  const { page, folder } = await fitted(
    LINE,
    ON_THE_LINE,
    { ranges: { slope: [0, 0.5], idle: [0, 1] }, members: 200 },
    375,
  );
  await expectCharts(page, "Observed and modelled");
  const alert = await page.locator("header .alert").innerText();
  expect(alert).toContain("The fit is poor.");
  expect(alert).toContain("A parameter is pressed against a bound.");
  expect(alert).toContain("The data said little or nothing of a parameter.");
  expect(await page.locator("#answer").innerText()).toContain("Do not plan on it");
  expect(await page.locator("#trust .lead").innerText()).toContain("the fit is in doubt");
  expect(await page.locator(".verdict").allInnerTexts()).toEqual([
    "Pressed against its upper bound",
    "The data said little",
  ]);
  const text = (await page.locator("main").textContent())!;
  for (const once of ["slope (upper, 0.5)", "The ensemble misses", MARKUP]) expect(text.split(once)).toHaveLength(2);
  expect(await page.locator("img").count()).toBe(0);
  expect((await tableOf(page, "The misfit by wave")).map((row) => row.Failed)).toEqual(
    readCsv(folder, "calibration/waves.csv").map(({ failed }) => failed),
  );
  // Members were lost, so a count of trials would not be the fit's own.
  expect(await page.locator("pre").innerText()).not.toContain("--trials");
});

it("stays small with 1,100 targets and 60 parameters, and leaves none out", async () => {
  const groups = upTo(55).map((index) => (index === 0 ? MARKUP : `District ${index}`));
  const model = `parameters: ${JSON.stringify(Object.fromEntries(upTo(60).map((index) => [`p${index}`, 1])))},
    trial({ parameters, record }) {
      ${JSON.stringify(groups)}.forEach((group, index) => {
        for (let year = 2001; year <= 2020; year++) record("Visits", year, parameters["p" + index] * (year - 2000), group);
      });
    }`;
  const targets = groups.flatMap((group) =>
    upTo(20).map((step) => `Visits,${group},${2001 + step},${2 * (step + 1)},5`),
  );
  const ranges = Object.fromEntries(upTo(60).map((index) => [`p${index}`, [1, 4]]));
  const { page, folder } = await fitted(model, targets, { ranges, members: 180, waves: 2 });
  await expectCharts(page, "Observed and modelled", "The fit by measure");
  expect(statSync(join(folder, "report.html")).size).toBeLessThan(1e6);
  expect(await page.locator(".parameters > div").count()).toBe(60);

  const select = page.getByLabel("Observations", { exact: true });
  const titles: string[] = [];
  for (const index of upTo(await select.locator("option").count())) {
    await select.selectOption({ index });
    titles.push(...(await figureOf(page, "Observed and modelled").locator("h4").allInnerTexts()));
  }
  expect(titles).toEqual(groups);
  await page.emulateMedia({ media: "print" });
  expect(await figureOf(page, "The fit by measure").isVisible()).toBe(true);
});
