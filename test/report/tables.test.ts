import { describe, expect, it } from "vitest";
import { csvLine } from "../../lib/input/csv-line.js";
import { MOST_TABLE_BYTES, readTable } from "../../lib/report/read-table.js";
import { tablesOf } from "../../lib/report/tables.js";
import { digestOf, type RunRecord } from "../../lib/run/record.js";
import { FolderStore } from "../../lib/store/folder-store.js";
import { scratch } from "../support/files.js";

describe("a run's own CSV file", () => {
  it("is read back as it was written, with names as text", () => {
    const roles = ["007", "=ነርስ", 'a "b",\r\nc', "-"];
    const text = [["role", "gap", "cost"], ...roles.map((role) => [role, -1.23456789, undefined])].map(csvLine);
    expect(readTable(Buffer.from(text.join("")), 4)).toEqual({
      rows: roles.map((role) => ({ role, gap: -1.23456789, cost: null })),
      isCut: false,
    });
  });

  it("is cut only if a wanted row is left out", () => {
    const bytes = Buffer.from("point\n0\n1\n2\n");
    expect(readTable(bytes, 2)).toEqual({ rows: [{ point: 0 }, { point: 1 }], isCut: true });
    expect(readTable(bytes, 2, ({ point }) => point !== 2).isCut).toBe(false);
  });

  it("is named in the report's data if it is too large or too long", async () => {
    const store = new FolderStore(scratch());
    const long = `point\n${"0\n".repeat(5001)}`;
    await store.put("analysis/staffing.csv", long);
    const huge = { ...digestOf("analysis/sobol.csv", ""), bytes: MOST_TABLE_BYTES + 1 };
    const record = { outputs: [huge, digestOf("analysis/staffing.csv", long)] } as RunRecord;
    const { sobol, staffing, cutTables } = await tablesOf(store, record, {
      measure: "Staff",
      group: "all",
      year: 2030,
    });
    expect([sobol.length, staffing.length]).toEqual([0, 5000]);
    expect(cutTables.map(({ path }) => path)).toEqual(["analysis/sobol.csv", "analysis/staffing.csv"]);
  });
});
