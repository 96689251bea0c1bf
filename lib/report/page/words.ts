// Numbers and measures as a reader would say them.
import type { Cell, Row } from "../payload.js";

export type Format = (value: number) => string;

const formats = new Map<number, Intl.NumberFormat>();

export function number(value: number, digits = 3): string {
  if (Math.abs(value) >= 10 ** digits) digits = 21;
  if (!formats.has(digits)) formats.set(digits, new Intl.NumberFormat("en", { maximumSignificantDigits: digits }));
  return formats.get(digits)!.format((digits === 21 ? Math.round(value) : value) + 0);
}

export const plain: Format = (value) => number(value);
export const percent: Format = (value) => `${number(100 * value)}%`;
export const wholePercent: Format = (value) => `${Math.round(100 * value)}%`;
/** Never rounded to a certainty. */
export const chance: Format = (value) =>
  value > 0 && value < 0.01 ? "<1%" : value > 0.99 && value < 1 ? ">99%" : wholePercent(value);

const large = new Intl.NumberFormat("en", { notation: "compact", compactDisplay: "long", maximumSignificantDigits: 3 });
export const roughly: Format = (value) => (value >= 1e6 ? large.format(value) : number(Number(value.toPrecision(3))));

const SHARES = new Set([
  "Prevalence",
  "Incidence",
  "Cascade",
  "Coverage",
  "ARTCoverage",
  "ARTPrevalence",
  "TrackedTarget",
  "TrackedCoverage",
  "TimeUsed",
  "OtherWorkDone",
]);

export function formatOf(measure: string): Format {
  return SHARES.has(measure) ? percent : plain;
}

const TITLES = new Map([
  ["Staff", "Staff needed"],
  ["HeadCount", "Head count"],
  ["StaffCost", "Salaries of the staff needed"],
  ["ServiceCost", "Salaries by service"],
  ["RoleHours", "Hours with overhead"],
  ["AllocatedHours", "Hours without overhead"],
  ["TotalHours", "Hours of all tasks"],
  ["ClinicalHours", "Clinical hours"],
  ["CategoryHours", "Hours by clinical category"],
  ["ServiceHours", "Hours by service"],
  ["AnnualTimes", "Minutes needed for a task"],
  ["AnnualCounts", "Contacts needed for a task"],
  ["Unmet", "Contacts that never take place"],
  ["Served", "Contacts that take place"],
  ["Waiting", "Contacts waiting at the year's end"],
  ["WaitDays", "Days waited"],
  ["TimeUsed", "Share of time used"],
  ["OtherWorkDone", "Share of other work done"],
  ["Prevalence", "HIV prevalence at ages 15 to 49"],
  ["Incidence", "HIV incidence at ages 15 to 49"],
  ["Cascade", "Care cascade"],
  ["DALYs", "DALYs"],
  ["YLD", "Years lived with disability"],
  ["YLL", "Years of life lost"],
  ["PersonYears", "Person-years"],
  ["YearsCovered", "Person-years covered"],
  ["TrackedTarget", "Coverage target"],
  ["TrackedCoverage", "Coverage of the target group"],
]);

/** A user's own "Incidence" need be neither a share nor of HIV. */
export function forgetBuiltInMeasures(): void {
  SHARES.clear();
  TITLES.clear();
}

export function measureTitle(measure: string): string {
  return TITLES.get(measure) ?? spaced(measure);
}

/** `NewInfections` as "New infections", and `HIVDeaths` as "HIV deaths". */
export function spaced(name: string): string {
  return name
    .replaceAll(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, " ")
    .replaceAll(/(?<= )[A-Z](?=[a-z])/g, (letter) => letter.toLowerCase());
}

export function listed(items: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(items);
}

/** Cuts each list in a text, such as "…: a; b; c; d; e.", to its first three. */
export function withShortLists(text: string): string {
  const sentences = text.split(/(?<=\.) (?=[A-Z\d])/).map((sentence) => {
    const items = sentence.split("; ");
    return items.length > 4 ? `${items.slice(0, 3).join("; ")}; and ${items.length - 3} more.` : sentence;
  });
  return sentences.join(" ");
}

/** A count of staff, to no more places than it deserves. */
export function toTenths(value: number): number {
  return Number(value.toFixed(Math.abs(value) >= 100 ? 0 : 1));
}

/** As text, so that it has no thousands separator. */
export function yearCell(year: Cell): string {
  return year === null ? "–" : String(year);
}

export function withoutEmptyColumns(rows: readonly Row[]): Row[] {
  const kept = Object.keys(rows[0] ?? {}).filter((column) => rows.some((row) => row[column] !== null));
  return rows.map((row) => Object.fromEntries(kept.map((column) => [column, row[column]])));
}

export function counted(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function shortened(text: string, length: number): string {
  const half = Math.floor(length / 2);
  return text.length <= length ? text : `${text.slice(0, half)}…${text.slice(1 - half)}`;
}

/** Breaks after the last slash or space that fits. */
export function onTwoLines(text: string, length: number): string {
  if (text.length <= length) return text;
  const cut = Math.max(text.lastIndexOf("/", length - 1), text.lastIndexOf(" ", length - 1)) + 1 || length;
  return `${text.slice(0, cut)}\n${shortened(text.slice(cut), length)}`;
}

/** Breaks after spaces and underscores. An ellipsis stands for what is cut. */
export function wrapped(text: string, length: number, mostLines: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/(?<=[\s_])/).filter(Boolean)) {
    const joined = lines.at(-1) + word;
    if (lines.length > 0 && joined.trimEnd().length <= length) lines[lines.length - 1] = joined;
    else lines.push(shortened(word, length + 8));
  }
  const kept = lines.slice(0, mostLines).map((line) => line.trim());
  return lines.length > mostLines ? [...kept.slice(0, -1), `${kept.at(-1)}…`] : kept;
}
