import type { CampaignInputs } from "../campaign/files/prepared.js";
import type { WorkforceInputs } from "../workforce/input/inputs.js";
import type { Link } from "./basics/link.js";
import type { Rationing } from "./basics/rationing.js";

export interface LinkedInputs extends WorkforceInputs, CampaignInputs {
  links?: Link[];
  rationing?: Rationing;
}
