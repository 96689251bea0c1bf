// Stored runs under test/fixtures/format-*/, each a zipped folder.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import type { RunOptions, RunRecord } from "../../lib/index.js";
import { resultsVersionOf } from "../../lib/run/open/run.js";
import { MODELS } from "../../lib/registry/registry.js";

export const FIXTURES = join(import.meta.dirname, "../fixtures");

export interface Fixture {
  /** Such as format-1/linked. */
  name: string;
  record: RunRecord;
  /** Whether this version must give its numbers. */
  isCurrent: boolean;
}

function filesOf(name: string, only?: string[]) {
  const filter = (file: { name: string }) => only?.includes(file.name) ?? true;
  return unzipSync(readFileSync(join(FIXTURES, `${name}.zip`)), { filter });
}

export function allFixtures(): Fixture[] {
  const folders = readdirSync(FIXTURES).filter((folder) => folder.startsWith("format-"));
  const names = folders.flatMap((folder) =>
    readdirSync(join(FIXTURES, folder)).flatMap((file) =>
      file.endsWith(".zip") ? `${folder}/${file.slice(0, -4)}` : [],
    ),
  );
  return names.map((name) => {
    const files = filesOf(name, ["run.json", "model.json"]);
    const [record, prepared] = ["run.json", "model.json"].map((file) =>
      JSON.parse(Buffer.from(files[file]).toString()),
    );
    const model = MODELS.find((one) => one.name === record.model)!;
    return { name, record, isCurrent: record.resultsVersion === resultsVersionOf(model, prepared) };
  });
}

export function unpack(name: string, folder: string) {
  for (const [path, bytes] of Object.entries(filesOf(name))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  return folder;
}

/** The arguments of `run` that make an unpacked fixture anew from its inputs. */
export function asFirstRun(folder: string, record: RunRecord, out: string): [string, RunOptions] {
  const { input, seed, settings, trials, precision } = record;
  const { set, years, keep, reports } = settings;
  const rounds = precision && { precision: precision.target, maxTrials: precision.maxTrials };
  return [
    join(folder, "inputs", input),
    { seed, set, years, keep, reports, ...rounds, trials: precision?.firstRound ?? trials, out, workers: 1 },
  ];
}
