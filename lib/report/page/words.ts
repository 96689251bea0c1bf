// Numbers and measures as a reader would say them.
import type { Payload } from "../payload.js";

export type Format = (value: number) => string;

const formats = new Map<number, Intl.NumberFormat>();

export function number(value: number, digits = 3): string {
  if (Math.abs(value) >= 10 ** digits) digits = 21;
  if (!formats.has(digits)) formats.set(digits, new Intl.NumberFormat("en", { maximumSignificantDigits: digits }));
  return formats.get(digits)!.format((digits === 21 ? Math.round(value) : value) + 0);
}

export const plain: Format = (value) => number(value);
export const percent: Format = (value) => `${number(100 * value)}%`;

const SHARES = new Set(["Prevalence", "Incidence", "Cascade", "Coverage", "TrackedTarget", "TrackedCoverage"]);

export function formatOf(measure: string): Format {
  return SHARES.has(measure) ? percent : plain;
}

const TITLES = new Map([
  ["Staff", "Staff needed"],
  ["HeadCount", "Head count"],
  ["RoleHours", "Hours with overhead"],
  ["AllocatedHours", "Hours without overhead"],
  ["TotalHours", "Hours of all tasks"],
  ["ClinicalHours", "Clinical hours"],
  ["CategoryHours", "Hours by clinical category"],
  ["ServiceHours", "Hours by service"],
  ["AnnualTimes", "Minutes needed for a task"],
  ["AnnualCounts", "Contacts needed for a task"],
  ["Prevalence", "HIV prevalence at ages 15 to 49"],
  ["Incidence", "HIV incidence at ages 15 to 49"],
  ["Cascade", "Care cascade"],
  ["TrackedTarget", "Coverage target"],
  ["TrackedCoverage", "Coverage of the target group"],
]);

export function titleOf({ measure, group }: { measure: string; group: string }): string {
  return (TITLES.get(measure) ?? measure) + (group === "all" ? "" : `: ${group}`);
}

export function counted(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function pointName({ points }: Payload, point: number): string {
  const { point: _, name, ...values } = points[point] ?? {};
  if (name) return String(name);
  const settings = Object.entries(values).flatMap(([path, value]) => (value === null ? [] : `${path} = ${value}`));
  return `${point}: ${settings.join(", ") || "the input as it is"}`;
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
