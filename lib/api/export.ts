import { extname, resolve } from "node:path";
import type { PlaceOptions } from "../cloud/client/types.js";
import { InputError } from "../base/errors.js";
import { csvText } from "../export/csv.js";
import { writeWholeFile } from "../export/file.js";
import { summaryTables } from "../export/summary.js";
import type { Selection, Table } from "../export/table.js";
import { trialTable } from "../export/trials.js";
import { requireComplete } from "../run/format/record.js";
import { Run } from "../run/open/run.js";
import { withRun } from "./places.js";
import { chosenCase } from "./trial.js";

export const EXPORT_FORMATS = ["csv", "xlsx", "parquet"] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface ExportOptions extends Selection, PlaceOptions {
  /** The file to write. */
  out?: string;
  /** Without `out`, is given the CSV in pieces that each end with a whole row. */
  onText?: (text: string) => void | Promise<void>;
  /** By default, what the extension of `out` says. */
  format?: ExportFormat;
  /** Every trial's values, in place of their statistics. */
  perTrial?: boolean;
  /** Told if another results version made the run, and some figures cannot be given as they were. */
  onWarning?: (warning: string) => void;
  /** Replace `out` if it exists. */
  force?: boolean;
  /** Stops the export, which then leaves no file. */
  signal?: AbortSignal;
}

export interface Exported {
  file?: string;
  format: ExportFormat;
  /** In all sheets together, without their headers. */
  rows: number;
}

/**
 * Writes a complete run's summary, or every trial's values, as CSV, xlsx or Parquet.
 *
 * @example
 * await exportRun("latest", { out: "results.parquet", perTrial: true, scenario: "ScaleUp" });
 */
export async function exportRun(run: string, options: ExportOptions = {}): Promise<Exported> {
  const { out, onText, signal } = options;
  const format = formatOf(options);
  if (out === undefined && (format !== "csv" || !onText))
    refuse("--out", `There is nowhere to write the ${format} file.`, `Name one, as in --out results.${format}.`);

  return withRun(run, options, async ({ store }) => {
    const opened = await Run.open(store);
    requireComplete(store, opened.record);
    // Refuses a scenario or a point that the run lacks.
    chosenCase(opened.record, options);

    let rows = 0;
    async function* watched(batches: Table["batches"]): Table["batches"] {
      for await (const batch of batches) {
        signal?.throwIfAborted();
        rows += batch.length;
        yield batch;
      }
    }
    const chosen = options.perTrial
      ? [await trialTable(opened, options, options.onWarning)]
      : summaryTables(opened, options);
    const tables = chosen.map((table) => ({ ...table, batches: watched(table.batches) }));
    if (out === undefined) for await (const text of csvText(tables[0])) await onText!(text);
    else await writeWholeFile(out, encoded(tables, format), options);
    return { file: out && resolve(out), format, rows };
  });
}

/** Only a workbook holds more than the first table. The libraries are loaded here, so no other command waits for them. */
async function* encoded(tables: readonly Table[], format: ExportFormat): AsyncGenerator<string | Uint8Array> {
  if (format === "csv") yield* csvText(tables[0]);
  else if (format === "parquet") yield* (await import("../export/parquet.js")).parquetBytes(tables[0]);
  else yield* (await import("../export/xlsx.js")).xlsxBytes(tables);
}

function formatOf({ format, out }: ExportOptions): ExportFormat {
  const implied =
    out === undefined ? undefined : EXPORT_FORMATS.find((one) => extname(out).toLowerCase() === `.${one}`);
  const chosen = format ?? (out === undefined ? "csv" : implied);
  if (chosen === undefined)
    refuse(
      "--out",
      `The name "${out}" does not tell the format.`,
      "End it in .csv, .xlsx or .parquet, or give --format.",
    );
  if (!EXPORT_FORMATS.includes(chosen))
    refuse("--format", `There is no format "${chosen}".`, `Give one of ${EXPORT_FORMATS.join(", ")}.`);
  if (implied && implied !== chosen)
    refuse("--format", `A file named "${out}" would not open as ${chosen}.`, `End its name in .${chosen}.`);
  return chosen;
}

function refuse(option: string, problem: string, remedy: string): never {
  throw new InputError({ at: { option }, problem, remedy });
}
