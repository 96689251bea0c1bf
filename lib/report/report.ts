import { withAnalyses } from "../analysis/analyses.js";
import { digestOf, REPORT, type RunRecord } from "../run/record.js";
import type { Run } from "../run/run.js";

function escapeHtml(text: string | number | boolean | null): string {
  return String(text ?? "").replaceAll(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function table(columns: readonly string[], rows: readonly (readonly (string | number | boolean | null)[])[]): string {
  const shown = (value: string | number | boolean | null): string =>
    escapeHtml(typeof value === "number" ? Number(value.toPrecision(4)) : value);
  const body = rows.map((row) => `<tr>${row.map((value) => `<td>${shown(value)}</td>`).join("")}</tr>`).join("\n");
  return `<table><tr>${columns.map((column) => `<th>${column}</th>`).join("")}</tr>\n${body}</table>`;
}

function reportPage({ headline, input, trials, seed, refresh }: RunRecord): string {
  const changes = refresh?.changes;
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>${escapeHtml(input)}: Carecast</title>
<style>body{font:16px system-ui;max-width:48rem;margin:2rem auto;padding:0 1rem}td,th{padding:.2rem .8rem;text-align:right}</style>
<h1>${escapeHtml(headline?.title ?? "")}</h1>
<p>From ${trials} trials of ${escapeHtml(input)}, with seed ${seed}. Nine trials in ten fall between the low and the high figure.</p>
${table(["Scenario", "Year", "Mean", "Low", "High"], headline?.rows.map(({ scenario, year, mean, p05, p95 }) => [scenario, year, mean, p05, p95]) ?? [])}
${
  changes
    ? `<h2>Changes since ${escapeHtml(changes.since)}</h2>\n${table(
        ["Input", "Before", "After"],
        changes.values.map(({ path, before, after }) => [path, before, after]),
      )}`
    : ""
}
</html>
`;
}

/** Writes a run's analyses and report, and gives its record with them among the outputs. */
export async function withReport(run: Run, summarised: RunRecord): Promise<RunRecord> {
  const record = await withAnalyses(run, summarised);
  const page = reportPage(record);
  await run.store.put(REPORT, page);
  return { ...record, outputs: [...record.outputs, digestOf(REPORT, page)] };
}
