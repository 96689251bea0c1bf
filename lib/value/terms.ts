// What a decision consists of. It is plain data, and null stands for a figure that does not exist.

/** A difference between two strategies, taken draw by draw. */
export interface Difference {
  mean: number;
  /** The 95 % confidence interval of the mean, which more draws narrow. Null for a single draw. */
  low: number | null;
  high: number | null;
  /** Nine draws in ten lie between these, however many there are. */
  p05: number;
  p95: number;
}

/** A ratio of means. */
export interface Ratio {
  /** Null if the denominator is 0. */
  value: number | null;
  /** Fieller's 95 % confidence interval. Null if it has no ends, because the denominator may be 0. */
  low: number | null;
  high: number | null;
}

/** On the frontier, dominated, or extendedly dominated. */
export type Status = "ND" | "D" | "ED";

export interface Icer {
  strategy: string;
  status: Status;
  /** Against the strategy before it on the frontier, as are the four that follow. */
  icer: number | null;
  icerLow: number | null;
  icerHigh: number | null;
  extraCost: number | null;
  dalysAverted: number | null;
  /** Means. */
  cost: number;
  dalys: number;
  /** ND: the one before it on the frontier. D: one that dominates it. ED: the two of which a mix does. */
  against: string[];
}

export interface Gain {
  averted: Difference;
  costOfEach: Ratio;
}

/** A strategy against the first. */
export interface Averted {
  strategy: string;
  sentence: string;
  extraCost: Difference;
  dalys: Gain;
  infections?: Gain;
  deaths?: Gain;
}

/** A strategy at the threshold. */
export interface Benefit {
  strategy: string;
  netMonetaryBenefit: number;
  /** In DALYs. Null at a threshold of 0. */
  netHealthBenefit: number | null;
  /** Its net monetary benefit less the first strategy's. */
  incremental: Difference;
  chanceBest: number;
  expectedLoss: number;
}

/** All strategies at one threshold. The lists follow `Decision.strategies`. */
export interface Standing {
  threshold: number;
  /** The positions of those with the highest mean net benefit: the acceptability frontier. */
  best: number[];
  chanceBest: number[];
  expectedLoss: number[];
  evpi: number;
}

export interface BudgetYear {
  strategy: string;
  year: number;
  /** The mean, not discounted. */
  cost: number;
  /** Against the first strategy. */
  extraCost: Difference;
}

export interface Decision {
  /** What to choose, and how sure that is. */
  sentence: string;
  /** Says so if the draws cannot tell the health of several strategies from that of the first. */
  caution: string | null;
  /** Where the first strategy leaves care unmet: sentences on what that costs, and what more staff would buy. */
  shortage?: string[];
  /** What one will pay for a DALY averted. Without it there are no `choice`, `evpi` or `benefits`. */
  threshold: number | null;
  /** More than one only if they are equally good. */
  choice: string[];
  /** The frontier by cost, then the extendedly dominated, and then the dominated. */
  icers: Icer[];
  /** The expected value of perfect information, at the threshold. */
  evpi: number | null;
  /** Where several draws share a parameter set: EVPI on their averages, which hold less chance. */
  evpiOfAverages: number | null;
  /** How chance, and too few draws, bear on EVPI. */
  evpiCaution: string | null;
  /** The first is what the others are set against. */
  strategies: string[];
  draws: number;
  /** False if every DALY is 0, as for a workbook alone. Only costs are compared then, and there are no `curves`. */
  countsDalys: boolean;
  averted: Averted[];
  benefits: Benefit[];
  /** Over a range of thresholds. */
  curves: Standing[];
  budget: BudgetYear[];
  costByItem: { strategy: string; item: string; cost: number }[];
  currency?: string;
  priceYear?: number;
  /** Sentences on how costs and DALYs were counted. */
  basis: string[];
}
