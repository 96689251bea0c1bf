// Nothing here reaches AWS. The Lambdas' own code is timed on this machine, and S3's share is calculated.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { JsonTestResults } from "vitest/node";
import { priced, type Work } from "../../../lib/cloud/pricing.js";
import type { Item, State } from "../../../lib/cloud/protocol.js";
import { ASSUMED, sizeRun } from "../../../lib/cloud/sizing.js";
import { aggregateStep } from "../../../lib/cloud/steps/aggregate.js";
import { planStep } from "../../../lib/cloud/steps/plan.js";
import { reduceStep } from "../../../lib/cloud/steps/reduce.js";
import { trialsStep } from "../../../lib/cloud/steps/trials.js";
import { diskSource } from "../../../lib/input/disk-source.js";
import { range } from "../../../lib/models/layout.js";
import { plan } from "../../../lib/run/plan.js";
import { type PlanOptions, prepare } from "../../../lib/run/prepare.js";
import { parseJson } from "../../../lib/run/format/record.js";
import { dummyAwsEnv } from "../../../scripts/emulator/ministack.js";
import { bundleOf } from "../../support/bundles.js";
import { nodeOf } from "../../support/node-versions.js";
import { inScratch, ROOT } from "../measure.js";
import { MeteredStore } from "../metered-store.js";
import { type BenchCase, whole } from "../table.js";
import { NATIONAL } from "./workforce.js";

const BUNDLE = join(ROOT, "dist/functions/trial/index.mjs");
const LOADS = 9;
const NEW_ACCOUNT = 10;
const STACK = { protocol: 1, productVersion: "", resultsVersions: {}, maxConcurrency: 50, trialMemoryMb: 1769 };
const execution = { Id: "bench", Name: "bench", StartTime: "" };

function secondsToLoad(): number {
  const script = `const start = performance.now(); await import(process.argv[1]); console.log(performance.now() - start)`;
  const args = ["--input-type=module", "--eval", script, pathToFileURL(BUNDLE).href];
  return Number(execFileSync(nodeOf(24), args, { env: dummyAwsEnv("http://127.0.0.1:9") })) / 1000;
}

type Measured = Work & { measured: number; modelReads: number };

/** Makes every invocation of a run, one after another, and gives the work of each stage. */
async function invocationsOf(input: string, options: PlanOptions, folder: string) {
  const store = new MeteredStore(folder);
  const bucket = { run: () => store } as never;
  const run = await plan(await prepare(diskSource, input, options), store, "bench");
  const sizing = sizeRun(run, { trialsPerInvocation: "auto" }, STACK, ASSUMED.lambdaSlowdown);
  const works: Measured[] = [];
  async function timed<T>(stage: Work["stage"], invocations: (() => Promise<T>)[], map?: Work["map"]) {
    const counts = { measured: 0, lambdaSeconds: 0, longest: 0, puts: 0, gets: 0, bytes: 0, modelReads: 0 };
    let result: T;
    for (const invoke of invocations) {
      // Processor time, since waiting for this disk has no part in a run on S3.
      const start = process.cpuUsage();
      result = await invoke();
      const { user, system } = process.cpuUsage(start);
      const measured = (user + system) / 1e6;
      const reading = store.reading();
      const seconds = measured * ASSUMED.lambdaSlowdown + reading.seconds;
      for (const part of ["puts", "gets", "bytes", "modelReads"] as const) counts[part] += reading[part];
      counts.measured += measured;
      counts.lambdaSeconds += seconds;
      counts.longest = Math.max(counts.longest, seconds);
    }
    store.readsPerSecond = Infinity;
    works.push({ stage, invocations: invocations.length, map, ...counts });
    return result!;
  }

  const runId = "bench";
  const { trialsPerInvocation, secondsPerTrial } = sizing;
  let state: State = await timed("plan", [
    () => planStep(bucket, STACK, { request: { runId, trialsPerInvocation, secondsPerTrial }, execution }),
  ]);
  while (state.next !== "done") {
    const stage = state.next === "gather" || state.next === "summarise" ? state.next : "trials";
    const invocations = parseJson<Item[]>((await store.get(state.items!))!).map(({ readsPerSecond, ...item }) => () => {
      store.readsPerSecond = readsPerSecond ?? Infinity;
      return (stage === "trials" ? trialsStep : reduceStep)(bucket, { runId, execution: folder, item });
    });
    await timed(stage, invocations, state.next === "express" ? "express" : "standard");
    state = await timed("aggregate", [() => aggregateStep(bucket, { state: { ...state, sizing }, execution })]);
  }
  return works;
}

