import { readFileSync, truncateSync } from "node:fs";
import { expect, it } from "vitest";
import { aWorkbook } from "../support/workbooks.js";
import { expectFindings } from "./findings.js";
import { saveFile, withCsvText, withSheetXml } from "./saving.js";

const SECONDS = { timeout: 20_000 };

const withRows = (rows: string) =>
  withSheetXml("TaskValues", (xml) => xml.replace("</sheetData>", `${rows}</sheetData>`));
const numbered = <Item>(count: number, make: (index: number) => Item) =>
  Array.from({ length: count }, (_, index) => make(index));

function zipBomb() {
  return withRows(" ".repeat(31_000_000));
}

it("refuses a file of more than 100 MB", SECONDS, () => {
  const path = saveFile("");
  truncateSync(path, 101_000_000);
  return expectFindings(path, ["error inputs.xlsx: the limit is 100 MB"]);
});

it("refuses a small workbook that unpacks to a huge one, even if it understates its size", SECONDS, async () => {
  const path = zipBomb();
  await expectFindings(path, ["error inputs.xlsx: the limit is 30 MB"]);

  const bytes = readFileSync(path);
  const directoryEntry = Buffer.from("PK\x01\x02", "latin1");
  for (let at = bytes.indexOf(directoryEntry); at >= 0; at = bytes.indexOf(directoryEntry, at + 1))
    if (bytes.readUInt32LE(at + 24) > 30_000_000) bytes.writeUInt32LE(5000, at + 24);
  await expectFindings(saveFile(bytes), ["error inputs.xlsx: damaged"]);
});

it("never unpacks a large sheet that the model does not read", SECONDS, () =>
  expectFindings(
    withSheetXml("ReadMe", (xml) => xml.replace("</sheetData>", `${"<row><c/></row>".repeat(3_000_000)}</sheetData>`)),
    [],
  ),
);

it("refuses a workbook of millions of cells", SECONDS, () =>
  expectFindings(withRows(`<row>${"<c/>".repeat(1000)}</row>`.repeat(2000)), ["error inputs.xlsx: too large"]),
);

it("refuses a sheet with values in its farthest column", SECONDS, () =>
  expectFindings(
    withRows(numbered(100, (row) => `<row r="${row + 20}"><c r="XFD${row + 20}"><v>1</v></c></row>`).join("")),
    ["error TaskValues!: too large"],
  ),
);

it.each([
  ["10 MB", "x".repeat(10_000_001), "the limit for CSV is 10 MB"],
  ["a million cells", ",".repeat(9_000_000), "too large"],
  ["a million lines", "\r".repeat(2_000_000), "too large"],
  ["20,000 rows", "x\n".repeat(20_000), "too large"],
])("refuses a CSV file of more than %s", SECONDS, (_, more, words) =>
  expectFindings(
    withCsvText("TaskValues", (text) => text + more),
    [`error TaskValues.csv: ${words}`],
  ),
);

it("refuses a hyperlink over whole columns", SECONDS, () => {
  const link = '<hyperlinks><hyperlink ref="A1:Z1048576" location="ReadMe!A1"/></hyperlinks>';
  return expectFindings(
    withSheetXml("TaskValues", (xml) => xml.replace("</sheetData>", `</sheetData>${link}`)),
    ["error inputs.xlsx: hyperlink"],
  );
});

it("refuses more than 2,000 tasks", SECONDS, () =>
  expectFindings(
    aWorkbook((s) => s.TaskValues.push(...numbered(2000, (index) => s.TaskValues[1].with(0, `T${index}`)))),
    ["error TaskValues!A2002: the limit is 2000"],
  ),
);

it("refuses more than 500 scenarios", SECONDS, () =>
  expectFindings(
    aWorkbook((s) => s.Scenarios.push(...numbered(500, (index) => s.Scenarios[1].with(0, `S${index}`)))),
    ["error Scenarios!A502: the limit is 500"],
  ),
);

it("has done all of that, and built the files too, in under 500 MB", () => {
  expect(process.resourceUsage().maxRSS / 1000).toBeLessThan(500);
});
