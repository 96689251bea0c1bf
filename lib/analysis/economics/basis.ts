// How a decision's costs and health were counted, in sentences.
import { describeHealth } from "../../models/campaign/files/health.js";
import { allPrices, type Economics } from "../../study/basics/economics.js";
import { outcomeIn } from "../../study/priced.js";
import type { Discounting } from "./discounting.js";
import { deathsByLifeLost } from "./health.js";
import type { OpenCase } from "./priced-case.js";
import { staffBasis } from "./staff.js";

const percent = (rate: number): string => `${Number((100 * rate).toPrecision(6))}%`;
const whole = (count: number): string => Math.round(count).toLocaleString("en-US");

export function basisOf(
  first: OpenCase,
  economics: Economics,
  discounting: Discounting,
  { years, paysStaff }: { years: readonly number[]; paysStaff: boolean },
): string[] {
  const span = years.length > 1 ? `${years[0]} to ${years.at(-1)}` : years[0];
  const staff = staffBasis(economics, first) === "employed" ? "employed, busy or not" : "needed, in parts of a person";
  return [
    `Costs and health are counted over ${span}${economics.years ? "" : ", which is all the reported years"}.`,
    aboutHealth(first, economics),
    aboutDiscounting(discounting, deathsByLifeLost(first, economics).length > 0),
    aboutPeople(first, economics),
    paysStaff && `Salaries are for the staff who are ${staff}.`,
    ...aboutPrices(economics),
  ].filter((sentence) => typeof sentence === "string");
}

function aboutHealth({ campaign, quantities }: OpenCase, economics: Economics): string {
  const [series] = outcomeIn(economics, "dalys", quantities);
  if (!series) return "The model counts no DALYs, so only costs are compared.";
  if (campaign && series.measure === "DALYs") return describeHealth(campaign.files.health);
  return `DALYs are the model's measure ${economics.outcomes?.dalys?.name ?? series.measure}, in the years for which it is recorded.`;
}

function aboutDiscounting({ costs, health, baseYear, isAnalyzers }: Discounting, hasLivesAhead: boolean): string {
  if (costs === 0 && health === 0) return "Nothing is discounted.";
  const rates =
    costs === health
      ? `Costs and DALYs are discounted at ${percent(costs)}`
      : `Costs are discounted at ${percent(costs)} and DALYs at ${percent(health)}`;
  const how = isAnalyzers
    ? ", by EMODAnalyzeR's factor (1 − rate)^years"
    : hasLivesAhead && health > 0
      ? ", as are the years of life that a death loses"
      : "";
  return `${rates} a year to ${baseYear}${how}. Infections and deaths are not.`;
}

function aboutPeople({ campaign, inputs }: OpenCase, { population }: Economics): string | undefined {
  if (!campaign) return undefined;
  if (inputs.workbook)
    return "The campaign's health and costs are scaled in each year to the workbook's population, like its contacts.";
  if (population)
    return `The campaign's health and costs are scaled to ${whole(population.people)} people in ${population.year}.`;
  const { initialPeople, settings } = campaign.plan;
  const share =
    settings.populationScale === 1
      ? ""
      : `, which is ${Number(settings.populationScale.toPrecision(4))} times that of its demographics`;
  return `Health and costs are for the campaign's own weighted population: ${whole(initialPeople * settings.weight)} people at its start${share}.`;
}

function aboutPrices(economics: Economics): string[] {
  const { currency, priceYear, source } = economics;
  const money = [currency && `in ${currency}`, priceYear !== undefined && `of ${priceYear}`].filter(Boolean).join(" ");
  const isUncertain = allPrices(economics).some(({ amount }) => typeof amount !== "number");
  return [
    ...(money ? [`Prices are ${money}, with no inflation.`] : []),
    source ? `The source of the prices: ${source.replace(/(?<![.!?])$/, ".")}` : "No source is given for the prices.",
    ...(isUncertain ? ["An uncertain price is drawn once in each trial, for all strategies and years."] : []),
  ];
}
