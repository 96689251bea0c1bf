import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { aServer, workbookBytes } from "../serve/support.js";
import { setCells } from "../support/workbooks.js";
import { openPage } from "./harness.js";

const MARKUP = "</script><img src=x onerror=alert(1)>";

const asFile = (buffer: Buffer) => ({ name: "model_inputs.xlsx", mimeType: "application/octet-stream", buffer });

it("leads from a faulty workbook to a report, with users' text as text", async () => {
  const { page, errors, outsideRequests } = await openPage((await aServer()).url);
  const faulty = await workbookBytes(({ Scenarios }) => setCells(Scenarios, "ScaleUp", { HrsPerWeek: MARKUP }));
  await page.setInputFiles("#file", asFile(faulty));
  const problem = await page.locator("#problems li.error").first().innerText();
  expect(problem).toContain("Sheet Scenarios, cell C3");
  expect(problem).toContain("</script><img");
  expect(await page.locator("img").count()).toBe(0);
  expect(await page.isVisible("#run")).toBe(false);

  await page.setInputFiles("#file", asFile(await workbookBytes()));
  await page.getByLabel("TodaysCoverage").uncheck();
  await page.getByLabel("Trials for each scenario").fill("10");
  await page.keyboard.press("Enter");
  await page.locator("#runs li").waitFor();

  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#result a[download]")]);
  const summary = readFileSync(await download.path(), "utf8");
  expect(summary).toContain("ScaleUp");
  expect(summary).not.toContain("TodaysCoverage");

  await page.reload();
  const [report] = await Promise.all([page.context().waitForEvent("page"), page.click("#runs a[target]")]);
  await report.waitForLoadState();
  await expect.poll(() => report.innerText("body"), { timeout: 30_000 }).toContain("ScaleUp");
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
