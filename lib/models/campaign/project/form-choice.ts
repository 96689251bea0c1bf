// Which ingest form goes with a table of parameter sets, and what it has that the table lacks.
import { posix } from "node:path";
import { Problems } from "../../../input/problems.js";
import { fold } from "../../../input/sheet.js";
import { fileNamed } from "../../kit/reading.js";
import type { ColumnGuide, Placed } from "../../kit/table-rules.js";
import type { Entry } from "../../kit/table.js";
import type { Change } from "../../paths.js";
import { markerKeysIn } from "../paths/addresses.js";
import type { CampaignFiles } from "../files/prepared.js";
import type { Choices } from "./choices.js";
import { countryMappings } from "./country-names.js";
import { derivedMappings, plainName } from "./derived-names.js";
import { type FormParameter, type IngestForm, readIngestForm } from "../form/parameters.js";
import { namedInScripts } from "./project.js";
import type { CampaignReading } from "./reading.js";

const MOST_NAMED = 12;

interface Fit {
  form: IngestForm;
  faults: number;
  /** Which column ends up in each place. */
  outcome: string;
}

/** A table of parameter sets, and the files that its columns are to go to. */
interface Columns {
  header: readonly Entry[];
  files: CampaignFiles;
  tryOut: (guide: ColumnGuide) => Placed;
}

export async function guideFor(columns: Columns, reading: CampaignReading): Promise<ColumnGuide> {
  const form = await formFor(columns, reading);
  return {
    ...guideWith(form, columns),
    whyUnplaced(column) {
      if (!form) return undefined;
      const isListed = form.parameters.some(({ name }) => name === column);
      return `${posix.basename(form.path)} ${isListed ? "leaves it to the lab's script" : "does not list it"}.`;
    },
    review({ unplaced, given, targetsOf }) {
      if (reading.choices) reading.choices.unmapped = unplaced;
      if (form) reportMissingColumns(form, columns.header, given, targetsOf, reading.problems);
    },
  };
}

/** The derived names come first, then the form's rows, and then the names that it leaves to a country model. */
function guideWith(form: IngestForm | undefined, { header, files }: Columns): ColumnGuide {
  const names = header.map(({ text }) => text);
  const formNames = form?.parameters.map(({ name }) => name) ?? [];
  return {
    place(free, put) {
      for (const mapping of derivedMappings(free(), markerKeysIn(files), form?.places ?? [])) put(mapping);
      for (const { name, addresses, at } of form?.parameters ?? []) {
        const column = free().find(
          (one) => one === name || (!names.includes(name) && !formNames.includes(one) && fold(one) === fold(name)),
        );
        if (column !== undefined) for (const path of addresses) put({ column, path, formula: "value", at });
      }
      for (const mapping of countryMappings(free(), files, form?.nodeIds ?? new Map())) put(mapping);
    },
  };
}

function fitOf(form: IngestForm, table: Columns): Fit {
  const { columns, faults } = table.tryOut(guideWith(form, table));
  const lastWords = new Map(columns.flatMap(({ column, targets }) => targets.map((place) => [place, column])));
  return { form, faults, outcome: JSON.stringify([...lastWords].map(String).toSorted()) };
}

/** Those that can be read. None is kept with the run. */
export async function formsOf({ files, choices }: CampaignReading): Promise<IngestForm[]> {
  const forms: IngestForm[] = [];
  for (const path of choices?.project.forms ?? []) {
    const form = await new Problems().attempt(() => readIngestForm(files.aside(), path));
    if (form) forms.push(form);
  }
  return forms;
}

