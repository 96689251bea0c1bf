import { csvLine } from "../input/csv-line.js";
import type { Table } from "./table.js";

const CHARACTERS_AT_ONCE = 250_000;

/** The header waits for the first rows, so that an early refusal prints nothing. */
export async function* csvText(table: Table): AsyncGenerator<string> {
  const { batches, missing } = table;
  let pending = csvLine(await table.columns());
  for await (const batch of batches) {
    for (const row of batch) pending += csvLine(missing ? row.map((value) => value ?? missing) : row);
    if (pending.length < CHARACTERS_AT_ONCE) continue;
    yield pending;
    pending = "";
  }
  if (pending) yield pending;
}
