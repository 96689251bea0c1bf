import tQuantile from "@stdlib/stats-base-dists-t-quantile";

const criticalValues = new Map<number, number>();

/** Half the width of the 95 % confidence interval of a mean, by Student's t. Undefined for a single value. */
export function meanMargin({ n, sd }: { n: number; sd: number }): number | undefined {
  if (n < 2) return undefined;
  let critical = criticalValues.get(n);
  if (critical === undefined) criticalValues.set(n, (critical = tQuantile(0.975, n - 1)));
  return (critical * sd) / Math.sqrt(n);
}

/** That margin as a share of the mean. 0 if every value is the same, and infinite if it cannot be told. */
export function relativeMargin(statistics: { n: number; sd: number; mean: number }): number {
  const margin = meanMargin(statistics) ?? Infinity;
  return margin === 0 ? 0 : margin / Math.abs(statistics.mean);
}
