import { campaign } from "./campaign/model.js";
import type { Model } from "./model.js";
import { workforce } from "./workforce/model.js";

export const MODELS: readonly Model[] = [campaign, workforce];
