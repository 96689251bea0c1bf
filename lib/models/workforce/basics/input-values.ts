import type { InputValue } from "../../model.js";
import { sectionsOf } from "./sections.js";
import type { Workbook } from "./workbook.js";

export function workbookValues(workbook: Workbook): Map<string, InputValue> {
  const values = new Map<string, InputValue>();
  for (const section of sectionsOf(workbook)) {
    for (const table of section.tables) {
      for (const record of table.rows) {
        // One PATH names the same cell of every scenario and every sheet of a kind, so those are told apart here.
        const scenario = record.UniqueID ?? record.ScenarioID;
        const owner = typeof scenario === "string" ? scenario : section.tables.length > 1 ? table.sheet : undefined;
        for (const field of Object.keys(section.columns)) {
          const rest = section.pathTo(record, field);
          if (rest === undefined || record[field] === null) continue;
          values.set(`${section.name}/${rest}${owner === undefined ? "" : ` (${owner})`}`, record[field] as InputValue);
        }
      }
    }
  }
  return values;
}
