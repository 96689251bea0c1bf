// What changed, and how to get the same numbers again.
import { lineFigure } from "./charts.js";
import { type Child, element, note, section, table } from "./dom.js";
import { omission } from "./omissions.js";
import type { View } from "./view.js";
import { counted, formatOf } from "./words.js";

export function changes({ data: { refresh, headline, pointCount }, chosen }: View): Child {
  if (!refresh) return undefined;
  const { since, files, values, valuesChanged } = refresh;
  const rows = refresh.headline.filter(({ scenario }) => scenario === chosen.scenario);
  const format = formatOf(headline.measure);
  const last = rows.at(-1);
  const lines = [
    { name: "Now", rows: rows.map(({ year, after }) => ({ year, mean: after })) },
    { name: "Before", rows: rows.map(({ year, before }) => ({ year, mean: before })) },
  ];
  return section(
    "what-changed",
    "What changed",
    element(
      "p",
      {},
      last &&
        (last.before === last.after
          ? `${headline.title} in ${last.year} is still ${format(last.after)}. `
          : `${headline.title} in ${last.year} was ${format(last.before)}, and is now ${format(last.after)}. `),
      `Since the previous refresh, ${valuesChanged === 0 ? "no input value" : counted(valuesChanged, "input value")} changed.`,
    ),
    note(`The previous refresh is the run ${since}.`),
    refresh.resultsVersionBefore !== undefined &&
      omission("A version of Carecast with other numbers made it, so a change need not come from the input."),
    !last && omission("It has no result for this scenario in these years, so there is nothing to compare."),
    pointCount > 1 &&
      omission(
        headline.isTotal
          ? "Whichever place is chosen, this section compares the total."
          : "Whichever point is chosen, this section compares the first.",
      ),
    lineFigure(`${headline.title}, now and before`, lines, { caption: "Each line is the mean of a run.", format }),
    files.length + values.length > 0 && element("h3", {}, "Changed inputs"),
    files.length > 0 && note(`Files that differ: ${files.join(", ")}`),
    values.length > 0 && table("Changed inputs", values),
    valuesChanged > values.length && omission(`These are the first ${values.length} of ${valuesChanged}.`),
  );
}

export function reproducing({ data: { facts, command, inputs, fit } }: View): Child {
  return section(
    "reproducing",
    "Reproducing this",
    element("dl", {}, ...facts.flatMap(([label, value]) => [element("dt", {}, label), element("dd", {}, value)])),
    element(
      "p",
      {},
      `In the run's folder, this command ${fit ? "fits the model again, and " : ""}gives the same numbers:`,
    ),
    element("pre", {}, command),
    element("h3", {}, "Input files and their SHA-256 hashes"),
    element(
      "dl",
      {},
      ...inputs.flatMap(({ path, sha256 }) => [element("dt", {}, path), element("dd", { class: "hash" }, sha256)]),
    ),
  );
}
