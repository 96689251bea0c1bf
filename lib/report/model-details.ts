// Asks a run's models for what the report shows of them beyond summary.csv, and keeps it to a page's size.
import type { Inputs } from "../models/kit/part.js";
import type { People, Reported, Reporter } from "../models/kit/reporter.js";
import { range } from "../models/layout.js";
import { PARTS } from "../registry/registry.js";
import type { Run } from "../run/open/run.js";
import { partsIn, trialIn } from "../study/cases.js";
import { curveOf } from "./cases.js";
import { type Demography, type Payload, rounded } from "./payload.js";

const MOST_SCENARIOS = 6;
const MOST_FLOWS = 1000;

type Details = Pick<
  Payload,
  "workbooks" | "workbookOf" | "isRandom" | "demography" | "flows" | "flowCount" | "sections" | "sectionsOf"
>;

export async function modelDetailsOf(run: Run): Promise<Details> {
  const { scenarios, seed, trials } = run.record;
  const parts = partsIn(PARTS, run);
  const reporters = await Promise.all(parts.flatMap(({ front }) => front.loadReporter?.() ?? []));
  const lastWith = (kind: keyof Reporter): Reporter | undefined => reporters.findLast((one) => kind in one);
  const reported = (scenario: string): Reported<Inputs> => {
    const { inputs, base } = trialIn(PARTS, run, { scenario });
    return { inputs, base, seed, trials };
  };
  const [ofFacts, ofPeople] = [lastWith("facts"), lastWith("people")];
  const first = reported(scenarios[0]);

  const [workbooks, workbookOf] = distinct(ofFacts ? scenarios : [], (id) => ofFacts!.facts!(reported(id)));
  const [sections, sectionsOf] = distinct(lastWith("sections") ? scenarios : [], (id) => {
    const scenario = reported(id);
    return reporters.flatMap((one) => one.sections?.(scenario) ?? []);
  });
  const flows = lastWith("flows")?.flows!(first) ?? [];
  return {
    workbooks,
    workbookOf,
    isRandom: parts.length === 0 || parts.some(({ front }) => front.isRandom?.(first.inputs) ?? true),
    demography: ofPeople
      ? scenarios.slice(0, MOST_SCENARIOS).map((id) => demographyOf(id, ofPeople.people!(reported(id))))
      : [],
    flows: flows.slice(0, MOST_FLOWS),
    flowCount: flows.length,
    sections,
    sectionsOf,
  };
}

/** Most scenarios agree, so each value is kept once. */
function distinct<Value>(scenarios: readonly string[], valueOf: (id: string) => Value): [Value[], places: number[]] {
  const seen = new Map<string, number>();
  const places = scenarios.map((id) => {
    const text = JSON.stringify(valueOf(id));
    if (!seen.has(text)) seen.set(text, seen.size);
    return seen.get(text)!;
  });
  return [[...seen.keys()].map((text) => JSON.parse(text)), places];
}

function demographyOf(scenario: string, { byAge, rates, rateTrials }: People): Demography {
  return {
    scenario,
    pyramids: byAge.map(({ year, female, male }) => ({ year, female: byFives(female), male: byFives(male) })),
    rates: rates.map(({ series, columns }) => curveOf(series, columns)),
    rateTrials,
  };
}

/** The last group is 80 and over. */
function byFives(byAge: readonly number[]): number[] {
  return range(17).map((group) =>
    rounded(byAge.slice(5 * group, group < 16 ? 5 * group + 5 : undefined).reduce((sum, count) => sum + count, 0)),
  );
}
