// What a shortage of staff costs: the first strategy, against one that has the staff for all its care.
import type { Draws, Strategy } from "./draws.js";
import { mayBeNone, meanOf } from "./paired.js";
import type { Averted, Difference } from "./terms.js";
import { about, joined, type Money, moneyIn, share } from "./words.js";

/** A strategy stands for no shortage if it leaves at most this share of the first one's unmet care. */
const LEFT_WHEN_AMPLE = 0.01;
const MOST_REMEDIES = 3;

const unmetIn = ({ care }: Strategy): number => meanOf(care!.unmet);

function interval({ low, high }: Pick<Difference, "low" | "high">, format: (value: number) => string): string {
  return low === null || low === high ? "" : ` (95% confidence: ${format(low)} to ${format(high!)})`;
}

/** Sentences, of which the first is the answer. Undefined unless the first strategy leaves some care unmet. */
export function shortageIn({ strategies, years, currency }: Draws, averted: readonly Averted[]): string[] | undefined {
  const [first, ...others] = strategies;
  if (!first.care || unmetIn(first) === 0) return undefined;
  const unmet = unmetIn(first);
  const when = years ? ` from ${years[0]} to ${years.at(-1)}` : "";
  const extent = `Under ${first.name}, ${about(unmet)} contacts never take place${when}, or ${share(unmet / (unmet + meanOf(first.care.served)))} of those wanted.`;
  const staffed = others.filter(({ care }) => care?.differsOnlyInStaff);
  const ample = staffed
    .filter((one) => unmetIn(one) <= LEFT_WHEN_AMPLE * unmet)
    .toSorted((a, b) => unmetIn(a) - unmetIn(b))
    .at(0);
  const against = ({ name }: Strategy): Averted => averted.find(({ strategy }) => strategy === name)!;
  const remedies = staffed
    .filter((one) => one !== ample && unmetIn(one) < unmet)
    .slice(0, MOST_REMEDIES)
    .map((one) => remedyIn(against(one), 1 - unmetIn(one) / unmet, moneyIn(currency)));
  if (!ample)
    return [
      extent,
      ...remedies,
      "To see what the whole shortage costs, add a scenario with staff enough for all care.",
    ];
  return [harmIn(against(ample)), ...remedies, `${extent} The shortage is measured against ${ample.name}.`];
}

function harmIn({ infections, deaths, dalys }: Averted): string {
  const harms = Object.entries({ infections, deaths, DALYs: dalys }).flatMap(([noun, gain]) =>
    gain ? { noun, ...gain.averted } : [],
  );
  const told = harms.map((harm) => `${about(harm.mean)} ${harm.noun}${interval(harm, about)}`);
  const open = harms.filter(mayBeNone).map(({ noun }) => noun);
  const doubt = open.length > 0 ? ` These draws cannot tell the ${joined(open, "or")} from none.` : "";
  return `The shortage of staff costs ${joined(told)}.${doubt}`;
}

function remedyIn(
  { strategy, extraCost, dalys: { averted, costOfEach } }: Averted,
  relief: number,
  money: Money,
): string {
  const start = `${strategy} cuts the unmet care by ${share(relief)}`;
  if (averted.mean <= 0 || mayBeNone(averted)) return `${start}, but these draws show no sure gain in DALYs.`;
  const price =
    extraCost.mean > 0
      ? `at ${money(costOfEach.value!)} for each DALY averted${interval(costOfEach, money)}`
      : "at no extra cost";
  return `${start} and averts ${about(averted.mean)} DALYs, ${price}.`;
}
