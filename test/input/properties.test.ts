import * as fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../../lib/base/errors.js";
import { readCsvSheet } from "../../lib/input/csv-sheet.js";
import { readNumber } from "../../lib/input/numbers.js";
import type { PlanOptions } from "../../lib/run/prepare.js";
import { EXAMPLE } from "../support/files.js";
import { aWorkbook, exampleSheets } from "../support/workbooks.js";
import { firstTrial } from "./outcome.js";
import { bookOf, bytesOf, saveFile, withCsvText, withSheetXml } from "./saving.js";

const runs = (numRuns: number) => ({ seed: 2024, numRuns });

const AWKWARD = [
  "",
  " ",
  "0",
  "-1",
  "1",
  "0.5",
  "9.9",
  "100",
  "101",
  "2020",
  "1e12",
  "1e-320",
  "1e308",
  "NaN",
  "1,234",
  "50%",
  "TRUE",
  "#N/A",
  "4-Jan",
  "Total",
  "all",
  "ANC",
  "Rains",
  "Indicator",
  "__proto__",
  "constructor",
];
const cellText = fc.oneof(
  { arbitrary: fc.constantFrom(...AWKWARD), weight: 5 },
  { arbitrary: fc.string({ unit: "binary" }), weight: 1 },
);
const sheetName = fc.constantFrom(...Object.keys(exampleSheets()).filter((name) => name !== "ReadMe"));
const position = fc.noBias(fc.nat(1_000_000));

/** Whether the input is refused with an `InputError`, or else gives a trial of finite values, none below 0. */
async function isRefusedOrSound(input: string, options?: PlanOptions) {
  try {
    return (await firstTrial(input, options)).values.every((value) => value >= 0 && value < Infinity);
  } catch (error) {
    if (error instanceof InputError) return error.message !== "";
    throw error;
  }
}

it("refuses or runs a workbook with any text in any cells", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(sheetName, position, position, cellText), { minLength: 1, maxLength: 3 }),
      (changes) =>
        isRefusedOrSound(
          aWorkbook((sheets) => {
            for (const [name, row, column, text] of changes) {
              const cells = sheets[name][row % sheets[name].length];
              cells[column % cells.length] = text;
            }
          }),
        ),
    ),
    runs(200),
  ));

it("refuses or runs a folder with any stretch of a file lost", () =>
  fc.assert(
    fc.asyncProperty(sheetName, position, fc.nat(300), (name, start, length) =>
      isRefusedOrSound(
        withCsvText(name, (text) => text.slice(0, start % text.length) + text.slice((start % text.length) + length)),
      ),
    ),
    runs(80),
  ));

it("refuses or runs an xlsx file with any byte changed", () => {
  const whole = bytesOf(bookOf(exampleSheets()));
  return fc.assert(
    fc.asyncProperty(position, fc.nat(255), (at, byte) =>
      isRefusedOrSound(saveFile(Uint8Array.from(whole).with(at % whole.length, byte))),
    ),
    runs(50),
  );
});

it("refuses or runs an xlsx file with any stretch of a sheet's XML lost", () =>
  fc.assert(
    fc.asyncProperty(sheetName, position, fc.nat(60), (name, start, length) =>
      isRefusedOrSound(
        withSheetXml(name, (xml) => xml.slice(0, start % xml.length) + xml.slice((start % xml.length) + length)),
      ),
    ),
    runs(30),
  ));

it("refuses or runs any set value", () => {
  const paths = [
    "scenario/*",
    "scenario/BaselinePop",
    "scenario/WeeksPerYr",
    "tasks/TB/*",
    "tasks/*/AnnualDeltaRatio",
    "rates/*/InitValue",
    "rates/*/ChangeRate",
    "stochastic/*",
    "limits/*",
    "population/*",
    "labels/*Age",
    "offsets/*/Curve",
    "offsets/*/Offset1",
    "roles/*",
    "curves/*",
    "coverage/*",
    "cadres/*",
  ];
  return fc.assert(
    fc.asyncProperty(fc.constantFrom(...paths), cellText, (path, value) =>
      isRefusedOrSound(EXAMPLE, { set: { [path]: value } }),
    ),
    runs(120),
  );
});

it("reads any bytes as CSV, or refuses them", () => {
  const isReadOrRefused = (bytes: Uint8Array) => {
    try {
      return readCsvSheet(bytes, "a.csv", "a").rows.every(({ cells }) => cells.some((cell) => cell !== undefined));
    } catch (error) {
      return error instanceof InputError;
    }
  };
  const punctuation = fc.string({ unit: fc.constantFrom("sep=", '"', ",", ";", "\n", "\r", "a", "1", "=") });
  fc.assert(
    fc.property(
      fc.oneof(
        fc.uint8Array(),
        punctuation.map((text) => Buffer.from(text)),
      ),
      isReadOrRefused,
    ),
    runs(1000),
  );
});

it("reads back any number that is written as text, with either decimal mark", () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.constantFrom(".", ","), (value, mark) => {
      expect(readNumber(String(value).replace(".", mark), mark, false)).toEqual({ value: value + 0, isPercent: false });
    }),
    runs(1000),
  );
});
