import type { BenchCase } from "../case.js";
import { WORKFORCE } from "./workforce.js";

export const CASES: BenchCase[] = [...WORKFORCE];
