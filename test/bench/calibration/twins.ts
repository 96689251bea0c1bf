// `npm run bench:twins -- FOLDER` fits the example country to noisy surveys of truths that are known.
// `--targets many` has several hundred targets in place of 15.
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { normalQuantile } from "../../../lib/random/normal.js";
import { Stream } from "../../../lib/random/stream.js";
import { ROOT } from "../measure.js";
import { kept, meanOf, type Rows, saveRows } from "./runs.js";

const { values: flags, positionals } = parseArgs({
  options: {
    targets: { type: "string", default: "few" },
    truths: { type: "string", default: "20" },
    members: { type: "string", default: "40" },
    waves: { type: "string", default: "4" },
    workers: { type: "string" },
  },
  allowPositionals: true,
});
const folder = resolve(positionals[0] ?? "runs/twins");
const options = { workers: flags.workers === undefined ? undefined : Number(flags.workers) };

const COUNTRY = { campaign: { config: join(ROOT, "examples/country") } };
// All on a log scale: how infectious HIV is, how widely it is seeded, and how many are invited to a test.
const RANGES: Record<string, [number, number]> = {
  "config/Base_Infectivity": [0.0012, 0.008],
  "campaign/Events/0/Event_Coordinator_Config/Demographic_Coverage": [0.05, 0.6],
  "campaign/Events/2/Event_Coordinator_Config/Demographic_Coverage": [0.02, 0.6],
};
const PRIOR_TRIALS = 200;

const span = (first: number, last: number, step = 1) =>
  Array.from({ length: (last - first) / step + 1 }, (_, index) => first + index * step);
const surveys = (measure: string, groups: string[], years: number[], sd: number) =>
  groups.flatMap((group) => years.map((year) => ({ measure, group, year, sd })));
const FEW = [
  ...surveys("Prevalence", ["Male", "Female"], span(1992, 2017, 5), 0.01),
  ...surveys("Cascade", ["Diagnosed"], span(2011, 2017, 3), 0.03),
];
const bands = ["Male", "Female"].flatMap((sex) => span(15, 50, 5).map((age) => `${sex} ${age}-${age + 4}`));
const DESIGN = flags.targets === "many" ? [...FEW, ...surveys("PeopleInfected", bands, span(1992, 2017), 3)] : FEW;

const luck = Stream.fromSeed(1).named("twins");
const drawn = (kind: string, number: number) =>
  Object.fromEntries(
    Object.entries(RANGES).map(([path, [low, high]], index) => [
      path,
      low * (high / low) ** luck.named(kind).uniform(number, index),
    ]),
  );
const rowIn = (summary: Rows, { measure, group, year }: { measure: string; group: string; year: number }) =>
  summary.find((row) => row.measure === measure && row.group === group && Number(row.year) === year)!;
const FORECAST = { measure: "Prevalence", group: "all", year: 2030 };

const draws = span(1, PRIOR_TRIALS).map((number) => drawn("prior", number));
const prior = await kept(folder, "prior", { ...COUNTRY, parameterSets: saveRows(folder, "prior.csv", draws) }, options);
const before = rowIn(prior.csv("summary.csv"), FORECAST);

const found = new Map<string, { holds: number; width: number }[]>();
const note = (name: string, truth: number, { p05, p95 }: Rows[number], width: number) =>
  found.set(name, [...(found.get(name) ?? []), { holds: Number(Number(p05) <= truth && truth <= Number(p95)), width }]);

for (const twin of span(1, Number(flags.truths))) {
  const truth = drawn("truth", twin);
  // The truth has luck of its own, which no member shares.
  const world = await kept(folder, `truth-${twin}`, { ...COUNTRY, set: truth, trials: 1, seed: 1000 + twin }, options);
  const summary = world.csv("summary.csv");
  const targets = DESIGN.map((target, index) => {
    const noise = target.sd * normalQuantile(luck.named("surveys").uniform(twin, index));
    return { ...target, value: Math.max(0, Number(rowIn(summary, target).mean) + noise) };
  });
  const calibrate = {
    targets: saveRows(folder, `${flags.targets}-${twin}.csv`, targets),
    ranges: Object.fromEntries(Object.entries(RANGES).map(([path, log]) => [path, { log }])),
    members: Number(flags.members),
    waves: Number(flags.waves),
  };
  const fit = await kept(folder, `${flags.targets}-${twin}`, { ...COUNTRY, calibrate, seed: twin }, options);
  for (const row of fit.csv("calibration/parameters.csv")) {
    const width = Math.log(Number(row.p95) / Number(row.p05)) / (0.9 * Math.log(Number(row.high) / Number(row.low)));
    note(row.parameter, truth[row.parameter], row, width);
  }
  const after = rowIn(fit.csv("summary.csv"), FORECAST);
  const width = (Number(after.p95) - Number(after.p05)) / (Number(before.p95) - Number(before.p05));
  note("Prevalence in 2030", Number(rowIn(summary, FORECAST).mean), after, width);
  const warned = fit.record.warnings.flatMap(({ level, kind }) => (level === "warning" && kind) || []);
  console.error(
    `Truth ${twin}: held ${[...found.values()].map((all) => all.at(-1)!.holds).join("")} ${warned.join(", ")}`,
  );
}

console.log(`${DESIGN.length} targets, ${flags.members} members, ${flags.waves} waves.\n`);
console.log(
  "| Of | 90 % intervals that hold the truth | Their width, as a share of the prior's |\n| --- | --: | --: |",
);
for (const [name, all] of found) {
  const [holds, width] = [all.filter((one) => one.holds).length, meanOf(all.map((one) => one.width))];
  console.log(`| ${name} | ${holds} of ${all.length} | ${Math.round(100 * width)} % |`);
}
