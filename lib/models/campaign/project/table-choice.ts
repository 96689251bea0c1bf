// Which table holds a project's parameter sets.
import { posix } from "node:path";
import { fold } from "../../../input/sheet.js";
import { markerKeysIn } from "../paths/addresses.js";
import { isMarker } from "../files/markers.js";
import type { CampaignFiles } from "../files/prepared.js";
import { type Choices, hasName, usuallyNamed } from "./choices.js";
import { derivedMappings, plainName } from "./derived-names.js";
import { formsOf } from "./form-choice.js";
import type { IngestForm } from "../form/parameters.js";
import { isWorkbook } from "./project.js";
import { type CampaignReading, isCampaignColumn } from "./reading.js";
import { openingRows } from "./table-headers.js";

const USUAL_NAME = "resampled_parameter_sets.csv";

export async function pathOfTable(reading: CampaignReading, files: CampaignFiles): Promise<string | undefined> {
  const { choices } = reading;
  if (!choices) return undefined;
  const named = choices.project.parameterTables;
  if (named.some((path) => hasName(path, USUAL_NAME)))
    return choices.choose("parameterSets", named, usuallyNamed(named, USUAL_NAME));
  const paths = await unusualTables(reading, files, choices);
  const why = `there is no ${USUAL_NAME}; check that it is the calibrated model`;
  return choices.choose(
    "parameterSets",
    paths,
    paths.length === 1 ? { path: paths[0], why, isGuess: true } : undefined,
  );
}

/** A CSV file's name may be enough. Any other table must show parameters in its header, and workbooks are opened last. */
async function unusualTables(reading: CampaignReading, files: CampaignFiles, { project }: Choices): Promise<string[]> {
  const { parameterTables, otherTables } = project;
  const markers = markerKeysIn(files);
  let forms: Promise<IngestForm[]> | undefined;
  const holdingParameters = async (paths: readonly string[]): Promise<string[]> => {
    const found: string[] = [];
    for (const path of paths) {
      const rows = await openingRows(reading.files, path);
      const parameters = (await (forms ??= formsOf(reading))).flatMap((form) => form.parameters);
      const known = new Set(parameters.map(({ name }) => plainName(name)));
      if (rows.some((names) => isHeaderOfParameters(names, known, markers))) found.push(path);
    }
    return found;
  };
  const found = [
    ...parameterTables.filter((path) => !isWorkbook(path)),
    ...(await holdingParameters(parameterTables.filter(isWorkbook))),
  ];
  if (found.length === 0) found.push(...(await holdingParameters(otherTables.filter((path) => !isWorkbook(path)))));
  if (found.length === 0) found.push(...(await holdingParameters(otherTables.filter(isWorkbook))));
  const passed = [...parameterTables, ...otherTables].map((path) => posix.basename(path));
  if (found.length === 0 && passed.length > 0)
    reading.problems.warning(
      { file: posix.basename(project.folder) },
      `There is no ${USUAL_NAME}, and nothing shows that the calibrated rows are in ${passed.join(" or ")}.`,
      "If they are, give the table that name, or name it in a study file with `parameterSets`.",
    );
  return found;
}

/** A row that only begins with a parameter's name belongs to a list of them, and is no header. */
function isHeaderOfParameters(
  names: readonly string[],
  known: ReadonlySet<string>,
  markers: readonly string[],
): boolean {
  if (names.some((name) => fold(name) === "scenario" || isCampaignColumn(name))) return false;
  const derived = new Set(derivedMappings(names, markers, []).map(({ column }) => column));
  const count = names.filter(
    (name) => known.has(plainName(name)) || derived.has(name) || isMarker(name) || name.startsWith("config/"),
  ).length;
  return count > 1 || (count === 1 && names.some((name) => plainName(name) === "runnumber"));
}
