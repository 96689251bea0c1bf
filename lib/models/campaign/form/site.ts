// An ingest form's sheets Site and Observations metadata: its nodes, and how simulated counts become real ones.
import type { Place } from "../../../base/errors.js";
import type { Problems } from "../../../input/problems.js";
import { fold } from "../../../input/sheet.js";
import { type Channel, CHANNELS, type SiteCount } from "../scoring/rules.js";
import { Field, type Page } from "./pages.js";

/** The cells of two ranges side by side, as far as the longer goes. */
function pairsOf(page: Page, first: Field[] = [], second: Field[] = []): [Field, Field][] {
  return Array.from({ length: Math.max(first.length, second.length) }, (_, index) => {
    const blank = new Field(undefined, (first[index] ?? second[index]).at, page.sheet);
    return [first[index] ?? blank, second[index] ?? blank];
  });
}

export function nodeCellsIn(page: Page): { name: Field; id: Field }[] {
  const names = page.along("site_node_names", "Node name", "beside");
  return pairsOf(page, names, page.along("site_node_numbers", "Node number", "beside"))
    .map(([name, id]) => ({ name, id }))
    .filter(({ name, id }) => name.text !== "" || id.text !== "");
}

export interface FormNode {
  name: string;
  id: number;
  at: Place;
}

export function readNodes(page: Page, problems: Problems): FormNode[] {
  const nodes: FormNode[] = [];
  for (const cells of nodeCellsIn(page)) {
    const id = cells.id.positive("The node's number", problems);
    if (!cells.name.isFilled("The node's name", problems) || id === undefined) continue;
    const name = cells.name.text;
    const twin = nodes.find((node) => node.id === id || fold(node.name) === fold(name));
    if (twin)
      problems.error(
        cells.id.at,
        `Node ${id}, "${name}", has the number or the name of node ${twin.id}, "${twin.name}".`,
        "Give each node its own.",
      );
    nodes.push({ name, id, at: cells.id.at });
  }
  return nodes;
}

export function readSiteCount(
  page: Page,
  problems: Problems,
): { count: SiteCount; cells: { year: Place; ages: Place } } | undefined {
  const [people, when, bin] = Object.entries({
    site_population: "Population",
    site_year: "Year",
    site_age_bin: "Age bin",
  }).map(([name, label]) => {
    const fields = page.along(name, label, "beside");
    if (!fields) throw page.lacks(name);
    return fields[0];
  });
  const population = people.positive("The site's population", problems);
  const year = when.year("The site's year", problems);
  const ages = bin.ageBin("The site's age bin", problems);
  if (population === undefined || year === undefined || !ages) return undefined;
  return { count: { population, year, ages, times: [1, 1] }, cells: { year: when.at, ages: bin.at } };
}

/** Where the form does not say, counts are scaled and fractions are not. */
export function isScaled(channel: Channel, metadata: Page | undefined, problems: Problems): boolean {
  const isCount = CHANNELS[channel] === "count";
  const pairs =
    metadata &&
    pairsOf(
      metadata,
      metadata.along("obs_data_channels", "Data Channels", "under"),
      metadata.along("channel_pop_scaling", "Scaling by population in simulations", "under"),
    );
  const field = pairs?.find(([name]) => fold(name.text) === fold(channel))?.[1];
  if (!field?.text) return isCount;
  const said = field.choice(`The scaling of ${channel}`, ["Scaling", "Non-scaling"], problems);
  if (said === "Scaling" && !isCount)
    problems.error(field.at, `${channel} is a fraction, and cannot be scaled to a population.`, "Choose Non-scaling.");
  if (said === "Non-scaling" && isCount)
    problems.warning(
      field.at,
      `${channel} is not scaled, so the simulated count is compared with the real one as it is.`,
      "Choose Scaling, unless the whole population is simulated.",
    );
  return isCount && said === "Scaling";
}
