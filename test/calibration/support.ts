import { readFileSync } from "node:fs";
import { join } from "node:path";
import { aModel } from "../own/support.js";

/** Y is a × (year − 2020) + b, with a little noise. It fails where a is above `steepest`. */
export const LINE = aModel(
  `if (parameters.a > parameters.steepest) throw new Error("too steep");
  for (let year = 2020; year <= 2030; year++)
    record("Y", year, parameters.a * (year - 2020) + parameters.b + random.stream("noise " + year).normal(0, 0.01));`,
  "parameters: { a: 1, b: 1, idle: 1, steepest: 100 }, ranges: { b: [0, 50] }",
);

export const HEADER = "measure,group,year,value,sd";

/** Points of the line with a = 2 and b = 5. */
export const targetsIn = (...years: number[]) =>
  [HEADER, ...years.map((year) => `Y,all,${year},${2 * (year - 2020) + 5},0.5`)].join("\n");

export const FILES = { "line.mjs": LINE, "targets.csv": targetsIn(2020, 2022, 2024) };

export const aFit = (calibrate: object = {}, study: object = {}) => ({
  model: "line.mjs",
  calibrate: { targets: "targets.csv", ranges: { a: [0, 4], b: [0, 10] }, members: 40, waves: 3, ...calibrate },
  ...study,
});

export const textOf = (...path: string[]) => readFileSync(join(...path), "utf8");

export function spreadOf(rows: Record<string, string>[], column: string) {
  const values = rows.map((row) => Number(row[column]));
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return { mean, sd: Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1)) };
}
