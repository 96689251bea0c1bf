// Calls the Lambdas' steps on a run in memory. A test says which invocations take place.
import type { Bucket } from "../../lib/cloud/bucket.js";
import { type Item, STACK_DEFAULTS, type State } from "../../lib/cloud/protocol.js";
import { aggregateStep } from "../../lib/cloud/steps/aggregate.js";
import { planStep } from "../../lib/cloud/steps/plan.js";
import { reduceStep } from "../../lib/cloud/steps/reduce.js";
import { trialsStep } from "../../lib/cloud/steps/trials.js";
import { diskPath, diskSource } from "../../lib/input/disk-source.js";
import type { Model } from "../../lib/models/model.js";
import { withReport } from "../../lib/report/report.js";
import { complete } from "../../lib/run/complete.js";
import { InlineExecutor } from "../../lib/run/executor.js";
import { plan } from "../../lib/run/plan.js";
import { type PlanOptions, prepare } from "../../lib/run/prepare.js";
import { digestOf, readRecord } from "../../lib/run/format/record.js";
import { Run } from "../../lib/run/open/run.js";
import { MemoryStore } from "../support/toy.js";

export const STACK = { protocol: 1, productVersion: "", resultsVersions: {}, ...STACK_DEFAULTS };

let executions = 0;

export class Steps {
  readonly store = Object.assign(new MemoryStore(), { address: (Key: string) => ({ Key }) });
  readonly bucket = { run: () => this.store } as unknown as Bucket;
  execution = { Id: "", Name: "", StartTime: "", RedriveCount: 0 };
  /** How long Reduce and Aggregate work before they hand over. */
  seconds: number | undefined;
  private planned = new Map<string, Uint8Array>();

  static async of(input: string, options: PlanOptions = {}, models?: Model[]) {
    const steps = new Steps();
    await plan(await prepare(diskSource, diskPath(input), options, models), steps.store, "id");
    steps.planned = new Map(steps.store.objects);
    return steps;
  }

  plan(request: object = {}) {
    this.execution = { ...this.execution, Name: `execution-${executions++}` };
    const { bucket, execution } = this;
    return planStep(bucket, STACK, { request: { runId: "id", secondsPerTrial: 0.001, ...request }, execution });
  }

  aggregate(state: State) {
    const { bucket, execution, seconds } = this;
    return aggregateStep(bucket, { state: { ...state, sizing: state.sizing! }, execution }, { seconds });
  }

  itemsOf(state: State): Item[] {
    return state.next === "aggregate" ? [] : JSON.parse(this.store.text(state.items!));
  }

  async invoke(items: readonly Item[]) {
    for (const item of items) {
      const event = { runId: "id", execution: this.execution.Name, item };
      await ("trials" in item || "members" in item
        ? trialsStep(this.bucket, event)
        : reduceStep(this.bucket, event, this.seconds));
    }
  }

  /** Gives every state on the way. `delivered` picks the items of a map that are invoked. */
  async finish(first: State, delivered = (items: Item[], _state: State) => items) {
    const states = [];
    for (let state = first; state.next !== "done"; state = await this.aggregate(state)) {
      states.push(state);
      await this.invoke(delivered(this.itemsOf(state), state));
    }
    return states;
  }

  contents() {
    return contentsOf(this.store);
  }

  /** Of the same plan, completed as on a laptop. */
  async localContents() {
    const store = Object.assign(new MemoryStore(), { objects: new Map(this.planned) });
    const run = await Run.open(store);
    await complete(run, new InlineExecutor(run), undefined, withReport);
    return contentsOf(store);
  }
}

/** With the report, and the record but for the time of its end. */
async function contentsOf(store: MemoryStore) {
  const files = [...store.objects].filter(([key]) => key !== "run.json" && !key.startsWith("work/"));
  return {
    ...Object.fromEntries(files.map(([key, bytes]) => [key, digestOf(key, bytes).sha256])),
    "run.json": JSON.stringify({ ...(await readRecord(store)), completedAt: undefined }),
  };
}
