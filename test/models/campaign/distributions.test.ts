import { describe, expect, it } from "vitest";
import { give, type Keys, simulate } from "./campaigns.js";

const PEOPLE = 10_000;
const DAYS = 300;
// The Dvoretzky–Kiefer–Wolfowitz bound at one in 10,000. It holds for discrete distributions too.
const MOST_DISTANCE = Math.sqrt(Math.log(2 / 1e-4) / (2 * PEOPLE));

type Cdf = (days: number) => number;

/** By the midpoint rule, so that it shares nothing with the engine's quantile function. */
function normal(z: number) {
  let area = 0;
  for (let slice = 0.5; slice < 1000; slice++) area += Math.exp(-(((z * slice) / 1000) ** 2) / 2);
  return Number.isFinite(z) ? 0.5 + (area * z) / 1000 / Math.sqrt(2 * Math.PI) : 0;
}
const fixed =
  (value: number): Cdf =>
  (x) =>
    Number(x >= value);
const uniform: Cdf = (x) => Math.min(1, Math.max(0, (x - 20) / 70));
const gaussian: Cdf = (x) => normal((x - 30) / 25);
const exponential =
  (mean: number): Cdf =>
  (x) =>
    1 - Math.exp(-x / mean);
const weibull: Cdf = (x) => 1 - Math.exp(-((x / 60) ** 2.5));
const logNormal: Cdf = (x) => normal((Math.log(x) - Math.log(40)) / 0.6);
const twoMeans: Cdf = (x) => 0.3 * exponential(5)(x) + 0.7 * exponential(80)(x);
const twoValues: Cdf = (x) => (x >= 25 ? 1 : 0.3);
const poisson: Cdf = (x) => {
  let sum = 0;
  for (let count = 0, term = Math.exp(-35); count <= x; term *= 35 / ++count) sum += term;
  return sum;
};

const MAP = { Time_Varying_Constants: { Times: [1999, 2003], Values: [10, 52] } };
const TWO_MEANS = { _Mean_1: 5, _Mean_2: 80, _Proportion_1: 0.3 };
const TWO_VALUES = { _Proportion_0: 0.3, _Peak_2_Value: 25 };

describe("a delay follows its distribution", () => {
  it.each<[string, Keys, Cdf]>([
    ["FIXED_DURATION", { "": 17 }, fixed(17)],
    ["UNIFORM_DURATION", { _Min: 20, _Max: 90 }, uniform],
    ["UNIFORM_DURATION", {}, fixed(6)],
    ["GAUSSIAN_DURATION", { _Mean: 30, _Std_Dev: 25 }, gaussian],
    ["EXPONENTIAL_DURATION", { "": 45 }, exponential(45)],
    ["WEIBULL_DURATION", { _Scale: 60, _Shape: 2.5 }, weibull],
    ["POISSON_DURATION", { _Mean: 35 }, poisson],
    ["LOG_NORMAL_DURATION", { _Mean: 40, _Width: 0.6 }, logNormal],
    ["BIMODAL_DURATION", TWO_VALUES, twoValues],
    ["DUAL_TIMESCALE_DURATION", TWO_MEANS, twoMeans],
    ["PIECEWISE_CONSTANT", MAP, fixed(10)],
    ["PIECEWISE_LINEAR", MAP, fixed(20.5)],
    ["CONSTANT_DISTRIBUTION", { _Constant: 17 }, fixed(17)],
    ["UNIFORM_DISTRIBUTION", { _Min: 20, _Max: 90 }, uniform],
    ["GAUSSIAN_DISTRIBUTION", { _Gaussian_Mean: 30, _Gaussian_Std_Dev: 25 }, gaussian],
    ["EXPONENTIAL_DISTRIBUTION", { _Exponential: 45 }, exponential(45)],
    ["WEIBULL_DISTRIBUTION", { _Lambda: 60, _Kappa: 2.5 }, weibull],
    ["POISSON_DISTRIBUTION", { _Poisson_Mean: 35 }, poisson],
    ["LOG_NORMAL_DISTRIBUTION", { _Log_Normal_Mu: Math.log(40), _Log_Normal_Sigma: 0.6 }, logNormal],
    ["DUAL_CONSTANT_DISTRIBUTION", TWO_VALUES, (x) => 0.7 * fixed(1)(x) + 0.3 * fixed(25)(x)],
    ["DUAL_EXPONENTIAL_DISTRIBUTION", TWO_MEANS, twoMeans],
  ])("%s with %j", async (name, endings, cdf) => {
    const keys = Object.entries(endings).map(([key, value]) => [key in MAP ? key : `Delay_Period${key}`, value]);
    const delay = {
      class: "HIVDelayedIntervention",
      [name.endsWith("DISTRIBUTION") ? "Delay_Period_Distribution" : "Delay_Distribution"]: name,
      ...Object.fromEntries(keys),
      Broadcast_Event: "Done",
    };
    const counts = (await simulate([give(0, delay)], { people: PEOPLE, days: DAYS })).days("Done");
    // A delay is rounded up to whole days, which leaves its CDF unchanged at whole days.
    for (let day = 0, done = 0; day < DAYS; day++) {
      done += counts[day] ?? 0;
      expect(Math.abs(done / PEOPLE - cdf(day)), `day ${day}`).toBeLessThan(MOST_DISTANCE);
    }
  });
});
