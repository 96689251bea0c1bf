import type { RunResult } from "../api/run.js";
import {
  ANALYSIS,
  CALIBRATION,
  type HeadlineRow,
  POINTS,
  REPORT,
  REPORTS,
  SUMMARY,
  TABLES,
} from "../run/format/record.js";
import { isPartial, lateWarnings } from "../run/recorded/remarks.js";
import { shortPath } from "../store/folder-store.js";
import { showBytes } from "./cloud-options.js";
import { problemLines } from "./problems.js";
import { analysisLines, precisionLines } from "./study-result.js";
import { counted, print, printJson, tabulate, tell } from "./terminal.js";
import { shortageLines } from "./value-result.js";

const SCENARIOS_ACROSS = 4;
const MOST_YEARS_SHOWN = 25;

export function showLocation(location: string): string {
  return location.startsWith("s3://") ? location : shortPath(location);
}

export async function printResult(result: RunResult, json: boolean | undefined): Promise<void> {
  const { location, record } = result;
  tell(problemLines(lateWarnings(record)));
  if (json) return printJson({ id: record.id, status: record.status, ...result });
  if (record.status !== "complete") {
    return print([
      `Started ${location}`,
      `To see how far it is: carecast status ${location}`,
      `To wait for it and fetch it: carecast resume ${location}`,
    ]);
  }
  const shortage = await shortageLines(result);
  if (shortage.length > 0) print(shortage);
  // A share has no total, and one place's would pass for the answer.
  if (
    record.headline &&
    (record.headline.isTotal || !record.outputs.some(({ path }) => path === `${ANALYSIS}places.csv`))
  ) {
    const where = record.headline.isTotal ? ` in all ${counted(record.points, "place")}` : " at point 0";
    const all = counted(record.trials, "trial");
    const sample = isPartial(record, record.headline.measure) ? `those of ${all} that have a value` : all;
    print([
      `${record.headline.title}${record.points > 1 ? where : ""}: the mean of ${sample}, with the 5–95 % interval`,
      "",
    ]);
    for (let first = 0; first < record.scenarios.length; first += SCENARIOS_ACROSS) {
      print([
        ...headlineTable(
          record.headline.rows,
          record.scenarios.slice(first, first + SCENARIOS_ACROSS),
          record.headline.isShare,
        ),
        "",
      ]);
    }
  }
  print([...(await analysisLines(result)), ...precisionLines(record)]);
  const tables = record.outputs.filter(({ path }) => path.startsWith(TABLES)).length;
  const { reports } = record.settings;
  const reportBytesLeft = result.cloud?.reportBytesLeft;
  const files = [
    [REPORT, "open it in a browser"],
    [SUMMARY, "every measure, with its intervals"],
    ...(record.outputs.some(({ path }) => path === POINTS) ? [[POINTS, "the input values at each point"]] : []),
    [
      ANALYSIS,
      record.outputs.flatMap(({ path }) => (path.startsWith(ANALYSIS) ? path.slice(ANALYSIS.length) : [])).join(", "),
    ],
    ...(record.calibration ? [[CALIBRATION, "parameter_sets.csv, fit.csv, parameters.csv, waves.csv"]] : []),
    ...(tables > 0 ? [[TABLES, counted(tables, "table")]] : []),
    ...(reports?.length && !reportBytesLeft ? [[REPORTS, `${reports.join(", ")}, for every trial`]] : []),
  ];
  print([`Files are in ${showLocation(location)}`, ...tabulate(files).map((line) => `  ${line}`)]);
  if (!result.cloud) return;
  print(`The run is also at ${result.cloud.location}`);
  if (result.cloud.bytesLeft > 0)
    print(`Its stored trials (${showBytes(result.cloud.bytesLeft)}) were left there. \`carecast pull\` fetches them.`);
  if (reportBytesLeft)
    print(`Its ${REPORTS} (${showBytes(reportBytesLeft)}) were left there. \`carecast pull\` fetches them.`);
}

function headlineTable(rows: readonly HeadlineRow[], scenarios: readonly string[], isShare = false): string[] {
  const scale = isShare ? 100 : 1;
  const largest = scale * rows.reduce((most, row) => Math.max(most, Math.abs(row.p95)), 0);
  const digits = largest >= 1000 ? 0 : largest >= 20 ? 1 : largest >= 0.2 ? 2 : 4;
  const format = (value: number): string =>
    (scale * value).toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  const years = [...new Set(rows.map(({ year }) => year))];
  const shown = years.filter(
    (year, index) => years.length <= MOST_YEARS_SHOWN || year % 5 === 0 || index === 0 || index === years.length - 1,
  );
  const cell = (scenario: string, year: number): string => {
    const row = rows.find((candidate) => candidate.scenario === scenario && candidate.year === year);
    return row ? `${format(row.mean)}${isShare ? "%" : ""} (${format(row.p05)}–${format(row.p95)})` : "";
  };
  return tabulate(
    [
      ["Year", ...scenarios],
      ...shown.map((year) => [String(year), ...scenarios.map((scenario) => cell(scenario, year))]),
    ],
    (column) => column > 0,
  );
}
