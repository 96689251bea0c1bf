// How DALYs are counted: the two conventions, their usual figures, and what a study changes in them.
import { readNumber } from "../../../input/numbers.js";
import type { Problems } from "../../../input/problems.js";
import type { Override } from "../../model.js";
import { matchPath, scaled } from "../../paths.js";

/** The years that are left to live at each of some whole ages, which rise from 0. */
export type LifeTable = readonly (readonly [age: number, left: number])[];

export const WEIGHTS = {
  GBD: { early: 0.012, symptomatic: 0.274, aids: 0.582, onArt: 0.078 },
  EMODAnalyzeR: { untreated: 0.274, onArt: 0.078 },
};

export type Convention = keyof typeof WEIGHTS;
export type Weights<Name extends Convention> = (typeof WEIGHTS)[Name];

/** What a study gives. The rest is the convention's own. */
export interface Health {
  convention?: Convention;
  weights?: Record<string, number>;
  lifeTable?: LifeTable;
  /** The age that everyone would have lived to. */
  lifeExpectancy?: number;
}

export const OLDEST = 120;
const ANALYZER_LIFE_EXPECTANCY = 80;

/** GBD 2019's reference life table, at ages 0, 1, 5, 10 and so on to 95. */
const REFERENCE_TABLE: LifeTable = [
  88.8718951, 88.00051053, 84.03008056, 79.04633476, 74.0665492, 69.10756792, 64.14930031, 59.1962771, 54.25261364,
  49.31739311, 44.43332057, 39.63473787, 34.91488095, 30.25343822, 25.68089534, 21.28820012, 17.10351469, 13.23872477,
  9.990181244, 7.617724915, 5.922359078,
].map((left, index) => [index < 2 ? index : 5 * (index - 1), left]);

export function conventionOf(health: Health = {}): Convention {
  return health.convention ?? "GBD";
}

export function weightsOf<Name extends Convention>(name: Name, health: Health = {}): Weights<Name> {
  return { ...WEIGHTS[name], ...health.weights };
}

/** For GBD's convention. A fixed age is given a row for every fifth year, since discounting is exact only at the rows. */
export function lifeTableOf({ lifeTable, lifeExpectancy: end }: Health = {}): LifeTable {
  if (end === undefined) return lifeTable ?? REFERENCE_TABLE;
  const ages = [...Array.from({ length: Math.ceil(end / 5) }, (_, row) => 5 * row), end];
  return ages.map((age) => [age, end - age]);
}

/** For EMODAnalyzeR's. */
export function lifeExpectancyOf(health: Health = {}): number {
  return health.lifeExpectancy ?? ANALYZER_LIFE_EXPECTANCY;
}

export function isForHealth({ path }: Pick<Override, "path">): boolean {
  return path.startsWith("health/");
}

export function weightPaths(health: Health | undefined): { path: string; state: string; weight: number }[] {
  return Object.entries(weightsOf(conventionOf(health), health)).map(([state, weight]) => ({
    path: `health/weights/${state}`,
    state,
    weight,
  }));
}

export function overrideHealth(health: Health | undefined, override: Override, problems: Problems): Health {
  const weights = { ...health?.weights };
  for (const { state, weight } of matchPath(override, weightPaths(health), problems)) {
    const given = override.scales ? scaled(override, weight, problems) : override.value;
    const reading = readNumber(String(given), undefined, true);
    if (typeof reading === "object" && reading.value >= 0 && reading.value <= 1) weights[state] = reading.value;
    else
      problems.error(
        { ...override.at, path: override.path },
        `"${given}" cannot be used.`,
        "Give a weight from 0 to 1.",
      );
  }
  return { ...health, weights };
}

const STATE_NAMES: Record<string, string> = {
  early: "early HIV",
  symptomatic: "symptomatic HIV",
  aids: "AIDS",
  untreated: "untreated HIV",
  onArt: "on ART",
};

export function describeHealth(health: Health = {}): string {
  const weights = weightPaths(health).map(({ state, weight }) => `${STATE_NAMES[state]} ${weight}`);
  const table = health.lifeTable ? "the study's life table" : "GBD 2019's reference life table";
  const life =
    health.lifeExpectancy === undefined
      ? `its life expectancy in ${table}`
      : `the years to age ${health.lifeExpectancy}`;
  const deaths =
    conventionOf(health) === "GBD"
      ? `is charged ${life}, all in the year of death`
      : `adds one in each year up to age ${lifeExpectancyOf(health)}, going by the by-age report's rows and age bins`;
  return `DALYs follow ${conventionOf(health)}'s convention. A death from HIV ${deaths}. The disability weights are: ${weights.join(", ")}.`;
}
