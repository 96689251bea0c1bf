import { expect, it } from "vitest";
import { analysisLines } from "../../lib/cli/study-result.js";
import { MOST_TABLE_BYTES } from "../../lib/report/read-table.js";
import { digestOf, type RunRecord } from "../../lib/run/record.js";
import { FolderStore } from "../../lib/store/folder-store.js";
import { scratch } from "../support/files.js";

it("prints an analysis with its zeros and names, and names one that is too large", async () => {
  const store = new FolderStore(scratch());
  const tornado = "scenario,input,at_low,at_high,swing,swing_low,swing_high\n'=A,007,0,2,2,0,4\n";
  await store.put("analysis/tornado.csv", tornado);
  const huge = { ...digestOf("analysis/sobol.csv", ""), bytes: MOST_TABLE_BYTES + 1 };
  const focus = { measure: "Staff", group: "all", year: 2030 };
  const record = { focus, outputs: [digestOf("analysis/tornado.csv", tornado), huge] } as RunRecord;
  const text = analysisLines({ location: store.location, record }).join("\n");
  expect(text).toMatch(/^=A +007 +0 +2 +2 \(0 to 4\)$/m);
  expect(text).toContain("see analysis/sobol.csv, which is too large");
});
