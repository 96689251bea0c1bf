// Made-up ingest forms in the labs' layout.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import * as XLSX from "@e965/xlsx";
import { scratch } from "../support/files.js";

type Row = unknown[];

export interface FormParts {
  /** Population, year and age bin. */
  site: Row;
  nodes: Record<string, unknown>;
  /** name, dynamic, initial_value, min, max, map_to. */
  parameters: Row[];
  scaling: Record<string, string>;
  /** Channel, distribution, provinciality, age bins, weight, custom age bins. */
  analyzers: Row[];
  /** By channel: Year, Province, Gender, AgeBin, value, weight, spread. */
  observations: Record<string, Row[]>;
  /** By channel, in place of the usual header. */
  headers?: Record<string, string[]>;
  /** The last row of each range named csv. */
  lastRow?: number;
  hasNoNames?: boolean;
}

export const ALL_BINS = "All matching";

/** Every channel, both provincialities, a row that two analyzers take and one that none does. */
export const PARTS_OF_FORM: FormParts = {
  site: [1_000_000, 1995, "[15:50)"],
  nodes: { North: 1, South: 7 },
  parameters: [
    ["Base Infectivity", true, 0.003, 0.001, 0.005, "Base_Infectivity"],
    ["Seed Year", false, 1990, 1988, 1994, "Start_Year__KP_Seeding_Year"],
  ],
  scaling: { Population: "Scaling", OnART: "Scaling", Prevalence: "Non-scaling", Incidence: "Non-scaling" },
  analyzers: [
    ["Population", "Gaussian", "Provincial", ALL_BINS, 0.1],
    ["Prevalence", "Beta", "Provincial", ALL_BINS, 0.3],
    ["Prevalence", "Beta", "Provincial", "Custom", 0.2, "[15:25),[25:50)"],
    ["Incidence", "Beta", "Non-provincial", ALL_BINS, 0.1],
    ["OnART", "Gaussian", "Non-provincial", ALL_BINS, 0.2],
    ["ARTCoverage", "Beta", "Non-provincial", ALL_BINS, 0.1],
  ],
  observations: {
    Population: [
      [1995, "North", "Male", "[0:15)", 300_000, null, 196_000],
      [1995, "South", "Female", "[15:100)", 200_000, 3, 98_000],
    ],
    Prevalence: [
      [1998, "North", "Female", "[15:25)", 0.1, null, 50],
      [2006, "South", "Male", "[25:50)", 0.2, null, 40],
      [2006, "North", "Both", "[15:50)", 0.15, 2, 60],
      [2006, "All", "Both", "[15:50)", 0.15, null, 100],
    ],
    Incidence: [[1998, "All", "Both", "[15:50)", 0.02, null, 200]],
    OnART: [[2008, "All", "Female", "[15:100)", 20_000, null, 19_600]],
    ARTCoverage: [[2008, "All", "Both", "[15:50)", 0.3, null, 20]],
  },
};

export function formBytes(changes: Partial<FormParts> = {}) {
  const parts = { ...PARTS_OF_FORM, ...changes };
  const book = XLSX.utils.book_new();
  const Names: XLSX.DefinedName[] = [];
  const add = (name: string, rows: Row[], ranges: Record<string, string>) => {
    const Sheet = book.SheetNames.length;
    XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(rows), name);
    for (const [Name, cells] of Object.entries(ranges)) Names.push({ Name, Sheet, Ref: `'${name}'!${cells}` });
  };
  const down = (names: string[], first: number) =>
    Object.fromEntries(names.map((name, index) => [name, `${"ABCDEF"[index]}${first}:${"ABCDEF"[index]}60`]));

  const [population, year, ages] = parts.site;
  add(
    "Site",
    [
      ["Notes"],
      ["Population", population],
      ["Year", year],
      ["Age bin", ages],
      ["Node number", ...Object.values(parts.nodes)],
      ["Node name", ...Object.keys(parts.nodes)],
    ],
    {
      site_population: "B2",
      site_year: "B3",
      site_age_bin: "B4",
      site_node_numbers: "B5:M5",
      site_node_names: "B6:M6",
    },
  );
  const columns = ["name", "dynamic", "initial_value", "min", "max", "map_to"];
  add("Model Parameters", [columns, ...parts.parameters, [null, "--select--"]], down(columns, 2));
  add(
    "Observations metadata",
    [
      ["Data Channels"],
      Object.keys(parts.scaling),
      ["Scaling by population in simulations"],
      [...Object.values(parts.scaling), "--select--"],
    ],
    { obs_data_channels: "A2:L2", channel_pop_scaling: "A4:L4" },
  );
  add(
    "Analyzers",
    [
      ["Notes"],
      ["Channel", "Distribution", "Provinciality", "Age bins", "Weight", "Custom age bins"],
      ...parts.analyzers,
      ["--select--", "--select--", "--select--", "--select--"],
    ],
    down(["channels", "distributions", "provincialities", "age_bins", "weights", "custom_age_bins"], 3),
  );
  for (const [channel, rows] of Object.entries(parts.observations)) {
    const spread = /^(Population|On_?ART)$/.test(channel) ? "two_sigma" : "effective_count";
    const header = parts.headers?.[channel] ?? ["Year", "Province", "Gender", "AgeBin", channel, "weight", spread];
    add(`Obs-${channel}`, [["Channel name", channel], ["Stratifiers"], header.slice(0, -3), header, ...rows], {
      channel_name: "B1",
      stratifiers: "A3:L3",
      csv: `A4:${"ABCDEFGH"[header.length - 1]}${parts.lastRow ?? 1004}`,
    });
  }
  if (!parts.hasNoNames) book.Workbook = { Names };
  return XLSX.write(book, { type: "buffer", bookType: "xlsm" }) as Uint8Array;
}

export function formFile(changes: Partial<FormParts> = {}) {
  const path = join(scratch(), "form.xlsm");
  writeFileSync(path, formBytes(changes));
  return path;
}

/** The form with one cell of one channel's first row changed. */
export function withCell(channel: string, column: number, value: unknown): Partial<FormParts> {
  const [first, ...rest] = PARTS_OF_FORM.observations[channel];
  return { observations: { ...PARTS_OF_FORM.observations, [channel]: [first.with(column, value), ...rest] } };
}

/** The example project's demographics, with a second node. */
export function withSouth(demographics: any) {
  const [north] = demographics.Nodes;
  demographics.Nodes.push({ ...north, NodeID: 7, NodeAttributes: { ...north.NodeAttributes, InitialPopulation: 900 } });
}
