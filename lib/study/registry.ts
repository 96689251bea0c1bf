import { campaign } from "../models/campaign/model.js";
import type { Model } from "../models/model.js";
import { workforce } from "../models/workforce/model.js";
import { study } from "./model.js";

/** In the order in which they are offered an input. */
export const MODELS: readonly Model[] = [study, campaign, workforce];
