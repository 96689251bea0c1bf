// Nothing here reaches AWS. The Lambdas' own code is timed on this machine, and S3's share is calculated.
import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { priced, type Work } from "../../../lib/cloud/pricing.js";
import type { Item, State } from "../../../lib/cloud/protocol.js";
import { ASSUMED, sizeRun } from "../../../lib/cloud/sizing.js";
import { aggregateStep } from "../../../lib/cloud/steps/aggregate.js";
import { planStep } from "../../../lib/cloud/steps/plan.js";
import { reduceStep } from "../../../lib/cloud/steps/reduce.js";
import { trialsStep } from "../../../lib/cloud/steps/trials.js";
import { diskSource } from "../../../lib/input/disk-source.js";
import { plan } from "../../../lib/run/plan.js";
import { prepare } from "../../../lib/run/prepare.js";
import { parseJson } from "../../../lib/run/record.js";
import { dummyAwsEnv } from "../../../scripts/emulator/ministack.js";
import { nodeOf } from "../../support/node-versions.js";
import { inScratch, ROOT } from "../measure.js";
import { MeteredStore } from "../metered-store.js";
import { type BenchCase, whole } from "../table.js";
import { NATIONAL } from "./workforce.js";

const BUNDLE = join(ROOT, "dist/functions/trial/index.mjs");
const LOADS = 9;
const STACK = { protocol: 1, productVersion: "", resultsVersions: {}, maxConcurrency: 50, trialMemoryMb: 1769 };
const execution = { Id: "bench", Name: "bench", StartTime: "" };

function secondsToLoad(): number {
  const script = `const start = performance.now(); await import(process.argv[1]); console.log(performance.now() - start)`;
  const args = ["--input-type=module", "--eval", script, pathToFileURL(BUNDLE).href];
  return Number(execFileSync(nodeOf(24), args, { env: dummyAwsEnv("http://127.0.0.1:9") })) / 1000;
}

/** Makes every invocation of a run, one after another, and gives the work of each stage. */
async function invocationsOf(trials: number, folder: string) {
  const store = new MeteredStore(folder);
  const bucket = { run: () => store } as never;
  const run = await plan(await prepare(diskSource, NATIONAL, { trials, scenarios: ["Merged"] }), store, "bench");
  const sizing = sizeRun(run, { trialsPerInvocation: "auto" }, STACK, ASSUMED.lambdaSlowdown);
  const works: (Work & { measured: number; modelReads: number })[] = [];
  async function timed<T>(stage: Work["stage"], invocations: number, work: () => Promise<T>, map?: Work["map"]) {
    const start = performance.now();
    const result = await work();
    const measured = (performance.now() - start) / 1000;
    const { seconds, ...counts } = store.reading();
    works.push({
      stage,
      invocations,
      map,
      measured,
      lambdaSeconds: measured * ASSUMED.lambdaSlowdown + seconds,
      ...counts,
    });
    return result;
  }

  const runId = "bench";
  let state: State = await timed("plan", 1, () =>
    planStep(bucket, STACK, { request: { runId, ...sizing }, execution }),
  );
  while (state.next !== "done") {
    const items = parseJson<Item[]>((await store.get(state.items!))!);
    const stage = state.next === "gather" || state.next === "summarise" ? state.next : "trials";
    const step = stage === "trials" ? trialsStep : reduceStep;
    const each = async () => {
      for (const item of items) await step(bucket, { runId, execution: stage, item });
    };
    await timed(stage, items.length, each, state.next === "express" ? "express" : "standard");
    state = await timed("aggregate", 1, () => aggregateStep(bucket, { state: { ...state, sizing }, execution }));
  }
  return works;
}

export const CLOUD: BenchCase[] = [
  {
    name: "lambda-load",
    async measure() {
      const seconds = Array.from({ length: LOADS }, secondsToLoad).toSorted((a, b) => a - b)[LOADS >> 1];
      const bytes = statSync(BUNDLE).size;
      return {
        seconds,
        targets: [
          { text: "100 ms", isMet: seconds < 0.1 },
          { text: `${whole(bytes / 1000)} KB, under 500`, isMet: bytes < 500_000 },
        ],
        notes: [`lambda-load is the median of ${LOADS} imports of the trial's bundle, each by a new Node 24.`],
      };
    },
  },
  {
    name: "lambda-million",
    async measure() {
      const works = await inScratch((folder) => invocationsOf(1_000_000, folder));
      const stages = works.map((work) => priced(work, STACK));
      const total = (part: "seconds" | "dollars") => stages.reduce((sum, stage) => sum + stage[part], 0);
      const { modelReads, invocations: warm } = works.find(({ stage }) => stage === "trials")!;
      const each = stages.map(
        ({ stage, invocations, requests, bytes, seconds, dollars }, index) =>
          `  ${stage}: ${invocations} invocations, ${works[index].measured.toFixed(1)} s here, ${whole(requests)} requests, ${whole(bytes / 1e6)} MB; ${seconds.toFixed(1)} s and ${dollars.toFixed(3)} USD on AWS`,
      );
      return {
        seconds: total("seconds"),
        targets: [
          { text: "5 min", isMet: total("seconds") < 300 },
          { text: `${total("dollars").toFixed(2)} USD, under 1`, isMet: total("dollars") < 1 },
          { text: `${modelReads} fetch of the model in ${warm} warm calls`, isMet: modelReads === 1 },
        ],
        notes: [["lambda-million is calculated, and did not run on AWS:", ...each].join("\n")],
      };
    },
  },
];
