// For a calibrated run: does the model fit the data?
import * as Plot from "@observablehq/plot";
import type { Fit } from "../payload.js";
import { COLOURS, plot, withKey } from "./charts.js";
import { type Child, element, figure, lead, note, section } from "./dom.js";
import { matched, observationFigures, observationTables } from "./fit-observations.js";
import { type Observed, observedIn } from "./fit-panels.js";
import { parameterFigure } from "./fit-parameters.js";
import type { View } from "./view.js";
import { counted, listed, number, withoutEmptyColumns } from "./words.js";

type Finding = Fit["findings"][number];

const LOOSE_MISFIT = 3;

const parameters = ({ names }: Finding): string =>
  names.length === 1 ? "a parameter" : counted(names.length, "parameter");

/** Only the section gives a finding whole. */
const IN_BRIEF: Record<Finding["kind"], (finding: Finding) => string> = {
  "poor fit": () => "the fit is poor",
  noisy: () => "the members differ so much that a poor fit could hide among them",
  "poor forecast": () => "it did not foresee the data that were held out",
  collapsed: () => "the ensemble has collapsed",
  "at bound": (finding) =>
    `${parameters(finding)} ${finding.names.length === 1 ? "is" : "are"} pressed against a bound`,
  unsettled: () => "the fit had not settled",
  "lost members": ({ level }) => `${level === "warning" ? "many" : "some"} members failed or died out`,
  uninformed: (finding) => `the data said little or nothing of ${parameters(finding)}`,
};

export function isInDoubt(fit: Fit | undefined): boolean {
  return fit?.findings.some(({ level }) => level === "warning") ?? false;
}

/** For the top of the page. */
export function fitAlert(fit: Fit | undefined): Child {
  const told = fit?.findings.filter(({ level, kind }) => level === "warning" || kind === "uninformed") ?? [];
  if (told.length === 0) return undefined;
  const phrases = new Set(told.map((finding) => IN_BRIEF[finding.kind](finding)));
  const sentences = [...phrases].map((text) => `${text[0].toUpperCase()}${text.slice(1)}. `);
  const link = element("a", { href: "#fit" }, "See why, and what to do");
  return isInDoubt(fit)
    ? element(
        "aside",
        { id: "fit-alert", class: "alert", "aria-label": "Warning about the fit" },
        element("strong", {}, "The fit to the data is in doubt, so these figures may be wrong"),
        ...sentences,
        link,
      )
    : element("p", { id: "fit-alert", class: "omission" }, ...sentences, link);
}

export function fitSection(view: View): Child {
  const { fit, scenarios, pointCount } = view.data;
  if (!fit) return undefined;
  const observed = observedIn(fit.series);
  const findings = fit.findings.map(({ level, problem, remedy }) =>
    element("li", {}, element("b", {}, level === "warning" ? "Warning. " : "Note. "), `${problem} ${remedy}`),
  );
  return section(
    "fit",
    "Does the model fit the data?",
    lead(`${isInDoubt(fit) ? "The fit is in doubt." : "The fit drew no warning."} ${tally(observed)}`),
    findings.length > 0 && element("ul", { class: "remarks" }, ...findings),
    element(
      "p",
      {},
      `The ensemble is ${counted(fit.members, "member")}, each a set of values for the ${fit.parameters.length === 1 ? "fitted parameter" : counted(fit.parameters.length, "fitted parameter")}. `,
      "It matches an observation if the gap is within what that observation's error and the members' spread allow nine times in ten. So a sound fit matches about nine in ten, or more.",
    ),
    looseness(fit),
    scenarios.length * pointCount > 1 &&
      note("This section is of the fit itself, whatever is chosen at the top of the page."),
    observationFigures(view, fit, observed),
    ...observationTables(view, observed),
    parameterFigure(view, fit),
    waveFigure(fit),
  );
}

