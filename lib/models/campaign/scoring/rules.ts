// What an ingest form asks of a trial, and how the labs score the answers. All of it is plain data.

/** By the name that today's forms give it: whether it counts people, or is a fraction. */
export const CHANNELS = {
  Population: "count",
  OnART: "count",
  Prevalence: "fraction",
  ARTCoverage: "fraction",
  ARTPrevalence: "fraction",
  Incidence: "fraction",
} as const;

export type Channel = keyof typeof CHANNELS;

/** The upper end of an age bin that has none. JSON cannot hold Infinity. */
export const ANY_AGE = 1000;

export type Ages = [from: number, below: number];

/** Without `node` it is of all nodes, and without `female` of both sexes. */
export type Group = { node?: number; female?: 0 | 1; ages: Ages };

/** `year` is as the form writes it. */
export type Quantity = Group & { channel: Channel; year: number; isScaled: boolean };

/** The count of real people that the simulated ones are scaled to. */
export type SiteCount = {
  population: number;
  year: number;
  ages: Ages;
  /** How many times the men, and the women, are counted against it. */
  times: [men: number, women: number];
};

export type ScoredRow = {
  /** Its place in `quantities`. */
  quantity: number;
  observed: number;
  /** A standard deviation, or under Beta a sample size. */
  spread: number;
  /** The log density at the observation itself. */
  peak: number;
  /** An analyzer's rows have shares that add up to 1. */
  share: number;
};

export type Analyzer = {
  channel: Channel;
  distribution: "Beta" | "Gaussian";
  provinciality: "Provincial" | "Non-provincial";
  /** Absent if it takes every bin. */
  ageBins?: string[];
  weight: number;
  rows: ScoredRow[];
};

/** `site` is there if a quantity is scaled. */
export type Rules = { quantities: Quantity[]; analyzers: Analyzer[]; site?: SiteCount };

export const HALF_YEAR = 0.5;

/** The times at which people are counted for a year of the form: its middle, and for incidence its end too. */
export function momentsOf({ channel, year }: { channel?: Channel; year: number }): number[] {
  return channel === "Incidence" ? [year + HALF_YEAR, year + 1] : [year + HALF_YEAR];
}
