// A user's own model after reading. It holds what the code declares, and of the code only its identity.
import type { CodeIdentity } from "../../../code/code.js";
import type { MeasureSettings } from "../../../code/define.js";
import type { Json, JsonObject } from "../../../input/located.js";

export type Range = { low: number | null; high: number | null; isWhole?: true } | { choices: readonly string[] };

export interface OwnModel {
  name: string;
  description?: string;
  code: CodeIdentity;
  /** As `encoded` gives them. */
  parameters: JsonObject;
  /** By PATH. One of a list or a group holds for all within it that have none. null is no limit. */
  ranges: Record<string, Range>;
  data: Record<string, Json>;
  /** As pairs, which keep their order. */
  measures: [name: string, settings: MeasureSettings][];
}

export interface OwnInputs {
  own?: OwnModel;
}
