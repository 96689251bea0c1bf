// Starting a calibration from an earlier ensemble, without counting the data that made it a second time.
import { posix } from "node:path";
import { InputError } from "../../base/errors.js";
import { positionOf } from "../../fit/prior.js";
import type { Range, Target } from "../../fit/terms.js";
import { unguarded } from "../../input/csv-line.js";
import type { Located } from "../../input/located.js";
import { groupBy } from "../../models/group-by.js";
import { fileNamed } from "../../models/kit/reading.js";
import { readTable, sheetIn } from "../../models/kit/table.js";
import { MOST_SEED } from "../basics/parameter-sets.js";
import { keyOf, nameOf } from "../calibration/observing.js";
import { isBookkeeping } from "./parameter-table.js";
import type { StudyReading } from "./study-reading.js";
import { tableOfTargets } from "./targets.js";

const SETS = "parameter_sets.csv";
const SEED = "run_number";
const FIT = "fit.csv";

interface Parameters {
  ranges: readonly Range[];
  fixed: readonly { name: string }[];
}

export interface EarlierFit {
  /** By member and range. Undefined for a parameter that was not fitted then. */
  positions: (number | undefined)[][];
  /** Above 0, and no less than any of its seeds. */
  seedsUsed: number;
  /** Its targets that are not among today's. */
  carried: Target[];
}

/** Marks those of `targets` that it has seen. */
export async function readEarlierFit(
  reading: StudyReading,
  source: Located,
  { ranges, fixed }: Parameters,
  targets: readonly Target[],
): Promise<EarlierFit> {
  const { study, files, problems } = reading;
  const named = await fileNamed(reading, source);
  const isFile = async (path: string): Promise<boolean> => (await files.kindOf(path)) === "file";
  let path: string | undefined;
  for (const one of [named, `${named}/calibration/${SETS}`, `${named}/${SETS}`])
    if (path === undefined && (await isFile(one))) path = one;
  if (path === undefined)
    throw new InputError({
      at: source.at,
      problem: `This folder has no calibration/${SETS}.`,
      remedy: "Give the folder of a complete calibration, or a table of parameter sets.",
    });

  const members = await membersIn(reading, path, { ranges, fixed });
  const record = `${posix.dirname(path)}/${FIT}`;
  const { seenUntil } = study.calibrate!;
  const wasHeldOut = targets.filter(({ use }) => use === "held out");
  let carried: Target[] = [];
  if (seenUntil !== undefined)
    for (const target of targets.filter(({ year }) => year <= seenUntil)) target.use = "earlier";
  else if (await isFile(record)) carried = markSeen(await seenIn(reading, record), targets, reading);
  else
    problems.error(
      source.at,
      `There is no ${FIT} beside this table, so nothing says which targets it was fitted to. They would count twice.`,
      "Add `seenUntil: YEAR`, with the last year of the data that it has seen.",
    );
  const spoilt = wasHeldOut.find(({ use }) => use === "earlier");
  if (spoilt)
    problems.warning(
      spoilt.at,
      `${nameOf(spoilt)} cannot be held out, since the earlier ensemble was fitted to it.`,
      "Hold out newer targets, or fit afresh without `from`.",
    );
  return { ...members, carried };
}

