// `value` on a table of draws.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import * as XLSX from "@e965/xlsx";
import { value, type ValueOptions } from "../../lib/index.js";
import { carecast } from "../support/cli.js";
import { scratch } from "../support/files.js";

const HEADER = "draw,strategy,cost,dalys";
const ROWS = ["1,Now,0,100", "2,Now,0,90", "1,Test,100.5,99", "2,Test,99.5,85", "1,Treat,500,99", "2,Treat,500,89"];

function aTable(lines: readonly string[], name = "draws.csv") {
  const file = join(scratch(), name);
  writeFileSync(file, `${lines.join("\n")}\n`);
  return file;
}

const withRow = (at: number, row: string) => [HEADER, ...ROWS.with(at, row)];

it("prints the frontier and EVPI as JSON, and says what to choose", async () => {
  const file = aTable([HEADER, ...ROWS]);
  const { stdout } = await carecast(["value", file, "--threshold", "50", "--json"]);
  expect(JSON.parse(stdout)).toMatchObject({
    icers: [
      { strategy: "Now", status: "ND", icer: null },
      { strategy: "Test", status: "ND", icer: 100 / 3 },
      { strategy: "Treat", status: "D", icer: null },
    ],
    evpi: 25.25,
  });
  const page = join(file, "../pages/value.html");
  const told = await carecast(["value", file, "--threshold", "1,500", "--out", page]);
  expect(told.stdout).toMatch(/^At 1,500 for a DALY averted, choose Test: [^]*\nTreat +dominated +500 +94\n/);
  expect(readFileSync(page, "utf8")).toContain("<title>Value for money: draws.csv</title>");
});

it("pairs draws by their names, however the table is ordered and saved", async () => {
  const { benefits } = await value(aTable([HEADER, ...ROWS]), { threshold: 50 });
  const typed = [
    "Made-up draws",
    "DALYs;Cost (EUR);Strategy;Draw;Notes",
    "100;0;Now;1",
    "85;99,5;Test;2,0",
    "90;0;Now;02",
    "",
    "99;100,5;Test;1",
    "89;500;Treat;2",
    "99;500;Treat;1;dear",
  ];
  expect(await value(aTable(typed), { threshold: 50 })).toMatchObject({ benefits, currency: "EUR", problems: [] });

  const book = join(scratch(), "draws.xlsx");
  writeFileSync(book, XLSX.write(XLSX.read([HEADER, ...ROWS].join("\n"), { type: "string" }), { type: "buffer" }));
  expect((await value(book, { threshold: 50 })).benefits).toEqual(benefits);
});

it("reads money as a spreadsheet shows it", async () => {
  const costsIn = async (...lines: string[]) => {
    const { icers, currency } = await value(aTable(lines));
    return [currency, ...icers.map(({ cost }) => cost).toSorted((a, b) => a - b)];
  };
  expect(await costsIn(HEADER, '1,A,"($1,250.50)",9', "1,B,-$5,8", "1,C, $-  ,7", '1,D,"$1,250",6')).toEqual([
    "$",
    -1250.5,
    -5,
    0,
    1250,
  ]);
  expect(await costsIn("draw;strategy;cost;dalys", "1;A;1.250 €;9", "1;B;2 000,50 €;8")).toEqual(["€", 1250, 2000.5]);
});

it("reads more rows than a model's sheet may have", async () => {
  const rows = Array.from({ length: 30_000 }, (_, row) => `${row >> 1},S${row & 1},${row & 1},${9 - (row & 1)}`);
  expect((await value(aTable([HEADER, ...rows]))).draws).toBe(15_000);
});

it("sets the chosen strategies against the first of them", async () => {
  const file = aTable([HEADER, ...ROWS]);
  expect((await value(file, { scenarios: ["Treat", "Test"] })).averted[0].sentence).toMatch(
    /^Against Treat, Test averts 2 DALYs, and costs 400 less\./,
  );
  expect((await value(file, { scenarios: ["Treat"] })).strategies).toEqual(["Now", "Treat"]);
});

it.each<[string, string[], RegExp, ValueOptions?]>([
  [
    "a missing draw",
    [HEADER, ...ROWS.slice(0, -1)],
    /cell A3: The draws do not pair: Treat lacks draw 2, which Now has here\./,
  ],
  [
    "a draw that only a later strategy has",
    [HEADER, ...ROWS, "3,Treat,1,1"],
    /cell A8: .* Now lacks draw 3, which Treat has/,
  ],
  ["a repeated draw", withRow(3, "1,Test,1,1"), /cell A5: Test has draw 1 a second time\. The first is in row 4/],
  ["a mistyped strategy", withRow(3, "2,test,1,1"), /cell B5: .* If "test" is "Test", spell them alike/],
  ["a blank", withRow(3, "2,Test,,1"), /cell C5: This row has no cost/],
  ["two currencies", [HEADER, "1,A,USD 5,1", "1,B,ZAR 5,1"], /cell C3: This cost is in ZAR, and an earlier one in USD/],
  ["a word", withRow(3, "2,Test,1,NA"), /cell D5: The dalys is "NA", which is not a number/],
  ["a row of means", [HEADER, ...ROWS, "Mean,Now,0,95"], /cell A8: "Mean" is a summary/],
  ["another measure", ["draw,strategy,cost,qalys", ...ROWS], /column dalys is missing(?![^]*rename it)/],
  ["DALYs averted", ["draw,strategy,cost,dalys (averted)", ...ROWS], /cell D1: .*marked "averted"/],
  ["thousands", ["draw,strategy,cost ('000),dalys", ...ROWS], /cell C1: .*in ones/],
  ["no rows", [HEADER], /no rows under the header/],
  [
    "sets that differ",
    [`${HEADER},parameter_set`, "1,A,0,1,a", "1,B,0,1,b"],
    /cell E3: .*has the set b here, and a in row 2/,
  ],
  ["an unknown strategy", [HEADER, ...ROWS], /--scenario: .*The nearest is "Treat"/, { scenarios: ["Trat"] }],
  ["prices", [HEADER, ...ROWS], /--economics: Prices apply to a run/, { economics: "prices.yaml" }],
  ["a point", [HEADER, ...ROWS], /--point: This table has no column point/, { point: 1 }],
  ["a threshold below 0", [HEADER, ...ROWS], /--threshold: -1 is no threshold/, { threshold: -1 }],
])("refuses %s", async (_, lines, message, options) => {
  await expect(value(aTable(lines), options)).rejects.toThrow(message);
});

it("warns of a column that looks like health gained", async () => {
  for (const rows of [
    ["1,A,0,0", "1,B,5,3"],
    ["1,A,0,-9", "1,B,5,-3"],
  ])
    expect((await value(aTable([HEADER, ...rows]))).problems).toMatchObject([{ level: "warning", at: { cell: "D1" } }]);
});

it("writes over no table", async () => {
  const file = aTable([HEADER, ...ROWS]);
  await expect(value(file, { out: file })).rejects.toThrow("Give one that ends in .html");
  await expect(value(join(file, "../none.csv"), { out: `${file}.html` })).rejects.toThrow("There is no such file");
  expect(existsSync(`${file}.html`)).toBe(false);
});
