import { utils, write } from "@e965/xlsx";
import { describe, expect, it } from "vitest";
import { describeProblem } from "../../lib/base/errors.js";
import { validate } from "../../lib/index.js";
import { prepareOwn } from "../../lib/api/own-code.js";
import type { Study } from "../../lib/study/basics/study.js";
import { aStudy, COUNTRY, errorsOf, WORKFORCE } from "../study/support.js";
import { aFit, FILES, HEADER } from "./support.js";

const refusal = async (study: object, files = {}, options = {}) =>
  (await errorsOf(study, { ...FILES, ...files }, options)).map(describeProblem).join("\n");

const ofCountry = (ranges: object = { "config/Base_Infectivity": [0.001, 0.005] }) => ({
  ...COUNTRY,
  calibrate: { targets: "targets.csv", ranges },
});

describe("a calibration is refused before any trial", () => {
  it.each([
    ["Prevalnce,all,2000,0.1,0.01", /cell A2: The model gives no measure "Prevalnce". The nearest is "Prevalence"/],
    ["Prevalence,Women,2000,0.1,0.01", /no group "Women". Give one of all, Male, Female/],
    ["Infected,Male 15-22,2000,10,1", /no group "Male 15-22"/],
    ["Prevalence,all,2100,0.1,0.01", /does not give Prevalence \(all\) in 2100/],
    ["Prevalence,all,1900,0.1,0.01", /does not give Prevalence \(all\) in 1900/],
    ["Prevalence,all,2000,12,1", /is a share, which cannot be 12/],
    ["Prevalence,all,2000,0.12,2", /with an sd of 2/],
    ["Cascade,Diagnosed,2015,71%,3", /cell E2: Only one of the value and its sd is in per cent/],
    ["Infected,all,2000,20,10%", /cell E2: Only one of the value and its sd is in per cent/],
    ["Prevalence,all,2000.5,0.1,0.01", /cell C2: 2000.5 cannot be the year/],
    ["Prevalence,all,2000,0.1,0", /cell E2: 0 cannot be the sd/],
    ["Prevalence,all,2000,0.1,", /does not give its error/],
    ["Prevalence,all,2000,,0.01", /no value/],
  ])("for the target %s", async (row, message) => {
    expect(await refusal(ofCountry(), { "targets.csv": `${HEADER}\n${row}` })).toMatch(message);
  });

  it.each([
    [{ "config/Base_Infectivity": [0.002, 0.002] }, /This range is empty/],
    [{ "config/Base_Infectivity": [-0.001, 0.005] }, /Base_Infectivity cannot take -0.001, which is in its range/],
    [{ "config/Base_Infectivity": [-1, 0.005] }, /At the centre of its range: Base_Infectivity is -0.4975/],
    [{ "config/Base_Infectivity": { log: [0, 0.005] } }, /A log scale cannot reach 0/],
    [{ "config/Base_Infectivty": [0.001, 0.005] }, /nearest is "config\/Base_Infectivity"/],
    [{ Infectiousness: [0.001, 0.005] }, /Nothing says where "Infectiousness" goes/],
    [{}, /no parameter to fit/],
  ])("for the ranges %j", async (ranges, message) => {
    const targets = { "targets.csv": `${HEADER}\nPrevalence,all,2000,0.1,0.01` };
    expect(await refusal(ofCountry(ranges), targets)).toMatch(message);
  });

  it.each([
    [aFit({ ranges: { b: [1, 60] } }), /b cannot take 60/],
    [aFit({ members: 6 }), /6 members are too few to fit 2 parameters/],
    [aFit({ holdOut: { year: 2031 } }), /fits none of the targets/],
    [aFit({ holdOut: { from: 2000 } }), /No target is left/],
    [aFit({ targets: undefined }), /nothing to fit to/],
    [aFit({ targets: undefined, ingestForm: "targets.csv" }), /An ingest form is for a campaign/],
    [aFit({ early: { waves: 3, set: { idle: 2 } } }), /would never be fitted/],
    [aFit({ early: { waves: 1, set: { "parameters/idel": 2 } } }), /nearest is "parameters\/idle"/],
    [aFit({}, { parameterSets: "targets.csv" }), /makes its own parameter sets/],
  ])("for the study %j", async (study, message) => {
    expect(await refusal(study)).toMatch(message);
  });

  it("for what a model of one's own does not record, and for a --set that would undo the fit", async () => {
    expect(await refusal(aFit(), { "targets.csv": `${HEADER}\nY,all,2031,1,1` })).toMatch(
      /does not give Y \(all\) in 2031/,
    );
    expect(await refusal(aFit(), {}, { set: { "parameters/a": 2 } })).toMatch(/would replace a, which is being fitted/);
  });

  it("for a year outside a workbook's", async () => {
    const calibrate = { targets: "targets.csv", ranges: { "scenario/BaselinePop": [5000, 9000] } };
    const targets = { "targets.csv": `${HEADER}\nStaff,all,2019,5,1` };
    expect(await refusal({ ...WORKFORCE, calibrate }, targets)).toMatch(/does not give Staff \(all\) in 2019/);
  });
});

it("warns of a scenario that replaces a fitted parameter, but not of one that scales it", async () => {
  const study = aFit({}, { scenarios: { Fixed: { a: 2 }, Scaled: { b: { scale: 2 } } } });
  const said = (await validate(aStudy(study, FILES))).map(({ problem }) => problem);
  expect(said).toEqual([expect.stringMatching(/^This replaces the fitted a /)]);
});

describe("a table of targets", () => {
  it("may give an interval or a sample, a weight, and what to hold out, under a title and in any case", async () => {
    const text = [
      "Survey results;;;;;;;;",
      "Measure;Year;Value;Low;High;Sample;Weight;Held out;Source",
      "Y;2020;5,5;3,54;7,46;;;;first survey",
      "Y;2021;25%;;;400;2;yes;",
    ].join("\n");
    const { prepared } = await prepareOwn(aStudy(aFit(), { ...FILES, "targets.csv": text }), {});
    expect((prepared as Study).calibration!.question.targets).toMatchObject([
      { group: "all", year: 2020, value: 5.5, sd: expect.closeTo(1, 12), weight: 1, use: "fitted" },
      { value: 0.25, sample: 400, weight: 2, use: "held out" },
    ]);
  });

  it("is found behind a workbook's cover sheet", async () => {
    const book = utils.book_new();
    utils.book_append_sheet(book, utils.aoa_to_sheet([["Surveys of 2020"]]), "Cover");
    utils.book_append_sheet(book, utils.aoa_to_sheet([HEADER.split(","), ["Y", "all", 2020, 5.5, 1]]), "Data");
    const files = { ...FILES, "t.xlsx": write(book, { type: "buffer", bookType: "xlsx" }) };
    const { prepared } = await prepareOwn(aStudy(aFit({ targets: "t.xlsx" }), files), {});
    expect((prepared as Study).calibration!.question.targets).toMatchObject([{ value: 5.5, at: { sheet: "Data" } }]);
  });

  it("is warned of for a column that is not used, and for a row that is given twice", async () => {
    const text = `${HEADER},sex\nY,all,2020,5,1,F\nY,all,2020,5,1,M`;
    const said = (await validate(aStudy(aFit(), { ...FILES, "targets.csv": text }))).map(describeProblem).join("\n");
    expect(said).toMatch(/The column "sex" is not used/);
    expect(said).toMatch(/cell A3: Y \(all\) in 2020 is given again/);
  });
});