/** A wide band matches anything, so the tally alone would flatter it. */
function looseness(fit: Fit): Child {
  const misfit = fit.waves.at(-1)?.misfit ?? 0;
  if (misfit < LOOSE_MISFIT || isInDoubt(fit)) return undefined;
  return element(
    "p",
    {},
    `The band is wide, which makes matching easy: a typical member misses the observations by ${number(Math.sqrt(misfit), 2)} standard deviations. `,
    "So the ranges are wider than the data allow. A larger simulated population, or more waves, may narrow them.",
  );
}

function tally(observed: readonly Observed[]): string {
  const uses = (["fitted", "earlier", "held out"] as const).flatMap((use) => {
    const some = observed.filter((one) => one.use === use);
    return some.length === 0 ? [] : `${matched(some)} ${use.replace(" ", "-")}`;
  });
  return uses.length === 0
    ? ""
    : `The ensemble matches ${listed(uses)} observation${observed.length === 1 ? "" : "s"}.`;
}

function waveFigure({ waves, earlyWaves }: Fit): Child {
  const nameOf = (wave: number): string => (wave === waves.length ? "Final" : String(wave));
  const inShort = (value?: number): number | null => (value === undefined ? null : Number(value.toPrecision(3)));
  const rows = withoutEmptyColumns(
    waves.map(({ wave, members, failed, diedOut, misfit, heldOutMisfit, score }) => ({
      Wave: nameOf(wave),
      Members: members,
      Failed: failed,
      "Died out": diedOut,
      Misfit: inShort(misfit),
      "Held-out misfit": inShort(heldOutMisfit),
      "Labs' score": score === undefined ? null : Number(score.toFixed(2)),
    })),
  );
  const lines = (["misfit", "heldOutMisfit"] as const)
    .map((key) => ({
      name: key === "misfit" ? "Fitted" : "Held out",
      points: waves.flatMap((one) => (one[key] ? { wave: one.wave, value: one[key] } : [])),
    }))
    .filter(({ points }) => points.length > 0);
  const caption = [
    "The median member's mean squared error, in units of each observation's standard deviation. About 1 is good, but a member's own chance adds to it.",
    "Labs' score" in rows[0] && "The labs' score is better when higher.",
    earlyWaves > 0 && `Up to wave ${earlyWaves}, the model ran with the study's early overrides.`,
  ];
  const values = [1, ...lines.flatMap(({ points }) => points.map(({ value }) => value))];
  const [least, most] = [Math.floor(Math.log10(Math.min(...values))), Math.ceil(Math.log10(Math.max(2, ...values)))];
  const powers = Array.from({ length: most - least + 1 }, (_, at) => least + at);
  const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 1 });
  const made = figure("The misfit by wave", caption.filter(Boolean).join(" "), rows, () => {
    if (waves.length === 1 || lines.length === 0) return element("div", {});
    const chart = plot([], {
      height: 190,
      marginTop: 10,
      x: { type: "point", label: "Wave", domain: waves.map(({ wave }) => wave), tickFormat: nameOf, padding: 0.2 },
      y: {
        type: "log",
        label: null,
        grid: true,
        domain: [10 ** least, 10 ** most],
        ticks: powers.filter((power) => power % Math.ceil(powers.length / 6) === 0).map((power) => 10 ** power),
        tickFormat: (value: number) => (value < 1 ? number(value) : compact.format(value)),
      },
      marks: [
        Plot.ruleY([1]),
        ...lines.flatMap(({ points }, index) => {
          const course = { x: "wave", y: "value", stroke: COLOURS[index] };
          return [
            Plot.line(points, { ...course, strokeWidth: 2.2, strokeDasharray: index ? "7 3" : "none" }),
            Plot.dot(points, { ...course, fill: COLOURS[index] }),
          ];
        }),
      ],
    });
    return withKey(
      lines.map(({ name }) => name),
      chart,
      true,
    );
  });
  // Only the table has the members that were lost, and the score.
  made!.querySelector("details")!.open = true;
  return made;
}
