// Whether a model, or a report of one, has the years, nodes and age edges that a form asks for.
import type { Place } from "../../../base/errors.js";
import type { Problems } from "../../../input/problems.js";
import { type Ages, ANY_AGE, type Channel, type Group, type Rules } from "../scoring/rules.js";
import { showBin } from "./pages.js";
import type { Cells, FormTargets } from "./targets.js";

/** A bin that ends here or later is the labs' way of writing "and over". */
const OLDEST = 99;

type Need = Group & { channel?: Channel; year: number; cells: Cells };

export function needsOf({ rules: { quantities, site }, cells, siteCells }: FormTargets): Need[] {
  const needs = quantities.map((quantity, index): Need => ({ ...quantity, cells: cells[index] }));
  return site ? [...needs, { ...site, cells: siteCells! }] : needs;
}

const listed = (numbers: readonly number[]): string => [...new Set(numbers)].toSorted((a, b) => a - b).join(", ");

/** `lack` is such as "The report has no rows for". */
export function checkYears(
  form: FormTargets,
  has: (need: Need) => boolean,
  { lack, remedy }: { lack: string; remedy: string },
  problems: Problems,
): void {
  const missing = needsOf(form).filter((need) => !has(need));
  for (const sheet of new Set(missing.map(({ cells }) => cells.year.sheet))) {
    const here = missing.filter(({ cells }) => cells.year.sheet === sheet);
    const part = here[0].channel === "Incidence" ? "both halves" : "the middle";
    problems.error(here[0].cells.year, `${lack} ${part} of ${listed(here.map(({ year }) => year))}.`, remedy);
  }
}

/** `owner` is "model" or "report". */
export function checkNodes(form: FormTargets, ids: readonly number[], owner: string, problems: Problems): void {
  form.rules.quantities.forEach(({ node }, index) => {
    if (node === undefined || ids.includes(node)) return;
    problems.error(
      form.cells[index].node!,
      `The ${owner} has no node ${node}, which the form calls "${form.targets[index].place}".`,
      `Give the number of one of its nodes: ${listed(ids.slice(0, 30))}${ids.length > 30 ? " and more" : ""}.`,
    );
  });
}

/** A report's last bin has no end. So where the edges stop short of a bin such as [15:100), it is taken as 15 and over. */
function fitted([from, below]: Ages, edges: readonly number[]): Ages {
  return [from, below >= OLDEST && below > edges.at(-1)! && hasEdge(edges, from) ? ANY_AGE : below];
}

/** Reports write ages to six digits. */
export const isSameAge = (a: number, b: number): boolean => Math.abs(a - b) < 1e-4;

const hasEdge = (edges: readonly number[], age: number): boolean => edges.some((edge) => isSameAge(edge, age));

/** The rules, for a by-age report that has these edges. */
export function rulesFor(form: FormTargets, edges: readonly number[], problems: Problems): Rules {
  const opened = needsOf(form).find(({ ages }) => fitted(ages, edges)[1] !== ages[1]);
  if (opened)
    problems.note(
      opened.cells.ages,
      `The by-age report's last bin is ${edges.at(-1)} and over, so ${showBin(opened.ages)} and bins like it take in everyone older.`,
      `To leave them out, add the edge ${opened.ages[1]} to ${EDGES}.`,
    );
  const { quantities, analyzers, site } = form.rules;
  return {
    quantities: quantities.map((one) => ({ ...one, ages: fitted(one.ages, edges) })),
    analyzers,
    ...(site && { site: { ...site, ages: fitted(site.ages, edges) } }),
  };
}

export const EDGES = "Report_HIV_ByAgeAndGender_Collect_Age_Bins_Data";

export function checkEdges(form: FormTargets, edges: readonly number[], where: string, problems: Problems): void {
  const bySheet = new Map<string | undefined, { at: Place; bin: Ages; lacking: number[] }>();
  for (const { ages, cells } of needsOf(form)) {
    const lacking = fitted(ages, edges).filter((age) => age !== ANY_AGE && !hasEdge(edges, age));
    if (lacking.length === 0) continue;
    if (!bySheet.has(cells.ages.sheet)) bySheet.set(cells.ages.sheet, { at: cells.ages, bin: ages, lacking: [] });
    bySheet.get(cells.ages.sheet)!.lacking.push(...lacking);
  }
  for (const { at, bin, lacking } of bySheet.values())
    problems.error(
      at,
      `The age bin ${showBin(bin)} does not begin and end on edges of the by-age report.`,
      `For this sheet's bins, add the ${new Set(lacking).size > 1 ? "edges" : "edge"} ${listed(lacking)} to ${EDGES}${where}.`,
    );
}
