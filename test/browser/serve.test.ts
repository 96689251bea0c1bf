import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { aServer, workbookBytes } from "../serve/support.js";
import { setCells } from "../support/workbooks.js";
import { openPage } from "./harness.js";

const MARKUP = "</script><img src=x onerror=alert(1)>";

const asFile = (buffer: Buffer) => ({ name: "model_inputs.xlsx", mimeType: "application/octet-stream", buffer });

it("leads from a faulty workbook to a report, with users' text as text", async () => {
  const { page, errors, outsideRequests } = await openPage((await aServer()).url);
  const faulty = await workbookBytes(({ Scenarios }) => setCells(Scenarios, "ScaleUp", { sheet_Coverage: MARKUP }));
  await page.setInputFiles("#file", asFile(faulty));
  const problem = await page.locator("#problems li.error").first().innerText();
  expect(problem).toContain("Sheet Scenarios, cell N3");
  expect(problem).toContain("</script><img");
  expect(await page.locator("img").count()).toBe(0);
  await page.getByText("1 of the 2 scenarios can be run").waitFor();
  expect(await page.locator("#scenarios label").allTextContents()).toEqual(["TodaysCoverage"]);
  await page.getByLabel("Trials for each scenario").fill("2");
  await page.click("#run");
  await page.locator("#runs li", { hasText: "TodaysCoverage" }).waitFor();

  const unusable = await workbookBytes(({ TaskValues }) => setCells(TaskValues, "ANC", { MinsPerContact: "long" }));
  await page.setInputFiles("#file", asFile(unusable));
  await page.locator("#problems li.error", { hasText: "TaskValues" }).waitFor();
  expect(await page.isVisible("#run")).toBe(false);

  await page.setInputFiles("#file", asFile(await workbookBytes()));
  await page.getByLabel("TodaysCoverage").uncheck();
  await page.getByLabel("Trials for each scenario").fill("10");
  await page.keyboard.press("Enter");
  await page.locator("#runs li").nth(1).waitFor();

  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#result a[download]")]);
  const summary = readFileSync(await download.path(), "utf8");
  expect(summary).toContain("ScaleUp");
  expect(summary).not.toContain("TodaysCoverage");

  await page.reload();
  const [report] = await Promise.all([page.context().waitForEvent("page"), page.click("#runs a[target]")]);
  await report.waitForLoadState();
  await expect.poll(() => report.innerText("body"), { timeout: 30_000 }).toContain("ScaleUp");
  // The sandbox leaves the report no origin, but it must leave it its selectors and downloads.
  expect(await report.evaluate("origin")).toBe("null");
  await report.getByLabel("Measure", { exact: true }).selectOption({ label: "Clinical hours" });
  const [saved] = await Promise.all([report.waitForEvent("download"), report.click("#every-measure button")]);
  expect(saved.suggestedFilename()).toBe("clinical-hours.csv");
  expect(readFileSync(await saved.path(), "utf8")).toContain("series,year,mean,p05,p25,p75,p95\nAll,2020,");
  expect({ errors, outsideRequests }).toEqual({ errors: [], outsideRequests: [] });
});

it("takes a dropped workbook on a narrow screen, shows progress, and stops", async () => {
  const { page, errors, outsideRequests } = await openPage((await aServer()).url, { width: 360 });
  await page.evaluate(`(async () => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([await (await fetch("/model_inputs.xlsx")).blob()], "example.xlsx"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  })()`);
  await page.getByLabel("Trials for each scenario").fill("500000");
  await page.click("#run");
  await page.getByText(/of 1,000,000 trials/).waitFor();
  await page.reload();
  await page.getByRole("button", { name: "Stop" }).waitFor();
  await page.getByRole("button", { name: "Stop" }).click();
  await page.getByRole("button", { name: "Resume" }).waitFor();
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(360);
  expect({ errors, outsideRequests }).toEqual({ errors: [], outsideRequests: [] });
});
