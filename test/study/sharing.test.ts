// Real campaigns through the runner: sharing and saving must not change a byte.
import { join } from "node:path";
import { expect, it } from "vitest";
import { diskPath, diskSource } from "../../lib/input/disk-source.js";
import type { Model } from "../../lib/models/model.js";
import { survey } from "../../lib/run/format/batches.js";
import { complete } from "../../lib/run/complete.js";
import { bundlesOf } from "../../lib/run/course/bundles.js";
import { describeSharing } from "../../lib/run/course/describe.js";
import { runBundle } from "../../lib/run/course/perform.js";
import { InlineExecutor } from "../../lib/run/executor.js";
import { plan } from "../../lib/run/plan.js";
import { type PlanOptions, prepare } from "../../lib/run/prepare.js";
import { digestOf } from "../../lib/run/format/record.js";
import { Run } from "../../lib/run/open/run.js";
import { ROOT } from "../support/files.js";
import { MemoryStore } from "../support/toy.js";
import { aStudy, COUNTRY, WORKFORCE } from "./support.js";

const OUTREACH = "campaign/Events/10/Event_Coordinator_Config/Demographic_Coverage";
const SMALL = { "config/x_Base_Population": 0.03 };
const LINKED = {
  ...COUNTRY,
  workforce: WORKFORCE.workforce,
  years: "2020-2028",
  links: [
    { event: "TestedForHIV", task: "HIVTest" },
    { personYears: "ART", task: "ART", contacts: 4 },
  ],
};

async function aRun(input: string, options: PlanOptions) {
  return plan(await prepare(diskSource, diskPath(input), options), new MemoryStore(), "id");
}

async function finish(run: Run) {
  await complete(run, new InlineExecutor(run));
  const keys = (await run.store.list("")).map(({ key }) => key).filter((key) => !/^(run.json|work)/.test(key));
  return Object.fromEntries(
    await Promise.all(keys.map(async (key) => [key, digestOf(key, (await run.store.get(key))!)])),
  );
}

function withoutCourse({ store, record, model, prepared }: Run) {
  const simulation: Model["simulation"] = (...given) => ({ ...model.simulation(...given), course: undefined });
  return new Run(store, record, { ...model, simulation }, prepared);
}

it.each<[string, string, PlanOptions, RegExp]>([
  [
    "a project's scenarios and parameter sets, with reports",
    join(ROOT, "examples/project"),
    { trials: 2, set: { "config/x_Base_Population": 0.02 }, reports: ["by-age", "events"] },
    /^3 scenarios share 19\d\d to 20\d\d, and some of them up to 2025/,
  ],
  [
    "a project's whole results and reports, past the years that are asked for",
    join(ROOT, "examples/project"),
    { trials: 1, set: { "config/x_Base_Population": 0.02 }, reports: ["events"], keep: "full", years: [2000, 2022] },
    /^3 scenarios share 19\d\d to 20\d\d/,
  ],
  [
    "linked scenarios' whole results",
    aStudy({ ...LINKED, scenarios: { asIs: {}, outreach: { [OUTREACH]: 1 } } }),
    { trials: 1, set: SMALL, keep: "full" },
    /^2 scenarios share 1988 to 2025/,
  ],
  [
    "a sweep",
    aStudy({ ...COUNTRY, sweep: { grid: { [OUTREACH]: [0, 0.5, 1] } } }),
    { trials: 1, set: SMALL },
    /^3 points share 1988 to 2025/,
  ],
  [
    "linked scenarios",
    aStudy({
      ...LINKED,
      scenarios: {
        asIs: {},
        slower: { "tasks/ART/MinsPerContact": { scale: 2 } },
        outreach: { [OUTREACH]: 1 },
        fewerVisits: { "links/1/contacts": 2 },
      },
    }),
    { trials: 1, set: SMALL },
    /^4 scenarios share 1988 to 20(19|20), and some of them up to 2029.\n.*fewerVisits.*contacts differ/,
  ],
  [
    "staffing scenarios under rationing, which run short at once, later and never",
    aStudy({
      ...LINKED,
      links: [...LINKED.links, { event: "Circumcised", task: "VMMC" }],
      staff: { CHW: 100, Nurse: 9 },
      rationing: { from: 2022, longestWait: 60 },
      scenarios: {
        few: {},
        outreach: { [OUTREACH]: 1 },
        leaving: { "staff/Nurse": 200, "staff/Nurse/year": 2020, "staff/Nurse/attrition": 0.4 },
        ample: { "staff/Nurse": 1000 },
      },
    }),
    { trials: 1, set: SMALL, reports: ["events"] },
    /^4 scenarios share 1988 to 2022, and some of them up to 2025.\n.*The staff, the workbook or the rationing differ/,
  ],
])("gives the same files for %s when shared and saved as when run one by one", async (_, input, options, sentence) => {
  const run = await aRun(input, options);
  expect(describeSharing(run).join("\n")).toMatch(sentence);
  let stops = 0;
  for (let missing; ({ missing } = await survey(run.store, run.record)).missing.length > 0; stops++) {
    let steps = 0;
    const [bundle] = await bundlesOf(run, missing, { lanes: 1 });
    await runBundle(run, bundle, { isDue: () => ++steps > 90, stops: true });
  }
  expect(stops).toBeGreaterThan(4);
  expect(await finish(run)).toEqual(await finish(withoutCourse(await aRun(input, options))));
});
