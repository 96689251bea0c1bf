// Studies in YAML and JSON, as people type and save them.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { decodeText } from "../../lib/input/decode.js";
import { readJsonDocument } from "../../lib/input/json-document.js";
import { Problems } from "../../lib/input/problems.js";
import { readYamlDocument } from "../../lib/input/yaml-document.js";
import { PARTS } from "../../lib/registry/registry.js";
import { languageOf } from "../../lib/study/input/language.js";
import { studyIn } from "../../lib/study/input/shape.js";
import { aStudy } from "../study/support.js";
import { EXAMPLE } from "../support/files.js";
import { exampleSheets } from "../support/workbooks.js";
import { expectFindings } from "./findings.js";
import { bookOf, bytesOf } from "./saving.js";

const MODEL = `workforce: { workbook: ${JSON.stringify(EXAMPLE)} }\n`;

const language = await languageOf(PARTS);

function studyOf(text: string | Uint8Array, read = readYamlDocument) {
  const problems = new Problems();
  const study = studyIn(language, read(Buffer.from(text), "study", problems), problems);
  expect(problems.all).toEqual([]);
  return study;
}

it.each<[string, object]>([
  ['trials: "1000"', { trials: 1000 }],
  ["trials: 1,000", { trials: 1000 }],
  ["trials: 10 000", { trials: 10_000 }],
  ["seed: ' 7 '", { seed: 7 }],
  ['years: ["2020", "2030"]', { years: [2020, 2030] }],
  [
    "salaries:\n  Nurse: 6,000.50\n  CHW: 12,5\n  Midwife: 1.500",
    { salaries: { Nurse: 6000.5, CHW: 12.5, Midwife: 1.5 } },
  ],
  ["set: { a/b: { scale: 120% }, a/c: 50%, a/d: no }", { set: { "a/b": { scale: 1.2 }, "a/c": "50%", "a/d": "no" } }],
  [
    'sweep: { sobol: { points: "8", ranges: { a: ["0,5", "2"], b: { whole: ["1", 3] }, c: { scale: [80%, 1] } } } }',
    { sweep: { sobol: { points: 8, ranges: { a: [0.5, 2], b: { whole: [1, 3] }, c: { scale: [0.8, 1] } } } } },
  ],
  ["sweep: { grid: { a: [100,200,300] } }", { sweep: { grid: { a: [100, 200, 300] } } }],
  ["perTask: Yes", { perTask: true }],
  ['perTask: "TRUE"', { perTask: true }],
  ["perTask: 1", { perTask: true }],
  ["perTask: non", { perTask: false }],
  ["name: 007\nscenarios: { 1.10: {} }", { name: "007", scenarios: { "1.10": {} } }],
  ["name: Sante\u0301", { name: "Santé" }],
  ["staff:\n\u00A0\u00A0Nurse:\u00A012", { staff: { Nurse: 12 } }],
  ["set: { a: 1, b: 2 }\nset: { b: 2, a: 1 }", { set: { a: 1, b: 2 } }],
  [
    "scenarios:\n  A: &a { x: 1, y: 1 }\n  B: &b { y: 2, z: 2 }\n  C: { x: 3, <<: [*a, *b] }",
    { scenarios: { A: { x: 1, y: 1 }, B: { y: 2, z: 2 }, C: { x: 3, y: 1, z: 2 } } },
  ],
])("reads the YAML %j", (text, meant) => expect(studyOf(text)).toEqual(meant));

it("reads an alias that is used many times", () =>
  expect(studyOf(`sweep: { grid: { a: [&n 5${", *n".repeat(200)}] } }`).sweep!.grid!.a).toEqual(Array(201).fill(5)));

