import { describe, expect, it } from "vitest";
import { analysisLines } from "../../lib/cli/study-result.js";
import { csvLine } from "../../lib/input/csv-line.js";
import { tablesOf } from "../../lib/report/tables.js";
import { Joiner } from "../../lib/run/joiner.js";
import { digestOf, type RunRecord } from "../../lib/run/format/record.js";
import { firstRows } from "../../lib/run/format/stored-table.js";
import { FolderStore } from "../../lib/store/folder-store.js";
import { scratch } from "../support/files.js";

const focus = { measure: "Staff", group: "all", year: 2030 };

async function stored(path: string, text: string) {
  const store = new FolderStore(scratch());
  await store.put(path, text);
  const file = digestOf(path, text);
  return { store, file, record: { focus, outputs: [file] } as RunRecord };
}

describe("a run's own CSV file", () => {
  it("is read back as it was written, with names as text, across the pieces that it is read in", async () => {
    const roles = Array.from({ length: 20_000 }, () => ["007", "=ነርስ", 'a "b",\r\nc', "-"]).flat();
    const text = [["role", "gap", "cost"], ...roles.map((role) => [role, -1.23456789, undefined])].map(csvLine);
    const { store, file } = await stored("a.csv", text.join(""));
    expect(await firstRows(store, file, roles.length)).toEqual({
      rows: roles.map((role) => ({ role, gap: -1.23456789, cost: undefined })),
      isCut: false,
    });
  });

  it("is cut only if a wanted row is left out", async () => {
    const { store, file } = await stored("a.csv", "point\n0\n1\n2\n");
    expect(await firstRows(store, file, 2)).toEqual({ rows: [{ point: 0 }, { point: 1 }], isCut: true });
    expect((await firstRows(store, file, 2, ({ point }) => point !== 2)).isCut).toBe(false);
  });

  it("is named in the report's data if it is too long", async () => {
    const { store, record } = await stored("analysis/tornado.csv", `point\n${"0\n".repeat(5001)}`);
    const { tables, cutTables } = await tablesOf(new Joiner({ store }), record);
    expect([tables.tornado.rows.length, cutTables]).toEqual([
      5000,
      [{ name: "tornado", path: "analysis/tornado.csv" }],
    ]);
  });

  it("is printed with its zeros and names", async () => {
    const tornado = "scenario,input,at_low,at_high,swing,swing_low,swing_high\n'=A,007,0,2,2,0,4\n";
    const { store, record } = await stored("analysis/tornado.csv", tornado);
    expect((await analysisLines({ location: store.location, record })).join("\n")).toMatch(
      /^=A +007 +0 +2 +2 \(0 to 4\)$/m,
    );
  });
});
