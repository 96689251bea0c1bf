// One strategy's stored trials, read a few years at a time, on the scale of the population that the decision is for.
import { InputError } from "../../base/errors.js";
import { Problems } from "../../input/problems.js";
import type { CampaignFiles } from "../../models/campaign/files/prepared.js";
import { YearlyMeasures } from "../../models/campaign/output/yearly.js";
import { type Plan, soundPlanOf } from "../../models/campaign/plan/plan.js";
import { PERSON_YEARS } from "../../models/health-measures.js";
import { ALL } from "../../models/layout.js";
import type { LinkedInputs } from "../../models/linked/inputs.js";
import type { Series } from "../../models/model.js";
import { PARTS } from "../../registry/registry.js";
import { lostMeasure, type StoredCase, storedCase } from "../../run/as-stored.js";
import { valuesByPeriod } from "../../run/open/measures.js";
import { otherVersion, type Run } from "../../run/open/run.js";
import { seriesOf } from "../../run/open/slices.js";
import { allPrices, type Economics } from "../../study/basics/economics.js";
import { inputsAt } from "../../study/basics/study.js";
import { groupsOf, type Quantities, quantitiesOf } from "../../study/priced.js";
import { studyIn } from "../../study/cases.js";

export interface OpenCase {
  run: Run;
  index: number;
  scenario: string;
  layout: StoredCase;
  quantities: Quantities;
  inputs: LinkedInputs;
  campaign?: { files: CampaignFiles; plan: Plan };
}

export async function openCase(run: Run, index: number, economics: Economics): Promise<OpenCase> {
  const { scenario, point } = run.caseAt(index);
  const study = studyIn(run);
  const inputs: LinkedInputs = study
    ? inputsAt(PARTS, study, { scenario: study.scenarios.find(({ id }) => id === scenario)!, point }, new Problems())
    : { campaign: run.model.name === "campaign" ? (run.prepared as CampaignFiles) : undefined };
  const named = allPrices(economics).flatMap(({ kind, name }) => (kind === "measures" ? name : []));
  const isPriced = ({ measure, group }: Series): boolean =>
    named.includes(measure) || named.includes(`${measure}/${group}`);
  const layout = await storedCase(run, index, isPriced);
  if (layout.lost.length > 0) throw lostMeasure(run, layout.lost[0]);
  const quantities = quantitiesOf(seriesOf(layout), run.record.columns !== undefined);
  const files = inputs.campaign;
  if (files && groupsOf(quantities, PERSON_YEARS).length === 0)
    throw new InputError({
      at: {},
      problem: `${otherVersion(run)} Its trials counted no DALYs or person-years.`,
      remedy: "Run its input again.",
    });
  return { run, index, scenario, layout, quantities, inputs, campaign: files && { files, plan: soundPlanOf(files) } };
}

/** Each counted year's values, in every trial, with that year's place among them. */
export async function* yearsOf(
  { run, index, layout }: OpenCase,
  series: Series,
  years: readonly number[],
): AsyncGenerator<[place: number, values: Float64Array]> {
  for await (const [period, values] of valuesByPeriod(run, index, series, layout)) {
    const place = series.periods[period].year - years[0];
    if (place >= 0 && place < years.length) yield [place, values];
  }
}

/** What a series is multiplied by in each trial of a counted year, if anything. */
export type Scale = (series: Series, place: number) => Float64Array | undefined;

/** A linked campaign is scaled as its contacts are, so that its health and costs are for the people whom the staff serve. */
export async function scaleOf(one: OpenCase, { population }: Economics, years: readonly number[]): Promise<Scale> {
  const { campaign, inputs, quantities } = one;
  if (!campaign || (!inputs.workbook && !population)) return () => undefined;
  const whole = (measure: string): Series => groupsOf(quantities, measure).find(({ group }) => group === ALL)!;
  const factors: Float64Array[] = [];
  for await (const [place, lived] of yearsOf(one, whole(PERSON_YEARS), population ? [population.year] : years))
    factors[place] = lived.map((people) => (people > 0 ? (population?.people ?? 1) / people : 0));
  if (population) return () => factors[0];

  for await (const [place, people] of yearsOf(one, whole("Population"), years))
    factors[place] = factors[place].map((factor, trial) => factor * people[trial]);
  const { series } = new YearlyMeasures(campaign.plan, campaign.files.years, campaign.files.health).layout;
  const ofCampaign = new Set(series.map(({ measure }) => measure));
  return ({ measure }, place) => (ofCampaign.has(measure) ? factors[place] : undefined);
}
