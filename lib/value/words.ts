// Figures within a sentence. These are stored, so they do not ask the computer's locale.

const LARGE = [
  [1e12, "trillion"],
  [1e9, "billion"],
  [1e6, "million"],
] as const;

export function exactly(value: number): string {
  return String(value).replace(/^-?\d+/, (whole) => whole.replaceAll(/\B(?=(\d{3})+$)/g, ","));
}

/** To three significant digits. */
export function about(value: number): string {
  const rounded = Number(value.toPrecision(3));
  const [size, word] = LARGE.find(([least]) => Math.abs(rounded) >= least) ?? [];
  return size ? `${exactly(Number((rounded / size).toPrecision(3)))} ${word}` : exactly(rounded);
}

export type Money = (value: number, format?: (value: number) => string) => string;

/** As in "USD 500" and "$500". */
export function moneyIn(currency = ""): Money {
  const sign = currency === "" || /\p{Sc}$/u.test(currency) ? currency : `${currency} `;
  return (value, format = about) => `${value < 0 ? "-" : ""}${sign}${format(Math.abs(value))}`;
}

export function joined(items: readonly string[], word = "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${word} ${items.at(-1)}`;
}

/** Never rounded to a certainty. */
export function share(value: number): string {
  const percent = Math.round(100 * value);
  if (percent === 0 && value > 0) return "under 1%";
  return percent === 100 && value < 1 - 1e-9 ? "over 99%" : `${percent}%`;
}
