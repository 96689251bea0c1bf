// Draws docs/images/zambia.svg from a finished Zambia run: tsx test/conformance/zambia-figure.ts RUN
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { CHANNELS, folderIn, recordedIn } from "./zambia.js";

const PANEL = { width: 300, height: 190, left: 52, right: 14, top: 30, bottom: 26 };
const ACROSS = 3;
const [FIRST, LAST] = [1970, 2039];

const summary = Papa.parse<Record<string, string>>(readFileSync(join(process.argv[2], "summary.csv"), "utf8"), {
  header: true,
}).data;
const chart = JSON.parse(readFileSync(join(folderIn("../shared"), "output/InsetChart.json"), "utf8"));
const placed = (index: number, body: string) =>
  `<g transform="translate(${(index % ACROSS) * PANEL.width} ${Math.floor(index / ACROSS) * PANEL.height})">${body}</g>`;

function panel(channel: string) {
  const rows = summary.filter(
    ({ measure, year }) => measure === channel && Number(year) >= FIRST && Number(year) <= LAST,
  );
  const recorded = (row: Record<string, string>) => recordedIn(chart, channel, Number(row.year));
  const highest = Math.max(...rows.flatMap((row) => [Number(row.p95), recorded(row)]));
  const unit = 10 ** Math.floor(Math.log10(highest));
  const top = Math.ceil(highest / unit) * unit;
  const x = (year: number) =>
    Math.round(PANEL.left + ((year - FIRST) / (LAST - FIRST)) * (PANEL.width - PANEL.left - PANEL.right));
  const y = (value: number) =>
    (PANEL.height - PANEL.bottom - (value / top) * (PANEL.height - PANEL.top - PANEL.bottom)).toFixed(1);
  const line = (valueOf: (row: Record<string, string>) => number | string) =>
    rows.map((row) => `${x(Number(row.year))},${y(Number(valueOf(row)))}`);
  const label = (value: number) =>
    value.toLocaleString("en-US", top < 1 ? { style: "percent", maximumFractionDigits: 1 } : { notation: "compact" });
  return [
    `<text x="${PANEL.left}" y="18" font-weight="bold">${channel}</text>`,
    ...[0, top / 2, top].map(
      (value) =>
        `<path d="M${x(FIRST)} ${y(value)}H${x(LAST)}" stroke="#ddd"/><text x="${PANEL.left - 5}" y="${y(value)}" dy="4" text-anchor="end">${label(value)}</text>`,
    ),
    ...[1980, 2000, 2020].map(
      (year) => `<text x="${x(year)}" y="${PANEL.height - 10}" text-anchor="middle">${year}</text>`,
    ),
    `<polygon points="${[...line((row) => row.p05), ...line((row) => row.p95).toReversed()].join(" ")}" fill="#bcd9ee"/>`,
    `<polyline points="${line((row) => row.mean).join(" ")}" fill="none" stroke="#0072b2" stroke-width="1.5"/>`,
    `<polyline points="${line(recorded).join(" ")}" fill="none" stroke="#d55e00" stroke-width="1.5" stroke-dasharray="4 2"/>`,
  ].join("");
}

const legend = `<rect x="52" y="62" width="30" height="16" fill="#bcd9ee"/><path d="M52 70h30" stroke="#0072b2" stroke-width="1.5"/>
<text x="90" y="74">Carecast: mean and 5–95 % of ${summary[0].n} trials</text>
<path d="M52 98h30" stroke="#d55e00" stroke-width="1.5" stroke-dasharray="4 2"/><text x="90" y="102">EMOD: its one recorded run</text>`;
const panels = [...CHANNELS.map(panel), legend];
writeFileSync(
  "docs/images/zambia.svg",
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${ACROSS * PANEL.width} ${Math.ceil(panels.length / ACROSS) * PANEL.height}" font-family="sans-serif" font-size="11">
<rect width="100%" height="100%" fill="white"/>
${panels.map((body, index) => placed(index, body)).join("\n")}
</svg>
`,
);
