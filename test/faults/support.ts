import { Stream } from "../../lib/random/stream.js";
import { aStudy, WORKFORCE } from "../study/support.js";

/** Small, but with every stage: rounds of a stopping rule, parts to gather, a sweep and analyses. */
export function aSmallStudy() {
  return aStudy({
    ...WORKFORCE,
    years: "2020-2021",
    trials: 10,
    precision: "0.01%",
    maxTrials: 30,
    staff: { Nurse: 5 },
    sweep: { grid: { "tasks/*/MinsPerContact": { scale: [1, 2] } } },
  });
}

/** Whole numbers below a limit. FAULT_SEED gives other faults. */
export function dice(name: string) {
  const stream = Stream.fromSeed(Number(process.env.FAULT_SEED ?? 1)).named(name);
  let throws = 0;
  return (limit: number) => Math.floor(limit * stream.uniform(throws++, 0));
}
