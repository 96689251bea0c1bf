import type { BenchCase, Peer } from "../case.js";

const PACE_HRH: Peer = {
  note: "PACE-HRH is absent, so its stated baseline is used: 0.25 s a trial of synthetic_122_tasks.xlsx, tables included.",
  secondsPerTrial: 0.25,
};

const national = {
  input: "test/fixtures/pace-hrh/synthetic_122_tasks.xlsx",
  options: ["--scenario", "Merged"],
  peer: PACE_HRH,
};

export const WORKFORCE: BenchCase[] = [
  { ...national, name: "workforce-10k", trials: 10_000, workers: 2 },
  { ...national, name: "workforce-100k", trials: 100_000, workers: 2, comparedWith: "workforce-10k" },
  { ...national, name: "workforce-100k-one-worker", trials: 100_000, workers: 1, comparedWith: "workforce-100k" },
  { name: "workforce-demo", input: "../shared/workforce/workbooks/model_inputs_demo.xlsx", trials: 100, workers: 2 },
];
