// An ingest form's Obs sheets, each of which holds one channel's observations.
import { InputError } from "../../../base/errors.js";
import type { Problems } from "../../../input/problems.js";
import { fold } from "../../../input/sheet.js";
import { type Analyzer, type Channel, CHANNELS } from "../scoring/rules.js";
import type { Block, Field, Page } from "./pages.js";

const STRATIFIERS = ["Year", "Province", "Gender", "AgeBin"];

/** The headers of a distribution's column. Old forms call a sample size Count. */
const SPREADS = { Gaussian: ["two_sigma"], Beta: ["effective_count", "Count"] };

/** A row's cells. They are judged only if an analyzer takes it. */
export interface ObservationRow {
  year: Field;
  province: Field;
  gender: Field;
  ageBin: Field;
  value: Field;
  weight: Field;
  spreadUnder(distribution: Analyzer["distribution"]): Field;
}

export function channelOf(page: Page): string {
  return page.along("channel_name", "Channel name", "beside")?.[0].text || page.sheet.name.replace(/^obs\W*/i, "");
}

function tableIn(page: Page): Block {
  const named = page.named("csv");
  if (named) return named;
  // The list of stratifiers above the table has the same words.
  const header = page.sheet.rows.findLast(({ number }) =>
    page.fieldsIn(number, [0, Infinity]).some(({ text }) => fold(text) === "agebin"),
  );
  if (!header) throw page.lacks("csv");
  return { rows: [header.number, Infinity], columns: [0, header.cells.length - 1] };
}

export function readObservations(page: Page, channel: Channel, problems: Problems): ObservationRow[] {
  const table = tableIn(page);
  const [top, bottom] = table.rows;
  const header = page.fieldsIn(top, table.columns);
  const columnOf = (...names: string[]): number | undefined => {
    const [first, second] = header.filter(({ text }) => names.some((name) => fold(name) === fold(text)));
    if (second) problems.error(second.at, `There are two columns for ${names[0]}.`, "Keep one of them.");
    return first && table.columns[0] + header.indexOf(first);
  };
  const needed = (...names: string[]): number => {
    const column = columnOf(...names);
    if (column !== undefined) return column;
    throw new InputError({
      at: header[0].at,
      problem: `The table has no column ${names[0]}.`,
      remedy: "Add it, within the range named csv.",
    });
  };
  for (const { text, at } of page.along("stratifiers", "Stratifiers", "under") ?? [])
    if (text !== "" && !STRATIFIERS.some((name) => fold(name) === fold(text)) && columnOf(text) !== undefined)
      problems.error(
        at,
        `Observations cannot be told apart by "${text}", only by ${STRATIFIERS.join(", ")}.`,
        "Add up its rows, and remove the column.",
      );
  const columns = [...STRATIFIERS, channel].map((name) => needed(name));
  const weight = columnOf("weight");
  const mislabelled =
    CHANNELS[channel] === "count" && columnOf("two_sigma") === undefined && columnOf("effective_count");
  if (typeof mislabelled === "number")
    problems.warning(
      page.field(top, mislabelled).at,
      `A count has no sample size, so this column of ${channel} is read as two_sigma.`,
      "If that is what it holds, call it two_sigma.",
    );

  return page.rowsIn({ ...table, rows: [top + 1, Infinity] }).flatMap((row): ObservationRow[] => {
    const fields = columns.map((column) => page.field(row, column));
    const [year, province, gender, ageBin, value] = fields;
    if (row > bottom && fields.every(({ text }) => text !== ""))
      problems.warning(year.at, "This row is below the range named csv, so it is not read.", "Extend the range.");
    if (row > bottom || fields.every(({ text }) => text === "")) return [];
    const spreadUnder: ObservationRow["spreadUnder"] = (distribution) =>
      page.field(row, typeof mislabelled === "number" ? mislabelled : needed(...SPREADS[distribution]));
    return [{ year, province, gender, ageBin, value, weight: page.field(row, weight), spreadUnder }];
  });
}
