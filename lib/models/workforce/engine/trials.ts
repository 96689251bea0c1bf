/** Consecutive trials, which are computed side by side. */
export interface Trials {
  firstTrial: number;
  count: number;
}
