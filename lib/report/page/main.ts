import type { Payload } from "../payload.js";
import { answer, everyMeasure } from "./answer.js";
import { campaign } from "./campaign.js";
import { chartWidth } from "./charts.js";
import { element, note, selector } from "./dom.js";
import { changes, reproducing, warnings } from "./provenance.js";
import { comparisons } from "./studies.js";
import { counted, pointName } from "./words.js";
import { population, staffingGap, workforce } from "./workforce.js";

const SECTIONS = [
  answer,
  changes,
  comparisons,
  staffingGap,
  workforce,
  population,
  campaign,
  everyMeasure,
  warnings,
  reproducing,
];

const data: Payload = JSON.parse(document.getElementById("data")!.textContent);
const main = element("main", {});
const contents = element("nav", { "aria-label": "Sections" });
const choice = { scenario: 0, point: 0 };
let drawnWidth = 0;

function draw(): void {
  const scenario = data.scenarios[choice.scenario];
  const { point } = choice;
  const chosen = data.cases[point * data.scenarios.length + choice.scenario] ?? {
    point,
    scenario,
    curves: [],
    isAbridged: true,
  };
  drawnWidth = chartWidth();
  const sections = SECTIONS.map((make) => make({ data, chosen })).filter((made) => made instanceof HTMLElement);
  main.replaceChildren(...sections);
  contents.replaceChildren(
    ...sections.map(({ id, firstChild }) => element("a", { href: `#${id}` }, firstChild!.textContent!)),
  );
}

function control(label: string, key: keyof typeof choice, names: readonly string[]): HTMLElement | false {
  const choose = (index: number): void => {
    choice[key] = index;
    draw();
  };
  return names.length > 1 && selector(label, names, 0, choose);
}

const pointsKept = Math.ceil(data.cases.length / data.scenarios.length);
const pointNames = Array.from({ length: pointsKept }, (_, point) => pointName(data, point));
const extent = [
  counted(data.trials, "trial"),
  data.scenarios.length > 1 && counted(data.scenarios.length, "scenario"),
  data.pointCount > 1 && counted(data.pointCount, "point"),
  pointsKept < data.pointCount && `only the first ${counted(pointsKept, "point")} are shown`,
  data.warningCount > 0 && `${counted(data.warningCount, "remark")} on the input, under Warnings`,
];
document.title = `${data.input}: Carecast report`;
document.body.append(
  element(
    "header",
    {},
    element("h1", {}, `Carecast forecast: ${data.input}`),
    note(extent.filter(Boolean).join(" · ")),
    contents,
  ),
  element(
    "div",
    { class: "controls" },
    control("Scenario", "scenario", data.scenarios),
    control(data.sweepKind === "catchments" ? "Place" : "Point", "point", pointNames),
  ),
  main,
);
draw();
// A phone also resizes when its address bar hides, which must not close an open table.
addEventListener("resize", () => Math.abs(chartWidth() - drawnWidth) > 24 && draw());
