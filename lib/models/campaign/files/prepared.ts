import { type Document, isObject, Located } from "../../../input/located.js";
import type { Health } from "./health.js";

/** EMOD's files as they were written. They are compiled anew wherever trials run, which takes milliseconds. */
export interface CampaignFiles {
  config: Document;
  campaign?: Document;
  /** The base file, then its overlays. */
  demographics: Document[];
  /** Files that a scenario or a sweep names in place of those, by the name that it gives. */
  alternatives?: Record<string, Document>;
  /** The config and demographics were made up for a bare campaign file. */
  isBare: boolean;
  years?: readonly [first: number, last: number];
  allowUnsupported: boolean;
  /** The reports that every trial writes, by their names in `--reports`. */
  reports?: readonly string[];
  health?: Health;
  /** The events that something beside the campaign raises, and that it may listen for. */
  outsideEvents?: readonly string[];
}

/** emodpy keeps its settings without the enclosing key until it writes them out. */
export function isWrapped(config: Document): boolean {
  return isObject(config.value) && isObject(config.value.parameters);
}

export function settingsIn(config: Document): Located {
  return isWrapped(config) ? Located.root(config).child("parameters") : Located.root(config);
}

/** The campaign model's fields among a study's inputs. */
export interface CampaignInputs {
  campaign?: CampaignFiles;
  /** What was taken from a project's folder unasked, in sentences. */
  chosen?: string[];
}