async function formFor(columns: Columns, reading: CampaignReading): Promise<IngestForm | undefined> {
  const { root, files, choices, problems } = reading;
  const source = root.child("campaign").child("ingestForm");
  const fitted = root.child("calibrate").child("ingestForm");
  if (!source.isGiven && fitted.isGiven) return readIngestForm(files, await fileNamed(reading, fitted));
  if (!source.isGiven) return choices && chooseForm(columns, reading, choices);
  const form = await readIngestForm(files, await fileNamed(reading, source));
  const fits = (one: IngestForm): boolean => fitOf(one, columns).faults === 0;
  const better = choices && !fits(form) ? (await formsOf(reading)).filter(fits) : [];
  if (better.length > 0)
    problems.error(
      source.at,
      `This form does not place every column of the parameter sets, but ${better.map(({ path }) => choices!.nameOf(path)).join(" and ")} ${better.length > 1 ? "do" : "does"}.`,
      "Name the form that the calibration used, or leave the key out.",
    );
  return form;
}

/** Labs keep their old forms. The right one places every column, and where several do, they must agree. */
async function chooseForm(
  columns: Columns,
  reading: CampaignReading,
  choices: Choices,
): Promise<IngestForm | undefined> {
  const { project } = choices;
  const trials: Fit[] = [];
  for (const path of project.forms) {
    const form = await (project.forms.length === 1 ? reading.problems : new Problems()).attempt(() =>
      readIngestForm(reading.files, path),
    );
    if (form) trials.push(fitOf(form, columns));
  }
  if (trials.length === 0) return undefined;
  const lacking = ({ form }: Fit): number =>
    withoutColumn(form, columns.header).filter((one) => one.isCalibrated).length;
  const best = trials
    .filter(({ faults }) => faults === Math.min(...trials.map((one) => one.faults)))
    .toSorted((a, b) => lacking(a) - lacking(b));
  const paths = best.map(({ form }) => form.path);
  const named = namedInScripts(project, paths);
  const fit = best[0].faults === 0 ? "every column" : "the most columns";
  const preferred =
    project.forms.length === 1
      ? undefined
      : named
        ? { path: named, why: `the script names it and it places ${fit}` }
        : best.every(({ outcome }) => outcome === best[0].outcome)
          ? {
              path: paths[0],
              why:
                best.length === 1 ? `it alone places ${fit}` : `it places ${fit}, just as ${best.length - 1} more do`,
            }
          : undefined;
  const path = choices.choose("ingestForm", preferred ? project.forms : paths, preferred);
  return trials.find(({ form }) => form.path === path)!.form;
}

function withoutColumn({ parameters }: IngestForm, header: readonly Entry[]): FormParameter[] {
  const columns = new Set(header.map(({ text }) => plainName(text)));
  return parameters.filter(({ name }) => !columns.has(plainName(name)));
}

/** `given` is all that the study sets. A parameter whose very places one of those has is not left to the template. */
function reportMissingColumns(
  form: IngestForm,
  header: readonly Entry[],
  given: readonly Change[],
  targetsOf: (change: Change) => string[],
  problems: Problems,
): void {
  const keysOf = (changes: typeof given): string[] => changes.map((one) => String(targetsOf(one)));
  const taken = new Set(keysOf(given.filter(({ scales }) => !scales)));
  const missing = withoutColumn(form, header).filter(
    ({ addresses, at }) =>
      addresses.length === 0 || !keysOf(addresses.map((path) => ({ path, at }))).every((key) => taken.has(key)),
  );
  const file = posix.basename(form.path);
  const at = { file: header[0]?.at.file ?? file };
  const listed = (isCalibrated: boolean): string => {
    const names = [...new Set(missing.filter((one) => one.isCalibrated === isCalibrated).map(({ name }) => name))];
    const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
    return (
      names
        .slice(0, MOST_NAMED)
        .map((name) => `"${name}"`)
        .join(", ") + more
    );
  };
  if (listed(true))
    problems.warning(
      at,
      `There is no column for ${listed(true)}, which ${file} calibrates, so the templates' values are used there.`,
      "Check that the table is whole and comes from this form. Otherwise give those values under `set`.",
    );
  if (listed(false))
    problems.note(
      at,
      `There is no column for ${listed(false)}, which ${file} holds fixed, so the templates' values are used there and not the form's.`,
      "The labs' scenario runs do the same. To use other values, give them under `set`.",
    );
}
