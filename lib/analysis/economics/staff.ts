// What staff cost: the salaries of those who are needed or employed, and their recruiting and training.
import type { Problems } from "../../input/problems.js";
import { ALL, range } from "../../models/layout.js";
import type { Series } from "../../models/model.js";
import { postsOf } from "../../models/workforce/staff/posts.js";
import { Supply } from "../../models/workforce/staff/supply.js";
import { type Economics, placeIn, type Price } from "../../study/basics/economics.js";
import { choicesFor, reportedYears } from "../../study/priced.js";
import { trialsOf } from "../posts.js";
import type { ByTrial, Ledger } from "./ledger.js";
import type { OpenCase } from "./priced-case.js";

type Yearly = readonly [place: number, counts: ByTrial];

/** Something that is paid for, and how much of it there is in each counted year. */
export interface Item {
  item: string;
  price: Pick<Price, "kind" | "name" | "amount">;
  quantities: Iterable<Yearly> | AsyncIterable<Yearly>;
}

/** Where staff limit care, what is paid for is the staff there are. Otherwise the care is given by as many as it needs. */
export function staffBasis({ staff }: Economics, { inputs }: OpenCase): NonNullable<Economics["staff"]> {
  return staff ?? (inputs.rationing ? "employed" : "needed");
}

export function staffItems(ledger: Ledger, economics: Economics, prices: readonly Price[], problems: Problems): Item[] {
  const { run, inputs, quantities } = ledger.of;
  const needed = choicesFor({ kind: "salaries" }, quantities);
  if (needed.size === 0) return [];
  const { posts = [] } = inputs;
  const { years } = ledger.frame;
  const [first, last] = reportedYears(quantities);
  const reported = range(last - first + 1, first);
  const supplyOf = (role: string): Supply => new Supply(posts, role, trialsOf(run));
  const priceOf = (kind: Price["kind"], role: string): Price | undefined =>
    prices.find((one) => one.kind === kind && one.name === role);
  const salaryOf = (role: string): Item["price"] | undefined => {
    const amount = postsOf(posts, role)?.salary;
    return priceOf("salaries", role) ?? (amount === undefined ? undefined : { kind: "salaries", name: role, amount });
  };

  const basis = staffBasis(economics, ledger.of);
  const roles = [...needed.keys()].filter((role) => role !== ALL);
  const isPooled = basis === "employed" && supplyOf(ALL).isCountedIn(reported);
  const at = placeIn(economics, "staff");
  async function* employed(role: string, series: Series): AsyncGenerator<Yearly> {
    const staff = supplyOf(role).byYear(reported, years);
    const unknown = years.filter((_, place) => !staff[place]);
    if (unknown.length > 0)
      problems.warning(
        at,
        `The staff of ${role} are not known ${unknown.length < years.length ? `before ${unknown.at(-1)! + 1}` : "in the counted years"}, so those who are needed are paid for then.`,
        "Give their number under `staff`, or count later years.",
      );
    for await (const [place, counts] of ledger.read([series])) yield [place, staff[place] ?? counts];
  }
  const salaries = (basis === "none" ? [] : isPooled ? [ALL] : roles).flatMap((role): Item[] => {
    const [price, series] = [salaryOf(role) ?? salaryOf(ALL), needed.get(role)!];
    if (price)
      return [
        {
          item: `Salaries: ${role}`,
          price,
          quantities: basis === "employed" ? employed(role, series) : ledger.read([series]),
        },
      ];
    if (roles.some(salaryOf))
      problems.warning(
        at,
        `No salary is given for ${role}, so its staff cost nothing.`,
        "Give one under `salaries`, or 0 if that is meant.",
      );
    return [];
  });

  const flows = [
    ["hires", "hires", "Recruiting"],
    ["students", "intake", "Training"],
  ] as const;
  const joining = flows.flatMap(([kind, field, label]) =>
    [...roles, ALL].flatMap((role): Item[] => {
      const price = priceOf(kind, role) ?? priceOf(kind, ALL);
      const counts = price ? supplyOf(role).flowByYear(field, reported, years) : [];
      return counts.some((one) => one.some(Boolean))
        ? [{ item: `${label}: ${role}`, price: price!, quantities: counts.entries() }]
        : [];
    }),
  );
  return [...salaries, ...joining];
}
