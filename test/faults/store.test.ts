import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, describe, expect, it } from "vitest";
import { CarecastError } from "../../lib/base/errors.js";
import { diskPath, diskSource } from "../../lib/input/disk-source.js";
import { withReport } from "../../lib/report/report.js";
import { complete } from "../../lib/run/complete.js";
import { InlineExecutor } from "../../lib/run/executor.js";
import { plan } from "../../lib/run/plan.js";
import { prepare } from "../../lib/run/prepare.js";
import { digestOf, readRecord } from "../../lib/run/format/record.js";
import { discardDamage } from "../../lib/run/repair.js";
import { Run } from "../../lib/run/open/run.js";
import { MemoryStore } from "../support/toy.js";
import { aSmallStudy, dice } from "./support.js";

const FAULTS = ["fail", "lose the reply", "throttle", "stall", "cut off", "flip a bit"] as const;
type Fault = (typeof FAULTS)[number];

/** About one request in `oneIn` goes wrong. Reads are spoilt in transit, and written trials for good. */
class FaultyStore extends MemoryStore {
  throttled = 0;

  constructor(
    objects: Map<string, Uint8Array>,
    readonly below: (limit: number) => number,
    readonly met: Set<string>,
    readonly oneIn = 40,
  ) {
    super();
    this.objects = objects;
  }

  async faulty<T>(name: string, request: (fault?: Fault) => Promise<T>) {
    const fault = FAULTS[this.below(this.oneIn * FAULTS.length)];
    if (fault) this.met.add(`${name}: ${fault}`);
    if (fault === "throttle") this.throttled = 3;
    if (this.throttled-- > 0 || fault === "fail") throw new CarecastError("The store refused.");
    if (fault === "stall") await sleep(10);
    const result = await request(fault);
    if (fault === "lose the reply") throw new CarecastError("The store did not answer.");
    return result;
  }

  spoilt(bytes: Uint8Array, fault?: Fault) {
    if (fault === "cut off") return bytes.subarray(0, this.below(bytes.length));
    const copy = Uint8Array.from(bytes);
    if (fault === "flip a bit") copy[this.below(copy.length)] ^= 1 << this.below(8);
    return copy;
  }

  override get(key: string) {
    return this.faulty("get", (fault) => super.get(key).then((bytes) => bytes && this.spoilt(bytes, fault)));
  }

  override readInto(key: string, offset: number, target: Uint8Array) {
    return this.faulty("read", async (fault) => {
      const count = await super.readInto(key, offset, target);
      if (!count) return count;
      const bytes = this.spoilt(target.subarray(0, count), fault);
      target.fill(0).set(bytes);
      return bytes.length;
    });
  }

  override put(key: string, bytes: Uint8Array | string, options = {}) {
    return this.faulty("put", (fault) =>
      super.put(key, key.endsWith(".bin") ? this.spoilt(bytes as Uint8Array, fault) : bytes, options),
    );
  }

  override list(prefix: string) {
    return this.faulty("list", () => super.list(prefix));
  }

  override delete(keys: readonly string[]) {
    return this.faulty("delete", () => super.delete(keys));
  }
}

let planned: Map<string, Uint8Array>;
let unbroken: Record<string, string>;

function storeOf(objects: Map<string, Uint8Array>) {
  return Object.assign(new MemoryStore(), { objects });
}

async function finish(store: MemoryStore) {
  const run = await Run.open(store);
  if (run.record.status !== "complete") await complete(run, new InlineExecutor(run), undefined, withReport);
}

/** With the report, and the record but for the time of its end. */
async function contentsOf(objects: Map<string, Uint8Array>) {
  const files = [...objects].filter(([key]) => key !== "run.json" && !key.startsWith("work/"));
  return {
    ...Object.fromEntries(files.map(([key, bytes]) => [key, digestOf(key, bytes).sha256])),
    "run.json": JSON.stringify({ ...(await readRecord(storeOf(objects))), completedAt: undefined }),
  };
}

beforeAll(async () => {
  const store = new MemoryStore();
  await plan(await prepare(diskSource, diskPath(aSmallStudy()), {}), store, "small");
  planned = new Map(store.objects);
  await finish(store);
  unbroken = await contentsOf(store.objects);
});

describe("a store that fails, stalls, throttles and spoils objects", () => {
  it.each([
    ["one process", 1],
    ["two processes at once", 2],
  ])("changes no byte of a run that is resumed by %s", async (name, processes) => {
    const met = new Set<string>();
    const below = dice(name);
    for (let runs = 0; runs < 25; runs++) {
      const objects = new Map(planned);
      const resumeUntilDone = async (): Promise<void> => {
        try {
          await finish(new FaultyStore(objects, below, met));
        } catch (error) {
          if (!(error instanceof CarecastError)) throw error;
          await resumeUntilDone();
        }
      };
      await Promise.all(Array.from({ length: processes }, resumeUntilDone));
      expect(await contentsOf(objects)).toEqual(unbroken);
    }
    const kinds = ["put", "read"].flatMap((request) => FAULTS.map((fault) => `${request}: ${fault}`));
    expect([...met]).toEqual(expect.arrayContaining(kinds));
  });
});

describe("damage to a complete run", () => {
  it("is found in any file, and mended unless nothing can make that file again", async () => {
    const whole = new Map(planned);
    await finish(storeOf(whole));
    const spoiler = new FaultyStore(whole, dice("at rest"), new Set());
    for (const [index, [key, bytes]] of [...whole].entries()) {
      const store = storeOf(new Map(whole).set(key, spoiler.spoilt(bytes, index % 2 ? "cut off" : "flip a bit")));
      const outcome = await Run.open(store)
        .then(async (run) => {
          if (!(await discardDamage(run))) await complete(run, new InlineExecutor(run), undefined, withReport);
          return contentsOf(store.objects);
        })
        .catch((error: Error) => error.message);
      const isLost = /^(run.json|model.json|inputs\/)/.test(key);
      const refusal = `${key} in memory is damaged. Restore it from a copy, or run the files in inputs/ again.`;
      expect(outcome, key).toEqual(isLost ? refusal : unbroken);
    }
  });
});
