import { describe, expect, it } from "vitest";
import type { InputValue } from "../../../lib/models/model.js";
import { expectFindings } from "../../input/findings.js";
import { outcomeOf } from "../../input/outcome.js";
import type { Edit } from "../../input/saving.js";
import { EXAMPLE } from "../../support/files.js";
import { aWorkbook, setCells } from "../../support/workbooks.js";

const inCell =
  (sheet: string, key: string, cells: Record<string, string | number>): Edit =>
  (sheets) =>
    setCells(sheets[sheet], key, cells);

describe("a set value gives the same trial as an edited cell", () => {
  it.each<[path: string, value: InputValue, edit: Edit]>([
    ["scenario/BaselinePop", 20_000, inCell("Scenarios", "TodaysCoverage", { BaselinePop: 20_000 })],
    ["scenario/o_PopGrowth", "no", inCell("Scenarios", "TodaysCoverage", { o_PopGrowth: "FALSE" })],
    ["tasks/ANC/MinsPerContact", "30", inCell("TaskValues", "ANC", { MinsPerContact: 30 })],
    ["tasks/TB/RelevantPop", " adults 30+", inCell("TaskValues", "TB", { RelevantPop: "adults 30+" })],
    ["rates/Fertility20_29/InitValue", 0.2, (s) => (s.PopValues[4][6] = "0.2")],
    ["stochastic/Incidence rates/p", "20%", inCell("StochasticParameters", "Incidence rates", { p: 0.2 })],
    ["limits/Fertility/Min", 0.99, inCell("ChangeRateLimits", "Fertility", { Min: 0.99 })],
    ["population/0/Female", 25_000, inCell("TotalPop", "<1", { Female: 25_000 })],
    ["labels/adults 30+/Starting Age", 40, inCell("Lookup", "adults 30+", { "Starting Age": 40 })],
    ["offsets/PNC/Offset3", 2, inCell("SeasonalityOffsets", "PNC", { Offset3: 2 })],
    ["offsets/PNC/Curve", "Rains", inCell("SeasonalityOffsets", "PNC", { Curve: "Rains" })],
    ["roles/CHW/OverheadHoursPerWeek", 10, inCell("CadreRoles", "TodaysCoverage", { OverheadHoursPerWeek: 10 })],
    ["curves/Rains/2", 0.3, inCell("SeasonalityCurves", "Feb", { Rains: 0.3 })],
    ["coverage/ANC/Year 20", 0.9, inCell("CoverageRates", "ANC", { "Year 20": 0.9 })],
    ["coverage/TB/Year 0", 0.5, (s) => s.CoverageRates.push(["TB", "", "0.5", ...Array(20).fill("")])],
    ["cadres/ANC/2020/Nurse", 60, (s) => (s.TaskCadres[2][3] = "60")],
    ["cadres/ANC/2020/Nurse", "60%", (s) => (s.TaskCadres[2][3] = "60")],
    ["coverage/ANC/*", 1, (s) => s.CoverageRates.splice(1, 1)],
    ["tasks/*/RateMultiplier", 2, (s) => s.TaskValues.slice(1).forEach((row) => (row[7] = "2"))],
  ])("%s=%s", async (path, value, edit) => {
    const changed = await outcomeOf(EXAMPLE, { set: { [path]: value } });
    expect(changed).toBe(await outcomeOf(aWorkbook(edit)));
    expect(changed).not.toBe(await outcomeOf(EXAMPLE));
  });
});

it.each<[path: string, value: InputValue, words: string]>([
  ["tasks/ANC/MinutesPerContact", 1, 'nearest is "tasks/ANC/MinsPerContact"'],
  ["task/Malaria/MinsPerContact", 1, 'nearest is "tasks/Malaria/MinsPerContact"'],
  ["scenario/baselinepop", 1, 'nearest is "scenario/BaselinePop"'],
  ["coverage/ANC/Year3", 1, 'nearest is "coverage/ANC/Year 3"'],
  ["tasks/Z*/MinsPerContact", 1, "names no input value"],
  ["scenario/sheet_Coverage", "Other", "names no input value"],
  ["scenario/BaselinePop", "many", "Give a number"],
  ["scenario/BaselinePop", "20,000", "Give a number"],
  ["scenario/BaselinePop", "", "Give a number"],
  ["scenario/BaselinePop", NaN, "Give a number"],
  ["scenario/o_PopGrowth", "maybe", "true or false"],
  ["offsets/PNC/Curve", "", "Give a name"],
  ["offsets/PNC/Curve", "Snow", 'curve "Snow" is missing'],
  ["offsets/PNC/Offset1", 0.5, "whole number"],
  ["scenario/MaxUtilization", 85, "0.85 for 85%"],
  ["tasks/*/MinsPerContact", -1, "at least 0"],
  ["coverage/ANC/*", 85, "at most 1"],
  ["rates/Fertility20_29/BandStart", 22, "gap at ages 20 to 21"],
  ["tasks/TB/RelevantPop", "nobody", '"nobody" is missing'],
])("refuses %s=%s with one error", (path, value, words) =>
  expectFindings(EXAMPLE, [`error --set ${path}: ${words}`], { set: { [path]: value } }),
);

it("warns of a set value as of a cell", () =>
  expectFindings(EXAMPLE, ["warning --set cadres/ANC/2020/CHW: add up to 110%"], {
    set: { "cadres/ANC/2020/CHW": 10 },
  }));

it("can replace a value that is out of range", () =>
  expectFindings(aWorkbook(inCell("Scenarios", "ScaleUp", { MaxUtilization: 85 })), [], {
    set: { "scenario/MaxUtilization": 0.85 },
  }));

it("does not blame a path for a sheet that is missing", () =>
  expectFindings(
    aWorkbook((s) => delete s.TotalPop),
    ["error TotalPop!: missing"],
    { set: { "population/0/Male": 1 } },
  ));

it("says so when a path's sheet is not in use", () =>
  expectFindings(EXAMPLE, ["error --set stochastic/*/p: not in use"], {
    stochastic: false,
    set: { "stochastic/*/p": 0 },
  }));
