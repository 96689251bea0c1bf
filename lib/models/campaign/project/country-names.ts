// The names, such as seeding_coverage--Central, that emodpy-hiv's country models give to one node's values.
import { type Document, Located } from "../../../input/located.js";
import { fold } from "../../../input/sheet.js";
import type { Mapping } from "../../kit/table-rules.js";
import type { CampaignFiles } from "../files/prepared.js";

const SEEDING: Record<string, string> = {
  seeding_start_year: "Start_Year",
  seeding_coverage: "Event_Coordinator_Config/Demographic_Coverage",
};

/** A name is placed only where the files leave no doubt. `nodeIds` are the form's, by name. */
export function countryMappings(
  columns: readonly string[],
  files: CampaignFiles,
  nodeIds: ReadonlyMap<string, number>,
): Mapping[] {
  return columns.flatMap((column) => {
    const [, seeding, type, place] =
      /^(?:(seeding_start_year|seeding_coverage)--|condom_usage_max--([A-Z]+)-)(.+)$/.exec(column) ?? [];
    const id = place ? nodeCalled(place, files, nodeIds) : undefined;
    if (id === undefined) return [];
    const path = seeding ? seedingPath(id, SEEDING[seeding], files) : condomPath(id, type, files);
    return path === undefined ? [] : [{ column, path, formula: "value" }];
  });
}

const only = <T>(items: readonly T[]): T | undefined => (new Set(items).size === 1 ? items[0] : undefined);
const within = (from: Located, path: string): Located => path.split("/").reduce((at, key) => at.child(key), from);
const listIn = (document: Document, key: string): readonly Located[] => Located.root(document).child(key).items;

function nodeCalled(name: string, files: CampaignFiles, nodeIds: ReadonlyMap<string, number>): unknown {
  const isSame = (other: unknown): boolean => typeof other === "string" && fold(other) === fold(name);
  const inFiles = files.demographics
    .flatMap((document) => listIn(document, "Nodes"))
    .filter((node) => isSame(within(node, "NodeAttributes/Name").value))
    .map((node) => node.child("NodeID").value);
  return only([...inFiles, ...[...nodeIds].flatMap(([one, id]) => (isSame(one) ? id : []))]);
}

/** The one outbreak in that node alone. It must be at the same place in every campaign that a scenario may run. */
function seedingPath(id: unknown, key: string, { campaign, alternatives = {} }: CampaignFiles): string | undefined {
  const isSeeding = (event: Located): boolean =>
    within(event, "Event_Coordinator_Config/Intervention_Config/class").value === "OutbreakIndividual" &&
    within(event, "Nodeset_Config/class").value === "NodeSetNodeList" &&
    only(within(event, "Nodeset_Config/Node_List").items.map(({ value }) => value)) === id &&
    within(event, key).isGiven;
  const others = Object.values(alternatives).filter((document) => Located.root(document).child("Events").isGiven);
  const index = only(
    (campaign ? [campaign, ...others] : []).map((document) =>
      only(listIn(document, "Events").flatMap((event, at) => (isSeeding(event) ? at : []))),
    ),
  );
  return index === undefined ? undefined : `campaign/Events/${index}/${key}`;
}

/** The node's own value, in the last file that gives the node any. */
function condomPath(id: unknown, type: string, { demographics }: CampaignFiles): string | undefined {
  const path = `Society/${type}/Relationship_Parameters/Condom_Usage_Probability/Max`;
  for (const document of demographics.toReversed()) {
    const index = listIn(document, "Nodes").findIndex(
      (node) => node.child("NodeID").value === id && within(node, path).isGiven,
    );
    if (index >= 0) return `demographics/${document.file}/Nodes/${index}/${path}`;
    if (within(Located.root(document), `Defaults/${path}`).isGiven) return undefined;
  }
  return undefined;
}
