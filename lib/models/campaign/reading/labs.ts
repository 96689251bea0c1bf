// What files that were written for dtk-tools, the labs' runner, take for granted.
import type { Place } from "../../../base/errors.js";
import { Problems } from "../../../input/problems.js";
import { markerKeysIn } from "../paths/addresses.js";
import { overrideFiles } from "../paths/override.js";
import type { CampaignFiles } from "../files/prepared.js";
import { Dialect } from "../setup/dialect.js";

const OLD_TIMES = "Report_HIV_ByAgeAndGender_Use_Old_Format";

/** Whether a config lies among a project's templates, whose marked values a calibration replaces. */
export function isTemplate(config: string, files: CampaignFiles): boolean {
  return /(^|\/)Templates\/[^/]+$/i.test(config) && markerKeysIn(files).length > 0;
}

export function warnOfTemplates(at: Place, problems: Problems): void {
  problems.warning(
    at,
    "The templates are run with their own values and no parameter rows, so this is not the calibrated model.",
    "Run the project's folder with its resampled_parameter_sets.csv, or give `parameterSets` in a study.",
  );
}

/** The labs' EMOD reported at x.0 and x.5, and their scripts look for those years. Later versions need a key for it. */
export function withLabsReportTimes(files: CampaignFiles): CampaignFiles {
  const { config, isLegacy } = new Dialect(files.config);
  if (config.child(OLD_TIMES).isGiven || isLegacy) return files;
  return overrideFiles(
    files,
    [{ path: `config/${OLD_TIMES}`, value: 1, at: { file: files.config.file } }],
    new Problems(),
  );
}
