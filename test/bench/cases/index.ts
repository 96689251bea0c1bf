import type { BenchCase } from "../case.js";
import { CAMPAIGN } from "./campaign.js";
import { WORKFORCE } from "./workforce.js";

export const CASES: BenchCase[] = [...WORKFORCE, ...CAMPAIGN];
