// Reads a study's `health`.
import { suggest } from "../../../input/problems.js";
import type { Reading } from "../../kit/reading.js";
import { conventionOf, type Health, type LifeTable, OLDEST, WEIGHTS } from "../files/health.js";
import type { CampaignKeys } from "../files/study-keys.js";

export function healthIn(reading: Reading<CampaignKeys>): Health | undefined {
  const { study, root, problems } = reading;
  if (!study.health) return undefined;
  const source = root.child("health");
  const { convention: name = "GBD", weights, lifeTable, lifeExpectancy } = study.health;
  const conventions = Object.keys(WEIGHTS) as (keyof typeof WEIGHTS)[];
  const convention = conventions.find((one) => one.toLowerCase() === name.trim().toLowerCase());
  if (!convention) {
    const remedy = `${suggest(name, conventions)}Give ${conventions.join(" or ")}.`;
    problems.error(source.child("convention").at, `There is no convention "${name}".`, remedy);
    return undefined;
  }
  const health = { convention, weights, lifeExpectancy };
  const states = Object.keys(WEIGHTS[conventionOf(health)]);
  for (const state of Object.keys(weights ?? {}).filter((one) => !states.includes(one)))
    problems.error(
      source.child("weights").child(state).at,
      `${convention}'s convention has no state "${state}".`,
      `Its states are ${states.join(", ")}.`,
    );
  if (!lifeTable) return health;
  if (convention !== "GBD" || lifeExpectancy !== undefined)
    problems.error(
      source.child("lifeTable").at,
      convention === "GBD" ? "`lifeExpectancy` takes the place of a life table." : `${convention} uses no life table.`,
      convention === "GBD" ? "Keep one of the two." : "Give `lifeExpectancy`, or choose GBD's convention.",
    );
  return { ...health, lifeTable: rowsOf(lifeTable, reading) };
}

function rowsOf(table: Record<string, number>, { root, problems }: Reading): LifeTable {
  const source = root.child("health").child("lifeTable");
  for (const age of Object.keys(table).filter((key) => !/^(0|[1-9]\d*)$/.test(key) || Number(key) > OLDEST))
    problems.error(source.child(age).at, `"${age}" cannot be used as an age.`, `Give a whole age up to ${OLDEST}.`);
  if (!Object.hasOwn(table, "0"))
    problems.error(source.at, "The life table does not begin at age 0.", "Add the life expectancy at birth.");
  return Object.entries(table)
    .map(([age, left]) => [Number(age), left] as const)
    .toSorted(([a], [b]) => a - b);
}
