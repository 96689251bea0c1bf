// `npm run bench:zimbabwe -- FOLDER` fits a lab's Zimbabwe project from its form's own ranges, and scores 50 members
// beside 50 of the lab's, on seeds that neither has seen.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import type { Progress } from "../../../lib/index.js";
import { ROOT } from "../measure.js";
import { kept, type Rows, rowsOf, saveRows } from "./runs.js";

const { values: flags, positionals } = parseArgs({
  options: { workers: { type: "string" }, only: { type: "string" } },
  allowPositionals: true,
});
const folder = resolve(positionals[0] ?? "runs/zimbabwe");
const PROJECT = resolve(ROOT, "../shared/campaign/labs/zimbabwe");
if (!existsSync(PROJECT)) throw new Error(`There is no ${PROJECT}.`);
const SCORED = 50;

const ingestForm = join(PROJECT, "Data/calibration_ingest_form_ZWE_2022-07-15.xlsm");
// Only the fit is wanted, so the run that follows it is one short trial.
const STUDY = {
  campaign: { project: PROJECT },
  set: { "config/x_Base_Population": 0.01 },
  scenarios: { fitted: {} },
  years: "1990-1991",
  trials: 1,
};

let told = 0;
const options = {
  workers: flags.workers === undefined ? undefined : Number(flags.workers),
  onProgress({ fit }: Progress) {
    for (const wave of fit?.done.slice(told) ?? []) console.error(JSON.stringify(wave));
    told = fit?.done.length ?? told;
  },
};

/** A lab lists its best rows first, so they are taken evenly. */
const someOf = (rows: Rows) =>
  Array.from({ length: SCORED }, (_, index) => rows[Math.floor((index * rows.length) / SCORED)]);

/** The last wave runs every member at the lab's scale on a new seed, and moves none. */
function tell(name: string, { record, csv }: Awaited<ReturnType<typeof kept>>) {
  const { failed, diedOut } = record.calibration!.done.at(-1)!;
  const scores = someOf(csv("calibration/parameter_sets.csv")).map(({ likelihood }) => Number(likelihood));
  scores.sort((a, b) => a - b);
  const [least, median, most] = [scores[0], (scores[SCORED / 2 - 1] + scores[SCORED / 2]) / 2, scores[SCORED - 1]];
  const figures = `${median.toFixed(2)}, from ${least.toFixed(2)} to ${most.toFixed(2)}`;
  console.log(`${name}: median score ${figures}; ${failed} failed, ${diedOut} died out.`);
}

if (flags.only !== "carecast") {
  // With no new target there is no wave, so the members are only run and scored.
  const from = saveRows(folder, "lab.csv", someOf(rowsOf(join(PROJECT, "resampled_parameter_sets.csv"))));
  const calibrate = { ingestForm, from, seenUntil: 2100 };
  tell("The lab", await kept(folder, "lab-scored", { ...STUDY, calibrate, seed: 2026 }, options));
}
if (flags.only !== "lab") {
  const early = { waves: 5, set: { "config/x_Base_Population": 0.003 } };
  const [start, calibrate] = [process.cpuUsage(), { ingestForm, members: 150, waves: 6, early }];
  told = 0;
  const fit = await kept(folder, "fit", { ...STUDY, calibrate }, options);
  const { calibration, createdAt, completedAt } = fit.record;
  const minutes = ((Date.parse(completedAt!) - Date.parse(createdAt)) / 60_000).toFixed(0);
  const used = (process.cpuUsage(start).user / 60e6).toFixed(0);
  const simulations = calibration!.members * calibration!.waves;
  console.log(`${simulations} simulations took ${minutes} minutes, and this process ${used} of processor time.`);
  tell("Carecast", fit);
}
