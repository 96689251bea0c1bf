import iconv from "iconv-lite";
import { beforeAll, describe, expect, it } from "vitest";
import { EXAMPLE } from "../support/files.js";
import { exampleSheets, type Sheets, simulate } from "../support/workbooks.js";
import { expectFindings } from "./findings.js";
import { outcomeOf } from "./outcome.js";
import {
  anXlsx,
  bookOf,
  bytesOf,
  csvText,
  type Edit,
  edited,
  isNumeral,
  mapCells,
  saveFile,
  saveFolder,
  withSheetXml,
} from "./saving.js";

let clean: string;
beforeAll(async () => {
  clean = await outcomeOf(EXAMPLE);
});

async function expectClean(input: string) {
  await expectFindings(input, []);
  expect(await outcomeOf(input)).toBe(clean);
}

const everySheet =
  (change: (rows: string[][], headerRow: number) => string[][]): Edit =>
  (sheets) => {
    for (const name of Object.keys(sheets)) sheets[name] = change(sheets[name], name === "TaskCadres" ? 1 : 0);
  };
const everyHeader = (change: (title: string) => string) =>
  everySheet((rows, last) => rows.map((row, index) => (index <= last ? row.map(change) : row)));
const months =
  (names: string): Edit =>
  (s) =>
    names.split(" ").forEach((name, index) => (s.SeasonalityCurves[index + 1][0] = name));
const flags =
  (yes: string, no: string): Edit =>
  (s) =>
    mapCells(s, (text) => ({ TRUE: yes, FALSE: no })[text] ?? text);
const grouped = (text: string, separator: string) => text.replace(/^(\d\d)(\d{3})$/, `$1${separator}$2`);
const decimalComma = (text: string) => (isNumeral(text) ? text.replace(".", ",") : text);

const UNTIDY: Record<string, Edit> = {
  "nothing untidy": () => {},
  "a title and blank rows above the header": everySheet((rows) => [["District plan, 2024"], [], [], ...rows]),
  "blank rows and columns": everySheet((rows) => rows.flatMap((row) => [["", ...row], []])),
  "headers in capitals": everyHeader((title) => title.toUpperCase()),
  "headers with stray spaces": everyHeader((title) => ` ${title.replace("_", " ")}\u00A0`),
  "sheet names in another case, with spaces": (s) => {
    for (const name of Object.keys(s)) {
      s[` ${name.toLowerCase()} `] = s[name];
      delete s[name];
    }
  },
  "spaces around every value": (s) => mapCells(s, (text) => ` ${text} `),
  "columns in another order": everySheet((rows) => rows.map((row) => row.toReversed())),
  "ages and months in another order": (s) => {
    for (const name of ["TotalPop", "SeasonalityCurves"]) s[name] = [s[name][0], ...s[name].slice(1).toReversed()];
  },
  "ages 0 and 100+": (s) => {
    s.TotalPop[1][0] = "0";
    s.TotalPop[101][0] = "100+";
  },
  "commas between thousands": (s) => {
    mapCells(s, (text) => grouped(text, ","));
    s.TotalPop[1][1] = "20,400.0";
  },
  "spaces between thousands": (s) => mapCells(s, (text) => grouped(text, "\u202F")),
  percentages: (s) => {
    mapCells(s, (text) => (/^0\.\d+$/.test(text) ? `${Number(`${text}e2`)}%` : text));
    s.TaskCadres = s.TaskCadres.map((row) => row.map((text) => (isNumeral(text) ? `${text} %` : text)));
  },
  "yes and no": flags("Yes", "no"),
  "1 and 0": flags("1", "0"),
  "VRAI and FAUX": flags("VRAI", "FAUX"),
  "whole month names": months("January FEBRUARY march April May June July August Sept. October November December"),
  "French month names": months("janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc."),
  "month numbers": months("01 02 3 4 5 6 7 8 9 10 11 12"),
  "a column of notes": everySheet((rows, last) =>
    rows.map((row, index) => [...row, index === last ? "Notes" : index % 2 ? "" : "DHS, 2019"]),
  ),
  "a column of changes beside the curves": (s) =>
    s.SeasonalityCurves.forEach((row, index) => row.push(index ? "-0.01" : "Change")),
  "notes under the table": everySheet((rows) => [...rows, [], ["Notes:"], ["From the district office"], ["---"]]),
  "a row of totals": (s) => {
    s.TaskValues.push(["Total", "", "", "", "", "", "", "", "", "", "", "407", "20"]);
    s.TotalPop.push(["Total", "700000", "700000"]);
    s.SeasonalityCurves.push(["Total", "1", "1"]);
  },
};

describe.each<[string, (sheets: Sheets) => string]>([
  ["a folder of CSV files", (sheets) => saveFolder(sheets, (rows) => csvText(rows))],
  ["an xlsx file", (sheets) => saveFile(bytesOf(bookOf(sheets)))],
])("%s gives the clean result with", (_, save) => {
  it.each(Object.keys(UNTIDY))("%s", (form) => expectClean(save(edited(UNTIDY[form]))));
});

