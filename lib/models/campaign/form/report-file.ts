// A by-age report, from EMOD or from Carecast, added up over its further strata as it streams past.
import Papa from "papaparse";
import { InputError } from "../../../base/errors.js";
import { decodedLines } from "../../../input/decode.js";
import { type DecimalMark, readNumber } from "../../../input/numbers.js";
import { fold, tidyText } from "../../../input/sheet.js";

export const REPORT_COUNTS = ["Population", "Infected", "On_ART", "Newly Infected"] as const;
export type ReportCount = (typeof REPORT_COUNTS)[number];

const DELIMITERS = [",", ";", "\t", "|"];
const MOST_LINES_BEFORE_HEADER = 20;
const OTHER_STRATUM = /^(IP_Key|HasIntervention:|MeetsTargetingConfig|HasHIV$|HIV_Stage$|On_Art_Dim$)/i;
const FEMALE: Record<string, 0 | 1 | undefined> = { "0": 0, "1": 1, m: 0, f: 1, male: 0, female: 1 };

/** `counts` are in the order of `REPORT_COUNTS`, and 0 where they were not asked for. */
export interface ReportRow {
  node: number;
  female: 0 | 1;
  age: number;
  counts: number[];
}

export interface AgeReport {
  hasSexes: boolean;
  /** Its strata besides time, node, sex, age and circumcision. */
  otherStrata: string[];
  nodes: number[];
  edges: number[];
  /** By each time that it reports: how many lines it has, and its rows if they were wanted. */
  years: Map<number, { lines: number; rows?: Map<string, ReportRow> }>;
}

export interface ReportRequest {
  file: string;
  counts: readonly ReportCount[];
  isWanted(year: number): boolean;
}

export async function readAgeReport(bytes: AsyncIterable<Uint8Array>, request: ReportRequest): Promise<AgeReport> {
  let table: Table | undefined;
  let line = 0;
  for await (const lines of decodedLines(bytes)) {
    for (const text of lines) {
      line++;
      if (table) table.add(text, line);
      else table = Table.headedBy(text, line, request);
      if (!table && line > MOST_LINES_BEFORE_HEADER) throw notAReport(request);
    }
  }
  if (!table) throw notAReport(request);
  return table.finish();
}

function notAReport({ file }: ReportRequest): InputError {
  return new InputError({
    at: { file },
    problem: "This is not a by-age report: it has no header with Year and NodeId.",
    remedy: "Give a ReportHIVByAgeAndGender.csv, or a run's folder.",
  });
}

function cellsOf(text: string, delimiter: string): string[] {
  return text.includes('"') ? (Papa.parse<string[]>(text, { delimiter }).data[0] ?? []) : text.split(delimiter);
}

const tidy = (cell = ""): string => tidyText(cell.replace(/^(?:=|\s+)"(.*)"\s*$/, "$1")) ?? "";

class Table {
  private readonly years: AgeReport["years"] = new Map();
  private readonly nodes = new Set<number>();
  private readonly edges = new Set<number>();
  private readonly at: { year: number; node: number; sex: number; age: number; counts: number[] };
  private readonly width: number;
  /** Shown by the years, which are the first numbers to have decimals. */
  private mark: DecimalMark | undefined;

  static headedBy(text: string, line: number, request: ReportRequest): Table | undefined {
    for (const delimiter of DELIMITERS) {
      const header = cellsOf(text, delimiter).map(tidy);
      if (["year", "nodeid"].every((name) => header.map(fold).includes(name)))
        return new Table(header, delimiter, line, request);
    }
    return undefined;
  }