async function membersIn(
  { files, problems }: StudyReading,
  path: string,
  { ranges, fixed }: Parameters,
): Promise<Omit<EarlierFit, "carried">> {
  const dropped = new Set<string>();
  const isUsed = (text: string): boolean => {
    if (text === SEED || ranges.some(({ name }) => name === unguarded(text))) return true;
    if (!isBookkeeping(text) && !fixed.some(({ name }) => name === text)) dropped.add(text);
    return false;
  };
  const table = readTable(await sheetIn(files, path, problems), { wanted: "the parameters' names", isUsed }, problems);
  const file = posix.basename(path);
  const columns = ranges.map(({ name }) => table.header.findIndex(({ text }) => unguarded(text) === name));
  const hasAny = columns.some((column) => column >= 0);
  if (!hasAny)
    problems.error({ file }, "No column has the name of a range.", "Give the table of a fit of the same parameters.");
  for (const { name, at } of hasAny ? ranges.filter((_, index) => columns[index] < 0) : [])
    problems.warning(
      at,
      `${file} has no column for ${name}, so it starts from its whole range, and only the new targets can narrow it.`,
      "To let all the targets inform it, fit afresh without `from`.",
    );
  if (dropped.size > 0)
    problems.warning(
      { file },
      `There is no range for ${[...dropped].join(", ")}, so the earlier fit's values are lost, and the input's own are used. The earlier targets may then be missed.`,
      "Give every parameter of the earlier fit under `ranges`.",
    );
  const refused = new Set<Range>();
  const positions = table.rows.map((row) =>
    ranges.map((range, index) => {
      const entry = row[columns[index]];
      const value = entry && table.numberOf(entry);
      if ((value < range.low || value > range.high) && !refused.has(range)) {
        refused.add(range);
        problems.error(
          entry.at,
          `${value} is outside the range of ${range.name}, ${range.low} to ${range.high}.`,
          "Widen the range to hold the earlier ensemble.",
        );
      }
      return entry && positionOf(range, value);
    }),
  );
  const seedColumn = table.header.findIndex(({ text }) => text === SEED);
  const seeds = seedColumn < 0 ? [] : table.rows.map((row) => Math.floor(table.numberOf(row[seedColumn])));
  return {
    positions,
    seedsUsed: seeds.reduce((most, seed) => Math.max(most, seed % (MOST_SEED / 2)), positions.length),
  };
}

async function seenIn({ files, problems }: StudyReading, path: string): Promise<Target[]> {
  const { table, rows } = tableOfTargets(await sheetIn(files, path, problems), problems);
  return rows
    .filter((cells) => cells("use")?.text !== "held out" && cells("weight")?.text !== "0")
    .map((cells) => {
      const text = (column: string): string => unguarded(cells(column)?.text ?? "");
      const number = (column: string): number | undefined => cells(column) && table.numberOf(cells(column)!);
      return {
        measure: text("measure"),
        group: text("group"),
        year: number("year")!,
        month: number("month"),
        value: number("value")!,
        sd: number("sd"),
        sample: number("sample"),
        weight: number("weight") ?? 1,
        use: "earlier",
        at: { file: FIT },
      };
    });
}

/** A spreadsheet keeps 15 digits. */
const isAlike = (one: number, other: number): boolean => Math.abs(one - other) <= 1e-9 * Math.abs(one);

/** Gives the seen targets that today's lack. */
function markSeen(seen: readonly Target[], targets: readonly Target[], { problems }: StudyReading): Target[] {
  const unseen = groupBy(targets, (target) => keyOf(target, target));
  const rivalsOf = (old: Target): Target[] => unseen.get(keyOf(old, old))?.filter(({ use }) => use !== "earlier") ?? [];
  const gone = seen.filter((old) => {
    const same = rivalsOf(old).find(({ value }) => isAlike(value, old.value));
    if (same) same.use = "earlier";
    if (same && !(["sd", "sample"] as const).every((key) => isAlike(same[key] ?? 0, old[key] ?? 0)))
      problems.warning(
        same.at,
        `${nameOf(old)} had another error when the earlier ensemble was fitted, and that one still counts.`,
        "To use the new one, fit afresh without `from`.",
      );
    return !same;
  });
  for (const old of gone) {
    const [revised] = rivalsOf(old);
    if (revised)
      problems.error(
        revised.at,
        `${nameOf(old)} was ${old.value} when the earlier ensemble was fitted, and that cannot be taken out of it.`,
        "For a revised value, fit afresh without `from`. For a second survey, keep the first one's row as well.",
      );
  }
  if (gone.length > 0)
    problems.note(
      { file: FIT },
      `The earlier ensemble was also fitted to ${gone.length} of its targets that this study does not list, such as ${nameOf(gone[0])}. They still count.`,
      "List them too, to see whether they are still matched.",
    );
  return gone;
}
