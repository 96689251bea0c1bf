import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { messageOf } from "../../../lib/base/errors.js";
import { launchChromium } from "../../browser/chromium.js";
import { inScratch, measureRunInto, ROOT } from "../measure.js";
import type { BenchCase } from "../table.js";

const SWEEP = {
  workforce: { workbook: join(ROOT, "examples/workforce") },
  sweep: {
    latinHypercube: {
      points: 1000,
      ranges: { "scenario/MaxUtilization": [0.7, 0.9], "tasks/*/MinsPerContact": { scale: [0.8, 1.2] } },
    },
  },
};

/** From asking for the file until its charts have been painted. The browser is already running. */
async function secondsToOpen(file: string): Promise<number> {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const start = performance.now();
    await page.goto(pathToFileURL(file).href);
    await page.locator("figure svg").first().waitFor();
    await page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))");
    return (performance.now() - start) / 1000;
  } finally {
    await browser.close();
  }
}

export const REPORT: BenchCase[] = [
  {
    name: "sweep-1000-points",
    measure: () =>
      inScratch(async (folder) => {
        const [study, out] = [join(folder, "sweep.json"), join(folder, "run")];
        writeFileSync(study, JSON.stringify(SWEEP));
        const row = measureRunInto(out, study, 100, 2);
        const report = join(out, "report.html");
        const megabytes = (statSync(report).size / 1e6).toFixed(1);
        try {
          const seconds = await secondsToOpen(report);
          const text = `its ${megabytes} MB report opens in ${seconds.toFixed(1)} s, under 2`;
          return { ...row, targets: [{ text, isMet: seconds < 2 }] };
        } catch (error) {
          return { ...row, notes: [`The sweep's report was not opened. ${messageOf(error)}`] };
        }
      }),
  },
];