  private constructor(
    private readonly header: readonly string[],
    private readonly delimiter: string,
    line: number,
    private readonly request: ReportRequest,
  ) {
    const folded = header.map(fold);
    const find = (name: string): number => {
      if (folded.indexOf(fold(name)) === folded.lastIndexOf(fold(name))) return folded.indexOf(fold(name));
      throw this.fault(line, `There are two columns called ${name}.`, "Keep one of them.");
    };
    const needed = (name: string, remedy = "Give the report as it was written."): number => {
      if (find(name) >= 0) return find(name);
      throw this.fault(line, `The report has no column ${name}.`, remedy);
    };
    this.at = {
      year: find("Year"),
      node: find("NodeId"),
      sex: find("Gender"),
      age: needed("Age", "Run it again with the form's ages in Report_HIV_ByAgeAndGender_Collect_Age_Bins_Data."),
      counts: REPORT_COUNTS.map((name) => (request.counts.includes(name) ? needed(name) : -1)),
    };
    this.width = header.findLastIndex((name) => name !== "") + 1;
    if (delimiter === ",") this.mark = ".";
  }

  add(text: string, line: number): void {
    const cells = cellsOf(text, this.delimiter);
    const { at, width } = this;
    if (tidy(cells[at.year]) === "" && cells.every((cell) => tidy(cell) === "")) return;
    if (cells.length < width || cells.slice(this.header.length).some((cell) => tidy(cell) !== ""))
      throw this.fault(
        line,
        `This row has ${cells.length} cells, and the header has ${width}.`,
        "Copy the report again if it was cut off, or remove the row.",
      );
    if (fold(tidy(cells[at.year])) === "year")
      throw this.fault(line, "The header is repeated here, as if two reports were joined.", "Score each one alone.");
    this.mark ??= /\d([.,])\d{1,2}\D*$/.exec(cells[at.year])?.[1] as DecimalMark | undefined;
    const year = this.number(cells, at.year, line);
    if (!this.years.has(year))
      this.years.set(year, { lines: 0, rows: this.request.isWanted(year) ? new Map() : undefined });
    const time = this.years.get(year)!;
    time.lines++;
    const [node, age] = [this.number(cells, at.node, line), this.number(cells, at.age, line)];
    this.nodes.add(node);
    this.edges.add(age);
    if (!time.rows) return;

    const female = at.sex < 0 ? 0 : (FEMALE[tidy(cells[at.sex]).toLowerCase()] ?? this.number(cells, at.sex, line));
    if (female !== 0 && female !== 1)
      throw this.fault(line, `Gender is ${female}.`, "Give 0 for male, or 1 for female.");
    const key = `${node} ${female} ${age}`;
    if (!time.rows.has(key)) time.rows.set(key, { node, female, age, counts: at.counts.map(() => 0) });
    const { counts } = time.rows.get(key)!;
    at.counts.forEach((column, index) => (counts[index] += column < 0 ? 0 : this.number(cells, column, line)));
  }

  finish(): AgeReport {
    if (this.years.size === 0)
      throw this.fault(undefined, "The report has no rows.", "Check its start year against the simulation's years.");
    const [nodes, edges] = [this.nodes, this.edges].map((numbers) => [...numbers].toSorted((a, b) => a - b));
    const years = new Map([...this.years].toSorted(([a], [b]) => a - b));
    const otherStrata = this.header.filter((name) => OTHER_STRATUM.test(name));
    return { hasSexes: this.at.sex >= 0, otherStrata, nodes, edges, years };
  }

  private number(cells: readonly string[], column: number, line: number): number {
    if (/^\d+$/.test(cells[column]) || (this.mark === "." && /^\d+\.\d+$/.test(cells[column])))
      return Number(cells[column]);
    const text = tidy(cells[column]);
    const read = readNumber(text, this.mark, false);
    if (typeof read === "object" && read.value >= 0 && !read.isPercent) return read.value;
    throw this.fault(
      line,
      `${this.header[column]} is ${text === "" ? "blank" : `"${text}", which ${read === "ambiguous" ? "reads two ways" : "is not a number from 0"}`}.`,
      "Give the report as it was written.",
    );
  }

  private fault(line: number | undefined, problem: string, remedy: string): InputError {
    return new InputError({ at: { file: this.request.file, line }, problem, remedy });
  }
}
