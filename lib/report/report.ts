import { createHash } from "node:crypto";
import { Analyses, type AnalysisNote, type AnalysisTally } from "../analysis/analyses.js";
import type { Finisher } from "../run/aggregate.js";
import { digestOf, REPORT, type RunRecord } from "../run/format/record.js";
import type { Run } from "../run/open/run.js";
import { abridgedCase } from "./cases.js";
import { gather } from "./gather.js";
import type { Case, DecisionPayload, Payload } from "./payload.js";
import { withDecisions } from "./run-decisions.js";

const MOST_CASES = 5000;

/** Users' text appears only in the title and the JSON, where no `<` is left to end the element. */
export async function reportPage(payload: Payload | DecisionPayload): Promise<string> {
  // Loaded late, so that commands that write no report do not parse it.
  const { SCRIPT, STYLE } = await import("./assets.js");
  const hash = createHash("sha256").update(SCRIPT).digest("base64");
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${payload.title.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<noscript>This report draws its charts with JavaScript. Save it, and open it in a web browser.</noscript>
<script type="application/json" id="data">${JSON.stringify(payload).replaceAll("<", String.raw`\u003c`)}</script>
<script>${SCRIPT}</script>
</body>
</html>
`;
}

/** Writes a run's analyses and report, and puts them among its outputs. `amend` adds to the record that the report shows. */
export function withReport(
  run: Run,
  amend?: (record: RunRecord) => Promise<RunRecord>,
): Finisher<{ analysis: AnalysisNote; shown?: Case }, { analysis: AnalysisTally; cases: Case[] }> {
  const analyses = new Analyses(run);
  return {
    stages: analyses.stages,
    needOf: (simulation) => analyses.needOf(simulation),
    async read(summarised, simulation, folds) {
      const { pieces, note } = await analyses.read(summarised, simulation, folds);
      const shown = summarised.index < MOST_CASES ? abridgedCase(run, summarised) : undefined;
      return { pieces, note: { analysis: note, shown } };
    },
    start: () => ({ analysis: analyses.start(), cases: [] }),
    add(tally, { analysis, shown }) {
      analyses.add(tally.analysis, analysis);
      if (shown) tally.cases.push(shown);
    },
    async finish(summarised, { analysis, cases }, joiner) {
      const analysed = await analyses.finish(summarised, analysis, joiner);
      const { record: decided, decisions } = await withDecisions(run, analysed, joiner);
      const record = (await amend?.(decided)) ?? decided;
      const page = await reportPage({ ...(await gather(run, record, cases, joiner)), decisions });
      await run.store.put(REPORT, page);
      return { ...record, outputs: [...record.outputs, digestOf(REPORT, page)] };
    },
  };
}
