const TAIL = 0.025;
const known = new Map<string, [number | undefined, number | undefined]>();

/**
 * The ranks, from 0, of the two sorted values that hold a quantile between them with at least 95 % confidence, whatever
 * the distribution. A rank is undefined if the sample is too small to bound that side.
 */
export function quantileRanks(n: number, probability: number): [low: number | undefined, high: number | undefined] {
  const key = `${n} ${probability}`;
  if (!known.has(key)) {
    const [below, above] = [mostInTail(n, probability), mostInTail(n, 1 - probability)];
    known.set(key, [below < 0 ? undefined : below, above < 0 ? undefined : n - 1 - above]);
  }
  return known.get(key)!;
}

/** The largest k for which a binomial count is at most k with a chance of no more than the tail's, or −1. */
function mostInTail(n: number, chance: number): number {
  // Terms are taken relative to the mode's, so that none that matters underflows.
  const odds = chance / (1 - chance);
  const mode = Math.min(n, Math.floor((n + 1) * chance));
  const terms = new Float64Array(n + 1);
  terms[mode] = 1;
  for (let k = mode; k > 0 && terms[k] > 1e-30; k--) terms[k - 1] = (terms[k] * k) / ((n - k + 1) * odds);
  for (let k = mode; k < n && terms[k] > 1e-30; k++) terms[k + 1] = (terms[k] * (n - k) * odds) / (k + 1);
  let left = TAIL * terms.reduce((sum, term) => sum + term, 0);
  return terms.findIndex((term) => (left -= term) < 0) - 1;
}
