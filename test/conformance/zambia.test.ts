import { beforeAll, describe, expect, it } from "vitest";
import { hasShared, readCsv, readJson, scratch, SHARED } from "../support/files.js";
import { CHANNELS, folderIn, recordedIn, runZambia, YEARS } from "./zambia.js";

describe.skipIf(!hasShared)("EMOD's recorded Zambia run", () => {
  let summary: Record<string, string>[];
  let chart: unknown;
  beforeAll(async () => {
    const out = scratch();
    await runZambia(SHARED, out, 16);
    summary = readCsv(out, "summary.csv");
    chart = readJson(folderIn(SHARED), "output/InsetChart.json");
  }, 600_000);

  it.each(CHANNELS)("lies within our trials' spread for %s", (channel) => {
    for (const year of YEARS) {
      const { mean, sd } = summary.find((row) => row.measure === channel && row.year === String(year))!;
      const gap = Math.abs(recordedIn(chart, channel, year) - Number(mean));
      expect(gap, `${year}: ${mean} ± ${sd}`).toBeLessThanOrEqual(4 * Number(sd));
    }
  });
});
