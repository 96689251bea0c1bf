import type { Payload, Point } from "../payload.js";
import { answer, everyMeasure } from "./answer.js";
import { campaign } from "./campaign.js";
import { redrawOnResize } from "./charts.js";
import { cost } from "./cost.js";
import { decisionSections } from "./decision.js";
import { type Child, element, linkTo, note, selector } from "./dom.js";
import { drivers, sensitivityAlone } from "./drivers.js";
import { fitAlert, fitSection } from "./fit.js";
import { modelSections } from "./model-sections.js";
import { isOfPlaces, pointName } from "./names.js";
import { population } from "./population.js";
import { changes, reproducing } from "./provenance.js";
import { unavailableAlert } from "./remarks.js";
import { shortage } from "./shortage.js";
import { trust } from "./trust.js";
import { unmetCare } from "./unmet.js";
import { unpacked, type View } from "./view.js";
import { counted, forgetBuiltInMeasures } from "./words.js";

/** Each question with its answer, and links to the rest. */
function brief(questions: readonly HTMLElement[], background: readonly HTMLElement[]): HTMLElement {
  const card = (made: HTMLElement): HTMLElement => {
    const said = made.querySelector(".lead, .wanting, .omission, h3");
    return element(
      "li",
      said?.matches(".lead") ? {} : { class: "open" },
      linkTo(made),
      ...(said?.cloneNode(true).childNodes ?? []),
    );
  };
  return element(
    "nav",
    { "aria-label": "In brief" },
    element("ol", {}, ...questions.map(card)),
    element("p", {}, ...background.map(linkTo)),
  );
}

export function drawRunPage(payload: Payload): void {
  const data = unpacked(payload);
  if (data.own) forgetBuiltInMeasures();
  const QUESTIONS = data.own
    ? [sensitivityAlone, fitSection, trust]
    : [unmetCare, shortage, drivers, cost, fitSection, trust];
  const BACKGROUND = [changes, modelSections, ...(data.own ? [] : [campaign, population]), everyMeasure, reproducing];
  const pointsKept = Math.ceil(data.cases.length / data.scenarios.length);
  const totals = [
    ...new Set([...(isOfPlaces(data) && data.pointCount > 1 ? ["all"] : []), ...data.totals.map(({ point }) => point)]),
  ];
  const points: Point[] = [
    ...(data.pointCount > 1 ? totals : []),
    ...Array.from({ length: pointsKept }, (_, point) => point),
  ];
  const choice = { scenario: 0, point: points[0] };
  const main = element("main", {});

  function currentView(): View {
    const { point } = choice;
    const scenario = data.scenarios[choice.scenario];
    const found = [...data.totals, ...data.cases].find((one) => one.point === point && one.scenario === scenario);
    return {
      data,
      chosen: found ?? { point, scenario, curves: [], isAbridged: true },
      workbook: data.workbooks[data.workbookOf[choice.scenario]],
      choose(other) {
        const select = pointControl && pointControl.querySelector("select");
        if (!select || !points.includes(other)) return;
        select.selectedIndex = points.indexOf(other);
        select.dispatchEvent(new Event("change"));
        select.focus();
        scrollTo(0, 0);
      },
    };
  }

  function draw(): void {
    const view = currentView();
    const made = (makers: ((view: View) => Child | Child[])[]): HTMLElement[] =>
      makers.flatMap((make) => make(view)).filter((one) => one instanceof HTMLElement);
    const [questions, background] = [made(QUESTIONS), made(BACKGROUND)];
    const forecast = [...made([() => answer(view, brief(questions, background))]), ...questions];
    main.replaceChildren(...made([() => decisionSections(view, forecast)]), ...forecast, ...background);
  }

  function control(label: string, names: readonly string[], choose: (index: number) => void): HTMLElement | false {
    const onChange = (index: number): void => {
      choose(index);
      draw();
    };
    return names.length > 1 && selector(label, names, 0, onChange);
  }

  const pointNoun = isOfPlaces(data) ? "place" : "point";
  const firstView = currentView();
  const pointControl = control(
    isOfPlaces(data) ? "Place" : "Point",
    points.map((point) => pointName(firstView, point)),
    (index) => (choice.point = points[index]),
  );
  const extent = [
    "Carecast forecast",
    data.fit && "fitted to data",
    counted(data.trials, "trial"),
    data.scenarios.length > 1 && counted(data.scenarios.length, "scenario"),
    data.pointCount > 1 && counted(data.pointCount, pointNoun),
    pointsKept < data.pointCount && `only the first ${counted(pointsKept, pointNoun)} can be chosen`,
  ];
  document.body.append(
    element(
      "header",
      {},
      element("h1", {}, data.title),
      !!data.description && element("p", { class: "description" }, data.description),
      note(extent.filter(Boolean).join(" · ")),
      unavailableAlert(data.unavailable),
      fitAlert(data.fit),
    ),
    element(
      "div",
      { class: "controls" },
      control("Scenario", data.scenarios, (index) => (choice.scenario = index)),
      pointControl,
    ),
    main,
  );
  redrawOnResize(draw);
}