describe.each([
  ["YAML", 'name: "ጤና, santé"\ntrials: "5"\ntrials: "5"\n', readYamlDocument],
  ["JSON", '{ "name": "ጤና, santé",\n"trials": "5",\n"trials": "5" }\n', readJsonDocument],
])("reads %s", (_, text, read) => {
  it.each([
    ["with a byte-order mark", `\uFEFF${text}`],
    ["in UTF-16", Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")],
    ["in big-endian UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ])("%s", (_form, saved) => expect(studyOf(saved, read)).toEqual({ name: "ጤና, santé", trials: 5 }));
});

it("keeps the count of lines in a long file from Windows", () =>
  expect(decodeText(Buffer.from("a\r\nbc\r\r\n".repeat(80_000) + "d\r\n".repeat(80_000)))).toBe(
    "a\nbc\n".repeat(80_000) + "d\n".repeat(80_000),
  ));

it.each([
  ["trials: 1.000", '2: "1.000" is ambiguous'],
  ["salaries:\n  Nurse: 6,500", "3: Write 6500 or 6.5,"],
  ["sweep: { grid: { scenario/BaselinePop: [10,500, 20,500] } }", '2: "10,500" is ambiguous'],
  ["sweep: { grid: { scenario/BaselinePop: [10,000] } }", '2: "10,000" is ambiguous'],
  ["sweep: { grid: { tasks/ANC/MinsPerContact: [1,5, 2] } }", '2: "1,5" is ambiguous'],
  ["sensitivity: { method: tornado, ranges: { cadres/*: [10%, 50%] } }", "2: cannot be used"],
  ["perTask: perhaps", "2: true or false"],
  ["trials: 5\ntrials: 6", "3: twice with different values; the other is on line 2"],
  ["years: [2020, 20", "2: cut off"],
  ["set: &a { x: *a }", "2: no value before it"],
])("refuses the YAML %j", (text, words) => expectFindings(aStudy(MODEL + text), [`error study.yaml:${words}`]));

it.each([
  [
    "study.json",
    `{ "workforce": { "workbook": ${JSON.stringify(EXAMPLE)} },\n"scenarios": { "2030": {}, "2030": { "scenario/HrsPerWeek": 30 } } }`,
    "2: twice",
  ],
  ["study.json", '{ "workforce": { "workbook": "..\\Data\\inputs.xlsx" } }', "1: two backslashes"],
  ["config.json", '{ "parameters": { "Base_Year": 19', "1: cut off"],
])("refuses %s that holds %s", (name, text, words) =>
  expectFindings(aStudy(text, {}, name), [`error ${name}:${words}`]),
);

it("warns of JSON whose letters cannot be told", () => {
  const problems = new Problems();
  readJsonDocument(Buffer.from('{\n"name": "\u00C7\u00E4\u00EE\u00F0\u00EE" }', "latin1"), "a.json", problems);
  expect(problems.all).toMatchObject([{ level: "warning", at: { line: 2 }, remedy: "Save the file as UTF-8." }]);
});

it.each([
  ["DATA\\Inputs.XLSX", "Data/inputs.xlsx", []],
  [".\\Data\\..\\inputs.xlsx", "inputs.xlsx", []],
  ["C:\\Users\\Abeba\\Inputs.xlsx", "inputs.xlsx", ["warning study.yaml:2: inputs.xlsx beside the study is read"]],
  ["Old\\inputs.xlsx", "inputs.xlsx", ["error study.yaml:2: There is no"]],
])("seeks a workbook named as %s", (named, place, wanted) => {
  const study = aStudy(`workforce:\n  workbook: ${named}\n`);
  mkdirSync(join(dirname(study), "Data"));
  writeFileSync(join(dirname(study), place), bytesOf(bookOf(exampleSheets())));
  return expectFindings(study, wanted);
});

const multiplying = Array.from({ length: 14 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`).join("\n");
const manyScenarios = Array.from({ length: 1001 }, (_, n) => `s${n}: {}`).join(", ");
const manyPoints = "sweep: { sobol: { points: 100000, ranges: { tasks/ANC/MinsPerContact: [1, 2] } } }";

it.each([
  ["size", "study.yaml", "#".repeat(2_000_001), ": limit of 2 MB"],
  ["brackets", "study.yaml", "[".repeat(900_000), ": more than 100 deep"],
  ["indentation", "study.yaml", "- ".repeat(900_000), ": more than 100 deep"],
  ["values", "study.yaml", `[${"1,".repeat(900_000)}]`, ": 100000 keys and values"],
  ["aliases", "study.yaml", `a0: &a0 [[], []]\n${multiplying}`, ":7: aliases stand for more"],
  ["scenarios", "study.yaml", `${MODEL}scenarios: { ${manyScenarios} }`, ":2: the limit is 1000"],
  ["trials", "study.yaml", `${MODEL}trials: 2000\n${manyPoints}`, ":2: the limit is 100000000"],
  ["brackets", "campaign.json", "[".repeat(900_000), ": more than 100 deep"],
  ["values", "campaign.json", `[${"[[[1]]],".repeat(150_000)}1]`, ": limit of 600000 values"],
])("refuses what is past the limit on %s in %s", (_, name, text, words) =>
  expectFindings(aStudy(text, {}, name), [`error ${name}${words}`]),
);
