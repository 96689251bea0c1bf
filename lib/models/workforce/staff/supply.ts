// The staff that a role will have in each trial.
import { ALL, range } from "../../layout.js";
import { Stream } from "../../../random/stream.js";
import { type Figure, figureFor, type Posts, postsOf, yearKeys } from "./posts.js";

/** A value for each trial, or a single one for all of them. */
export type Draws = Float64Array;

export const inTrial = (draws: Draws, trial: number): number => draws[draws.length > 1 ? trial : 0];

export function combined(parts: readonly Draws[], of: (trial: number) => number): Draws {
  const draws = new Float64Array(parts.reduce((most, { length }) => Math.max(most, length), 1));
  for (let trial = 0; trial < draws.length; trial++) draws[trial] = of(trial);
  return draws;
}

export interface Trials {
  seed: number;
  trials: number;
  /** The number by which each of them draws. By default they are 1, 2 and so on. */
  numberOf?: (place: number) => number;
}

export class Supply {
  readonly attrition: Draws;
  readonly dropOut: Draws;
  readonly trainingYears: Draws;
  /** Whole years after which every student has qualified. Undefined if the role has no training. */
  readonly longestTraining: number | undefined;
  private readonly posts: Posts | undefined;

  constructor(
    private readonly all: readonly Posts[],
    private readonly role: string,
    private readonly run: Trials,
  ) {
    this.posts = postsOf(all, role);
    [this.attrition, this.dropOut, this.trainingYears] = ["attrition", "dropOut", "trainingYears"].map((field) =>
      this.drawn(figureFor(all, role, field) ?? 0, field, this.posts?.figures?.[field] === undefined ? ALL : role),
    );
    const length = figureFor(all, role, "trainingYears");
    this.longestTraining = length === undefined ? undefined : Math.ceil(Math.max(...[length].flat()));
  }

  /** Whether any of some years in a row has staff. */
  isCountedIn(years: readonly number[]): boolean {
    return Math.min(...this.countsFor(years).keys()) <= years.at(-1)!;
  }

  /** For each of some years in a row, or for those that are `wanted`. Undefined before the first count of staff. */
  byYear(years: readonly number[], wanted: readonly number[] = years): (Draws | undefined)[] {
    const { attrition } = this;
    const counts = this.countsFor(years);
    const start = Math.min(...counts.keys());
    const found = new Map<number, Draws>();
    // Hires are kept apart, since they are on top of every count.
    let [counted, hired] = [Float64Array.of(0) as Draws, Float64Array.of(0) as Draws];
    for (let year = start; year <= wanted.at(-1)!; year++) {
      const count = counts.get(year);
      counted = count === undefined ? joined(counted, attrition, this.graduates(year, start)) : this.drawn(count, "");
      hired = joined(hired, attrition, this.flow("hires", year, start));
      if (year >= wanted[0]) found.set(year, sumOf(counted, hired));
    }
    return wanted.map((year) => found.get(year));
  }

  /** Those who are hired, or who begin their training, in each of the `wanted` years. */
  flowByYear(field: "hires" | "intake", years: readonly number[], wanted: readonly number[]): Draws[] {
    const start = Math.min(...this.countsFor(years).keys());
    return wanted.map((year) => this.flow(field, year, start));
  }

  /** The share of an intake that is at work for the whole of a year, `after` years on. */
  yieldOf(after: number): Draws {
    const { attrition, dropOut, trainingYears } = this;
    return combined([attrition, dropOut, trainingYears], (trial) => {
      let share = 0;
      for (let year = 0; year <= after; year++)
        share = share * (1 - inTrial(attrition, trial)) + joining(inTrial(trainingYears, trial), year);
      return share * (1 - inTrial(dropOut, trial));
    });
  }

  private countsFor(years: readonly number[]): Map<number, Figure> {
    const { posts } = this;
    if (!posts) return new Map();
    const counts = new Map(yearKeys(posts, "").map((year) => [Number(year), posts.figures![year]!]));
    if (posts.current !== undefined)
      counts.set(Number(figureFor(this.all, this.role, "year") ?? years[0]), posts.current);
    return counts;
  }

  private graduates(year: number, start: number): Draws {
    const { dropOut, trainingYears, longestTraining = 0 } = this;
    const intakes = range(longestTraining + 1).map((ago) => this.flow("intake", year - ago, start));
    return combined([dropOut, trainingYears, ...intakes], (trial) => {
      const length = inTrial(trainingYears, trial);
      const students = intakes.reduce((sum, intake, ago) => sum + inTrial(intake, trial) * joining(length, ago), 0);
      return students * (1 - inTrial(dropOut, trial));
    });
  }

  private flow(field: string, year: number, start: number): Draws {
    const figures = this.posts?.figures;
    return this.drawn(figures?.[`${field}/${year}`] ?? (year >= start ? figures?.[field] : 0) ?? 0, field);
  }

  /** A trial is as high in a field's range in every year, scenario and place. */
  private drawn(figure: Figure, field: string, role = this.role): Draws {
    if (typeof figure === "number") return Float64Array.of(figure);
    const stream = Stream.fromSeed(this.run.seed).named("supply").named(role).named(field);
    const [low, high] = figure;
    const { trials, numberOf = (place) => place + 1 } = this.run;
    return new Float64Array(trials).map((_, place) => low + (high - low) * stream.uniform(numberOf(place), 0));
  }
}

/** The share of a class that joins the staff `year` years after it began. A course of 2.5 years gives half in each of two. */
function joining(length: number, year: number): number {
  return Math.max(0, 1 - Math.abs(year - length));
}

export function sumOf(a: Draws, b: Draws): Draws {
  return combined([a, b], (trial) => inTrial(a, trial) + inTrial(b, trial));
}

/** A year on: those who stay, and the newcomers. */
export function joined(staff: Draws, attrition: Draws, newcomers: Draws): Draws {
  return combined(
    [staff, attrition, newcomers],
    (trial) => inTrial(staff, trial) * (1 - inTrial(attrition, trial)) + inTrial(newcomers, trial),
  );
}
