import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as XLSX from "@e965/xlsx";
import { expect, it } from "vitest";
import { init, InputError } from "../../lib/index.js";
import { EXAMPLE, scratch } from "../support/files.js";
import { expectFindings } from "./findings.js";
import { outcomeOf } from "./outcome.js";
import { saveFile } from "./saving.js";

it.each([false, true])("writes a starter that gives the example's results in each scenario (csv: %s)", async (csv) => {
  const { input } = await init(scratch(), { csv });
  await expectFindings(input, []);
  for (const scenarios of [["TodaysCoverage"], ["ScaleUp"]])
    expect(await outcomeOf(input, { scenarios })).toBe(await outcomeOf(EXAMPLE, { scenarios }));
});

it("stores numbers as numbers, and labels as text that Excel will not make a date", async () => {
  const { input } = await init(join(scratch(), "plans", "district.xlsx"));
  const { TaskValues, Scenarios } = XLSX.read(readFileSync(input), { cellNF: true }).Sheets;
  expect(TaskValues.L2).toMatchObject({ t: "n", v: 20 });
  expect(TaskValues.F6).toMatchObject({ t: "s", v: "1-4", z: "@" });
  expect(Scenarios.F2).toMatchObject({ t: "b", v: true });
});

it("overwrites nothing", async () => {
  const mine = saveFile("my work");
  await expect(init(mine)).rejects.toThrow("will not be overwritten");
  expect(readFileSync(mine, "utf8")).toBe("my work");
});

it("explains a target that cannot be written to", async () => {
  await expect(init(saveFile("", "notes.txt"))).rejects.toThrow(InputError);
});
