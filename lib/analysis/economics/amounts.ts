// A price in each trial.
import { normalQuantile } from "../../random/normal.js";
import { exp, log } from "../../random/portable-math.js";
import { Stream } from "../../random/stream.js";
import type { Price } from "../../study/basics/economics.js";

/** One value stands for all trials. A trial is as high in a price's range in every year and strategy. */
export function drawnPrice(
  { kind, name, amount }: Pick<Price, "kind" | "name" | "amount">,
  { seed, trials }: { seed: number; trials: number },
): Float64Array {
  if (typeof amount === "number") return Float64Array.of(amount);
  const stream = Stream.fromSeed(seed).named("economics").named(kind).named(name);
  const uniforms = new Float64Array(trials).map((_, trial) => stream.uniform(trial + 1, 0));
  if (!("mean" in amount)) return uniforms.map((uniform) => amount[0] + (amount[1] - amount[0]) * uniform);
  const variance = log(1 + (amount.sd / amount.mean) * (amount.sd / amount.mean));
  return uniforms.map((uniform) => amount.mean * exp(Math.sqrt(variance) * normalQuantile(uniform) - variance / 2));
}
