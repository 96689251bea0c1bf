// An ingest form's sheet Analyzers: which observations count, by which distribution, and how much.
import type { Place } from "../../../base/errors.js";
import { type Problems, suggest } from "../../../input/problems.js";
import { fold } from "../../../input/sheet.js";
import { type Analyzer, type Channel, CHANNELS } from "../scoring/rules.js";
import { type Field, type Page, showBin } from "./pages.js";

export type AnalyzerRow = Omit<Analyzer, "rows"> & { at: Place };

const NAMES = Object.keys(CHANNELS) as Channel[];

/** Each range, and its header. */
const COLUMNS = {
  channels: "Channel",
  distributions: "Distribution",
  provincialities: "Provinciality",
  age_bins: "Age bins",
  weights: "Weight",
  custom_age_bins: "Custom age bins",
};

/** Old forms write On_ART. */
export const channelNamed = (name: string): Channel | undefined => NAMES.find((one) => fold(one) === fold(name));

export function readAnalyzers(page: Page, problems: Problems): AnalyzerRow[] {
  const blocks = Object.entries(COLUMNS).map(([name, label]) => {
    const block = page.down(name, label);
    if (!block && name !== "custom_age_bins") throw page.lacks(name);
    return block;
  });
  const [first, last] = blocks[0]!.rows;
  const rows = page
    .rowsIn({ ...blocks[0]!, rows: [first, Infinity] })
    .map((row) => ({ row, fields: blocks.map((block) => page.field(row, block?.columns[0])) }))
    .filter(({ fields }) => fields.some(({ text }) => text !== ""));
  for (const { row, fields } of rows)
    if (row > last && channelNamed(fields[0].text))
      problems.warning(
        fields[0].at,
        "This analyzer is below the range named channels, so it is not read.",
        "Extend the ranges.",
      );
  const within = rows.filter(({ row }) => row <= last);
  if (within.length === 0)
    problems.error(page.at, "The form has no analyzer.", "Add one for each channel that counts.");
  return within.flatMap(({ fields }) => analyzerIn(fields, problems) ?? []);
}

function analyzerIn([name, kind, scope, bins, size, custom]: Field[], problems: Problems): AnalyzerRow | undefined {
  const channel = channelNamed(name.text);
  if (!channel && name.isFilled("The analyzer's channel", problems))
    problems.error(
      name.at,
      `The model has no channel "${name.text}". It has ${NAMES.join(", ")}.`,
      `${suggest(name.text, NAMES)}If a lab's own script makes this channel, clear the analyzer's row.`,
    );
  const distribution = kind.choice("The distribution", ["Beta", "Gaussian"], problems);
  const provinciality = scope.choice("The provinciality", ["Provincial", "Non-provincial"], problems);
  const ages = bins.choice("The choice of age bins", ["All matching", "Custom"], problems);
  const ageBins = ages === "Custom" ? custom.ageBins("The list of custom age bins", problems)?.map(showBin) : undefined;
  const weight = size.positive("The analyzer's weight", problems, true);
  if (ages === "All matching" && custom.text !== "")
    problems.note(
      custom.at,
      "These age bins are not used, since the analyzer takes all.",
      "Choose Custom to use them.",
    );
  if (channel && distribution === "Beta" && CHANNELS[channel] === "count") {
    problems.error(kind.at, `${channel} is a count, and Beta is for fractions.`, "Choose Gaussian.");
    return undefined;
  }
  if (!channel || !distribution || !provinciality || !ages || (ages === "Custom" && !ageBins) || weight === undefined)
    return undefined;
  return { channel, distribution, provinciality, ...(ageBins && { ageBins }), weight, at: name.at };
}