function onAws(name: string, works: readonly Measured[]) {
  const totalAt = (maxConcurrency: number, part: "seconds" | "dollars") =>
    works.reduce((sum, work) => sum + priced(work, { ...STACK, maxConcurrency })[part], 0);
  const each = works.map((work) => {
    const { stage, invocations, requests, bytes, seconds, dollars } = priced(work, STACK);
    return `  ${stage}: ${invocations} invocations, ${work.measured.toFixed(1)} s here, ${whole(requests)} requests, ${whole(bytes / 1e6)} MB; ${seconds.toFixed(1)} s and ${dollars.toFixed(3)} USD on AWS, the longest ${work.longest!.toFixed(1)} s`;
  });
  const { maxConcurrency } = STACK;
  const heading = `${name} is calculated for ${maxConcurrency} Lambdas at once (${totalAt(NEW_ACCOUNT, "seconds").toFixed(0)} s for ${NEW_ACCOUNT}), and did not run on AWS:`;
  return {
    seconds: totalAt(maxConcurrency, "seconds"),
    dollars: totalAt(maxConcurrency, "dollars"),
    notes: [[heading, ...each].join("\n")],
  };
}

/** Made-up districts in 30 regions, with staff whose attrition is uncertain. */
function studyOfPlaces(folder: string, places: number): string {
  const rows = range(places).map((place) => `R${place % 30},D${place},${20_000 + 97 * place},${4 + (place % 27)}\n`);
  writeFileSync(join(folder, "places.csv"), `Region,District,Population 2020,Nurses\n${rows.join("")}`);
  const study = {
    workforce: { workbook: join(ROOT, "examples/workforce"), scenarios: ["ScaleUp"] },
    sweep: { catchments: "places.csv" },
    staff: { all: { attrition: ["2%", "5%"] } },
  };
  writeFileSync(join(folder, "study.json"), JSON.stringify(study));
  return join(folder, "study.json");
}

/** The test owns the emulator and the comparison, so the row cannot drift from it. Undefined if it could not start. */
function emulatorTest(file: string, words: string, folder: string) {
  const output = join(folder, "results.json");
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--project", "aws", file, "-t", words];
  spawnSync(process.execPath, [...vitest, "--reporter=json", `--outputFile=${output}`], { cwd: ROOT, stdio: "ignore" });
  const results: JsonTestResults | undefined = existsSync(output)
    ? JSON.parse(readFileSync(output, "utf8"))
    : undefined;
  return results?.testResults[0]?.assertionResults.find(({ status }) => status === "passed" || status === "failed");
}

export const CLOUD: BenchCase[] = [
  {
    name: "lambda-load",
    async measure() {
      const seconds = Array.from({ length: LOADS }, secondsToLoad).toSorted((a, b) => a - b)[LOADS >> 1];
      const [atStart, bytes] = [true, false].map((one) => Buffer.byteLength(bundleOf("trial", { atStart: one })));
      return {
        seconds,
        targets: [
          { text: "100 ms", isMet: seconds < 0.1 },
          { text: `${whole(atStart / 1000)} KB at the start, under 500`, isMet: atStart < 500_000 },
          { text: `${whole(bytes / 1000)} KB with the campaign engine, under 500`, isMet: bytes < 500_000 },
        ],
        notes: [`lambda-load is the median of ${LOADS} imports of the trial's bundle, each by a new Node 24.`],
      };
    },
  },
  {
    name: "lambda-checkpoints",
    async measure() {
      const file = "test/aws/checkpoints.test.ts";
      const test = await inScratch((folder) => emulatorTest(file, "three invocations", folder));
      if (!test) return `its test did not run, and \`npm run test:aws -- ${file}\` says why.`;
      return {
        seconds: test.duration! / 1000,
        targets: [{ text: "three invocations give the bytes of a local run", isMet: test.status === "passed" }],
        notes: ["lambda-checkpoints ran on MiniStack, and not on AWS.", ...(test.failureMessages ?? [])],
      };
    },
  },
  {
    name: "lambda-million",
    async measure() {
      const options = { trials: 1_000_000, scenarios: ["Merged"] };
      const works = await inScratch((folder) => invocationsOf(NATIONAL, options, folder));
      const { seconds, dollars, notes } = onAws("lambda-million", works);
      const { modelReads, invocations: warm } = works.find(({ stage }) => stage === "trials")!;
      return {
        seconds,
        targets: [
          { text: "1 min", isMet: seconds < 60 },
          { text: `${dollars.toFixed(3)} USD, under 0.05`, isMet: dollars < 0.05 },
          { text: `${modelReads} fetch of the model in ${warm} warm calls`, isMet: modelReads === 1 },
        ],
        notes,
      };
    },
  },
  {
    name: "lambda-places",
    async measure() {
      const works = await inScratch((folder) => invocationsOf(studyOfPlaces(folder, 1000), {}, join(folder, "run")));
      const { seconds, notes } = onAws("lambda-places", works);
      return { seconds, targets: [], notes };
    },
  },
];
