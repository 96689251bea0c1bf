import type { Problems } from "../../../input/problems.js";
import { groupBy } from "../../group-by.js";
import { LAST_AGE, placeOf, type PopulationLabel, type Table } from "../basics/workbook.js";
import { isUnavailable } from "./blanks.js";

type Meaning = Partial<Pick<PopulationLabel, "Male" | "Female" | "Starting Age" | "Ending Age">>;
const FIELDS = ["Male", "Female", "Starting Age", "Ending Age"] as const;

export function checkLabels(table: Table<PopulationLabel>, problems: Problems): void {
  const meaning = (label: PopulationLabel): string => FIELDS.map((field) => label[field]).join();
  for (const [name, [first, ...repeats]] of groupBy(table.rows, (label) => label["Relevant Population Labels"])) {
    if (first["Starting Age"] > first["Ending Age"])
      problems.error(
        placeOf(table, first, "Starting Age"),
        `"${name}" starts after it ends.`,
        "Swap or correct the two ages.",
      );
    else checkAgainstName(table, first, problems);
    for (const repeat of repeats.filter((label) => name !== "" && meaning(label) !== meaning(first))) {
      problems.error(
        placeOf(table, repeat, "Relevant Population Labels"),
        `The label "${name}" means something else in row ${first.row}.`,
        "Keep one row for each label.",
      );
    }
  }
}

function checkAgainstName(table: Table<PopulationLabel>, label: PopulationLabel, problems: Problems): void {
  const name = label["Relevant Population Labels"];
  const said = meaningOf(name);
  const actual = { ...label, "Ending Age": Math.min(label["Ending Age"], LAST_AGE) };
  const field = FIELDS.find(
    (one) => said[one] !== undefined && said[one] !== actual[one] && !isUnavailable(label, one),
  );
  if (!field || FIELDS.some((one) => problems.hasAt(placeOf(table, label, one)))) return;
  const sexes = [label.Male && "males", label.Female && "females"].filter(Boolean).join(" and ");
  problems.warning(
    placeOf(table, label, field),
    `The label "${name}" covers ${sexes ? `${sexes} aged ${actual["Starting Age"]} to ${actual["Ending Age"]}` : "nobody"}, which is not what its name says.`,
    `Its tasks go by those people. Correct ${field}, or rename the label.`,
    "label-name",
  );
}

/** What a label's name says outright, as "women 15-49" and "adults 30+" do. */
function meaningOf(name: string): Meaning {
  const everyone = { Male: true, Female: true };
  if (/^births$/i.test(name)) return { ...everyone, "Starting Age": 0, "Ending Age": 0 };
  if (/^all$/i.test(name)) return { ...everyone, "Starting Age": 0, "Ending Age": LAST_AGE };
  const isFemale = /\b(women|girls|females?)\b/i.test(name);
  const isMale = /\b(men|boys|males?)\b/i.test(name);
  const sexes =
    isFemale === isMale
      ? /^(adults|children|[\d\s+-]+$)/i.test(name) && name !== "-"
        ? everyone
        : {}
      : { Male: isMale, Female: isFemale };
  const ages = /\b(\d{1,3})\s?(?:[-–]\s?(\d{1,3})\b|\+)/.exec(name);
  if (!ages || /month|week|day|\d\s?mo?\b/i.test(name)) return sexes;
  return { ...sexes, "Starting Age": Number(ages[1]), "Ending Age": Math.min(Number(ages[2] ?? LAST_AGE), LAST_AGE) };
}