describe("an xlsx file gives the clean result with", () => {
  it("every number as text", () => expectClean(saveFile(bytesOf(bookOf(exampleSheets(), { asText: true })))));

  it("cells formatted as percentages", () =>
    expectClean(
      anXlsx(({ TaskCadres, CoverageRates }) => {
        TaskCadres.F3 = { t: "n", v: 0.3, z: "0%" };
        CoverageRates.C2.z = "0.0%";
      }),
    ));

  it("formulas that have a saved value", () => expectClean(anXlsx(({ TaskValues }) => (TaskValues.L2.f = "4*5"))));

  it.each([
    [1900, 0],
    [1904, 1462],
  ])("months as dates counted from %i", (epoch, daysLater) =>
    expectClean(
      anXlsx(({ SeasonalityCurves }, book) => {
        book.Workbook = { WBProps: { date1904: epoch === 1904 } };
        for (let month = 0; month < 12; month++) {
          const serial = (Date.UTC(2020, month, 1) - Date.UTC(1899, 11, 30)) / 86_400_000 - daysLater;
          SeasonalityCurves[`A${month + 2}`] = { t: "n", v: serial, z: "mmm" };
        }
      }),
    ),
  );

  it("faults in cells that are not read", () => expectClean(anXlsx(({ ReadMe }) => (ReadMe.A2 = { t: "e", v: 0x17 }))));

  it("stray formatting in the farthest cells", () => {
    const stray = Array.from({ length: 30_000 }, (_, index) => 1_048_576 - 29_999 + index).map(
      (row) => `<row r="${row}"><c r="XFD${row}" s="0"/></row>`,
    );
    return expectClean(
      withSheetXml("TaskValues", (xml) => xml.replace("</sheetData>", `${stray.join("")}</sheetData>`)),
    );
  });
});

describe("a folder of CSV files gives the clean result with", () => {
  const withCells = (rows: string[][], change: (text: string) => string) => rows.map((row) => row.map(change));
  it.each<[string, (rows: string[][], name: string) => Uint8Array | string]>([
    ["a byte-order mark", (rows) => `\uFEFF${csvText(rows)}`],
    ["UTF-16 and tabs", (rows) => iconv.encode(csvText(rows, "\t"), "utf-16le", { addBOM: true })],
    ["big-endian UTF-16", (rows) => iconv.encode(csvText(rows), "utf-16be", { addBOM: true })],
    ["UTF-16 without a mark", (rows) => iconv.encode(csvText(rows), "utf-16le")],
    ["semicolons and decimal commas", (rows) => csvText(withCells(rows, decimalComma), ";")],
    [
      "semicolons and points between thousands",
      (rows) =>
        csvText(
          withCells(rows, (text) => grouped(decimalComma(text), ".")),
          ";",
        ),
    ],
    ["a line that declares the delimiter", (rows) => `sep=;\n${csvText(rows, ";")}`],
    ["Windows line ends", (rows) => csvText(rows).replaceAll("\n", "\r\n")],
    ["old Mac line ends", (rows) => csvText(rows).replaceAll("\n", "\r")],
    ["no last line end", (rows) => csvText(rows).trimEnd()],
    [
      "a comma after every row but the header",
      (rows) => csvText(rows.map((row, index) => (index > 1 ? [...row, ""] : row))),
    ],
    ["labels guarded from Excel", (rows) => csvText(rows).replaceAll(/(?<=^|,)1-4(?=,)/gm, '="1-4"')],
  ])("%s", (_, write) => expectClean(saveFolder(exampleSheets(), write)));
});

describe("a task's name survives", () => {
  const AMHARIC = "የወባ ሕክምና";
  const FRENCH = "Fièvre « sévère » créée à l’œil";
  it.each<[string, string, (sheets: Sheets) => string]>([
    [AMHARIC, "xlsx", (sheets) => saveFile(bytesOf(bookOf(sheets)))],
    [AMHARIC, "UTF-8", (sheets) => saveFolder(sheets, (rows) => csvText(rows))],
    [AMHARIC, "UTF-16", (sheets) => saveFolder(sheets, (rows) => iconv.encode(csvText(rows), "utf-16"))],
    [FRENCH, "Windows-1252", (sheets) => saveFolder(sheets, (rows) => iconv.encode(csvText(rows), "windows-1252"))],
    [FRENCH, "decomposed accents", (sheets) => saveFolder(sheets, (rows) => csvText(rows).normalize("NFD"))],
    ["Marketing-10", "spite of beginning like a month", (sheets) => saveFolder(sheets, (rows) => csvText(rows))],
  ])("%s in %s", async (name, _, save) => {
    const input = save(
      edited((s) =>
        ["TaskValues", "TaskCadres"].forEach((sheet) => (s[sheet].find(([task]) => task === "TB")![0] = name)),
      ),
    );
    await expectFindings(input, []);
    expect(Object.keys((await simulate(input)).result().AnnualTimes)).toContain(name);
  });
});
