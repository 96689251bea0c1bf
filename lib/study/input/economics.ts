// Reads `economics`, from a study or from a file of its own.
import { posix } from "node:path";
import * as z from "zod";
import { InputError } from "../../base/errors.js";
import type { InputFiles } from "../../input/files.js";
import { readJsonDocument } from "../../input/json-document.js";
import { Located } from "../../input/located.js";
import type { Problems } from "../../input/problems.js";
import { readYamlDocument } from "../../input/yaml-document.js";
import { ON_ART } from "../../models/health-measures.js";
import { flagOf } from "../../models/kit/reading.js";
import { type Amount, type Economics, OUTCOMES, type Price, PRICE_KINDS } from "../basics/economics.js";
import type { Parts } from "../basics/parts.js";
import { type EconomicsKeys, economicsSchema, type PriceKeys } from "./economics-schema.js";
import { languageOf } from "./language.js";
import { studyIn } from "./shape.js";

const MOST_PRICES = 5000;
const HIGHEST_USUAL_RATE = 0.15;

/** Of a whole study file, only that key is read. */
export async function readEconomicsFile(
  parts: Parts,
  files: InputFiles,
  path: string,
  problems: Problems,
): Promise<Economics> {
  const file = posix.basename(path);
  const read = /\.jsonc?$/i.test(path) ? readJsonDocument : readYamlDocument;
  const document = read(await files.read(path), file, problems);
  const source = Located.root(document).child("economics");
  if (!source.isGiven)
    throw new InputError({
      at: { file },
      problem: "This file has no `economics`.",
      remedy: "Give a study file that has that key, or a file with that key alone and the prices under it.",
    });
  const language = await languageOf(parts);
  const strays = Located.root(document).keys.filter(
    (key) => !Object.hasOwn(language.schema.shape, key) || key === "economics",
  );
  const value = Object.fromEntries(strays.map((key) => [key, Located.root(document).child(key).value!]));
  const schema = z.strictObject({ economics: economicsSchema });
  const { economics } = studyIn({ ...language, schema }, { ...document, value }, problems);
  const found = economicsIn(economics!, source, problems);
  problems.throwIfErrors();
  return found;
}

export function economicsIn(keys: EconomicsKeys, source: Located, problems: Problems): Economics {
  const { currency, priceYear, baseYear, threshold, population, staff, discount, outcomes = {} } = keys;
  warnOfThousands(source.child("threshold"), problems);
  const economics: Economics = {
    at: source.at,
    currency,
    priceYear,
    source: keys.source?.trim() || undefined,
    years: keys.years === undefined ? undefined : spanOf(keys.years, source.child("years"), problems),
    discount: typeof discount === "number" ? { costs: discount, health: discount } : discount,
    baseYear,
    threshold,
    population,
    staff,
    pricesIncludeStaff: flagOf(keys.pricesIncludeStaff),
    outcomes: Object.fromEntries(
      OUTCOMES.flatMap((key) => {
        const name = outcomes[key];
        return name === undefined ? [] : [[key, { name, at: source.child("outcomes").child(key).at }]];
      }),
    ),
    prices: pricesUnder(keys, source, problems),
    scenarios: Object.entries(keys.scenarios ?? {}).map(([name, own]) => {
      const within = source.child("scenarios").child(name);
      return { name, at: within.at, prices: pricesUnder(own ?? {}, within, problems) };
    }),
  };
  const rate = Math.max(economics.discount?.costs ?? 0, economics.discount?.health ?? 0);
  if (rate > HIGHEST_USUAL_RATE)
    problems.warning(
      source.child("discount").at,
      `This discounts by ${Number((100 * rate).toPrecision(6))} % a year.`,
      `If ${rate} % is meant, write ${rate}%.`,
    );
  if (economics.scenarios.reduce((sum, { prices }) => sum + prices.length, economics.prices.length) > MOST_PRICES)
    throw new InputError({ at: source.at, problem: `There are over ${MOST_PRICES} prices.`, remedy: "Give fewer." });
  return economics;
}

function spanOf(given: string | readonly [number, number], { at }: Located, problems: Problems): [number, number] {
  const [first, last = first] = typeof given === "string" ? given.split(/[-–]/).map(Number) : given;
  if (first > last) problems.error(at, `The years ${first}-${last} run backwards.`, "Give the earlier first.");
  return [first, last];
}

function isAmount(given: Amount | Record<string, Amount>): given is Amount {
  return typeof given === "number" || Array.isArray(given) || "mean" in given;
}

function pricesUnder(keys: PriceKeys, source: Located, problems: Problems): Price[] {
  const prices = PRICE_KINDS.flatMap((kind) =>
    Object.entries<Amount | Record<string, Amount>>(keys[kind] ?? {}).flatMap(([written, given]): Price[] => {
      const [trimmed, own] = [written.trim().normalize(), source.child(kind).child(written)];
      // One quantity has two names, and a scenario's price for it must replace the common one under either.
      const name = kind === "personYears" && trimmed === ON_ART ? "ART" : trimmed;
      if (name !== trimmed && Object.hasOwn(keys[kind]!, name))
        problems.error(own.at, `${ON_ART} and ART are the same person-years.`, "Give one price.");
      if (isAmount(given)) return [{ kind, name, amount: checked(given, own, problems), at: own.at }];
      return byYear(given, own, problems).map((price) => ({ kind, name, ...price }));
    }),
  );
  const isCounted = flagOf(keys.campaignCost);
  if (isCounted === undefined) return prices;
  const { at } = source.child("campaignCost");
  return [...prices, { kind: "measures", name: "Cost", amount: Number(isCounted), at }];
}

function byYear(given: Record<string, Amount>, source: Located, problems: Problems): Omit<Price, "kind" | "name">[] {
  const prices = Object.entries(given).map(([key, amount]) => {
    const own = source.child(key);
    const years = spanOf(key, own, problems);
    return { amount: checked(amount, own, problems), years, at: own.at };
  });
  const inOrder = prices.toSorted((a, b) => a.years[0] - b.years[0]);
  for (const [index, { years, at }] of inOrder.entries())
    if (index > 0 && years[0] <= inOrder[index - 1].years[1])
      problems.error(at, `${years[0]} already has a figure.`, "Give each year once.");
  return prices;
}

function checked(amount: Amount, source: Located, problems: Problems): Amount {
  for (const number of [source, ...source.items, ...source.keys.map((key) => source.child(key))])
    warnOfThousands(number, problems);
  if (typeof amount === "number") return amount;
  if ("mean" in amount) {
    if (amount.mean === 0 && amount.sd > 0)
      problems.error(
        source.at,
        "A price is never below 0, so one that varies has a mean above 0.",
        "Correct the mean.",
      );
    return amount.sd === 0 ? amount.mean : amount;
  }
  const [low, high] = amount;
  if (low > high) problems.error(source.at, `The range from ${low} to ${high} runs backwards.`, "Give [low, high].");
  return low === high ? low : amount;
}

function warnOfThousands({ spelling = "", value, at }: Located, problems: Problems): void {
  if (/^[1-9]\d{0,2}\.\d{3}$/.test(spelling))
    problems.warning(at, `${spelling} is read as ${Number(value)}.`, "If the point marks thousands, leave it out.");
}
