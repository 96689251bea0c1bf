// The channels of EMOD's InsetChart, which depend on its version and the type of simulation.
import type { Problems } from "../../../input/problems.js";
import { log } from "../../../random/portable-math.js";
import type { PersonTest } from "../compile/define.js";
import { hasProperty } from "../compile/filters.js";
import { STAGE } from "../diseases/hiv.js";
import type { Plan } from "../plan/plan.js";
import { RELATIONSHIP_TYPES } from "../setup/society.js";
import { EVENT, NEWER_EVENTS } from "../basics/event-names.js";
import type { World } from "../world/world.js";
import type { Census } from "./census.js";
import { holding, valuesOf } from "./named.js";

export interface Channel {
  name: string;
  /** In place of its name, what it is known by in the trials of other campaigns too. */
  key?: string;
  units: string;
  /** For a flow, `value` is a running total, and the channel is its growth over the step or the year. */
  isFlow: boolean;
  /** Events whose `unweightedSum` it is, and that the engine may not raise unless they are asked for. */
  hears?: readonly number[];
  /** The census notes in which relationship each infection passed. */
  needsSources?: boolean;
  /** The census counts those who pass it. */
  test?: PersonTest;
  value: (census: Census, world: World) => number;
}

export function ratio(part: number, whole: number): number {
  return whole > 0 ? part / whole : 0;
}

export function unweightedSum(events: readonly number[], tally: Float64Array, weight: number): number {
  return events.reduce((sum, event) => sum + tally[event], 0) / weight;
}

const level = (name: string, units: string, value: Channel["value"]): Channel => ({
  name,
  units,
  isFlow: false,
  value,
});
const people = (name: string, count: (census: Census) => number, units = ""): Channel =>
  level(name, units, (census, world) => count(census) * world.weight);
const fraction = (name: string, units: string, count: (census: Census) => number): Channel =>
  level(name, units, (census) => ratio(count(census), census.population));
const total =
  (event: number): Channel["value"] =>
  (_, world) =>
    world.tally.events[event];
const flow = (name: string, value: Channel["value"]): Channel => ({ name, units: "", isFlow: true, value });

export function channelsOf(plan: Plan): Channel[] {
  const { isLegacy, Simulation_Type: type } = plan.settings;
  const channels = [
    people("Statistical Population", (census) => census.population, "Population"),
    fraction("Infected", isLegacy ? "Infected Fraction" : "Infected", (census) => census.infectedAtStart),
    flow("New Infections", total(EVENT.NewInfectionEvent)),
    level("Births", "Births", (_, world) => world.tally.births),
    level("Disease Deaths", "", total(EVENT.DiseaseDeaths)),
    level("Campaign Cost", "USD", (_, world) => world.tally.cost),
    ...(isLegacy
      ? [level("Cumulative Infections", "", total(EVENT.NewInfectionEvent))]
      : [
          flow("Newly Symptomatic", (census, world) => census.everSymptomatic * world.weight),
          people("Symptomatic Population", (census) => census.symptomaticAtStart),
        ]),
    ...(isLegacy || type !== "HIV_SIM" ? COMPARTMENTS : []),
    ...(type === "GENERIC_SIM" ? genericChannels(plan) : sexualChannels(plan)),
    ...(type === "HIV_SIM" ? hivChannels(plan) : []),
  ];
  return channels.toSorted((a, b) => (a.name < b.name ? -1 : 1));
}

/** The channels that only the chart has, and not summary.csv. Most are added by the Inset_Chart_ keys. */
export function optionalChannelsOf(plan: Plan, problems: Problems): Channel[] {
  const { settings, personProperties } = plan;
  const share = (name: string, test: PersonTest): Channel => ({
    ...fraction(name, "Fraction of Population", (census) => census.passing.get(test)!),
    test,
  });
  const women = (name: string, test: PersonTest): Channel => ({
    ...people(name, (census) => census.passing.get(test)!, "NumWomen"),
    test,
  });
  return [
    ...settings.Inset_Chart_Has_Interventions.map((one) => share(`Has_${one.name}`, holding(one, plan, problems))),
    ...settings.Inset_Chart_Has_IP.flatMap((one) =>
      valuesOf(one, plan, problems).map((value) =>
        share(`HasIP_${personProperties.values.names[value.value]}`, hasProperty(value)),
      ),
    ),
    ...(settings.Inset_Chart_Include_Pregnancies
      ? [
          women("Possible Mothers", ({ births }, person) => births.isPossibleMother(person)),
          women("Currently Pregnant", ({ births }, person) => births.isPregnant(person)),
          { ...flow("New Pregnancies", total(EVENT.Pregnant)), units: "NumWomen" },
        ]
      : []),
    ...(settings.isLegacy || settings.Simulation_Type === "GENERIC_SIM" ? [] : OUTSIDE_QUEUES),
  ];
}

const OUTSIDE_QUEUES: Channel[] = [
  level("Num Rels Outside PFA", "Relationships", (census) => census.outside),
  {
    ...level("Fraction of New Infections From Rels Outside PFA", "Fraction", (census, { weight, tally }) =>
      // The tally is a long sum of weights, so it is rounded back to whole people.
      ratio(
        census.infectedOutside,
        Math.round((tally.events[EVENT.NewInfectionEvent] - census.earlierInfections) / weight),
      ),
    ),
    needsSources: true,
  },
];

const COMPARTMENTS = [
  fraction("Susceptible Population", "Susceptible Fraction", (census) => census.susceptible),
  fraction("Exposed Population", "Exposed Fraction", (census) => census.exposed),
  fraction("Infectious Population", "Infectious Fraction", (census) => census.infectious),
  fraction("Recovered Population", "Recovered (Immune) Fraction", (census) => census.immune),
  fraction("Waning Population", "Waning Immunity Fraction", (census) => census.waning),
];

function genericChannels({ settings: { isLegacy }, nodes }: Plan): Channel[] {
  // EMOD writes a very negative number where nobody is infected.
  const logPrevalence = (census: Census): number =>
    Math.max(-10, log(ratio(census.infectedAtStart, census.population)) / Math.LN10);
  return [
    level("Log Prevalence", "Log Prevalence", logPrevalence),
    level("Human Infectious Reservoir", "Total Infectivity", (census, world) =>
      isLegacy ? (census.shed * world.weight) / nodes.length : ratio(census.shed, census.population),
    ),
  ];
}

function sexualChannels({ settings }: Plan): Channel[] {
  const { isLegacy } = settings;
  const byType = RELATIONSHIP_TYPES.flatMap((name, type) => [
    // EMOD 2.13 counts a relationship once for each partner.
    level(`Active ${name} Relationships`, "Relationships", (census) => census.relationships[type] * (isLegacy ? 2 : 1)),
    ...(!isLegacy && settings.Inset_Chart_Include_Coital_Acts
      ? [
          level(`Coital Acts-${name}`, "Avg # Acts Per Relationship", (census) =>
            ratio(census.acts[type], census.relationshipsAtStart[type]),
          ),
          level(`Coital Acts Using Condoms-${name}`, "Avg # Acts Per Relationship Using Condoms", (census) =>
            ratio(census.actsWithCondoms[type], census.relationshipsAtStart[type]),
          ),
        ]
      : []),
  ]);
  return [
    ...byType,
    level("Prevalence (Males, 15-49)", "", (census) => ratio(census.infectedAdults[0], census.adults[0])),
    level("Prevalence (Females, 15-49)", "", (census) => ratio(census.infectedAdults[1], census.adults[1])),
    level(`Prevalence among Sexually Active${isLegacy ? " (Adults)" : ""}`, "", (census) =>
      ratio(census.infectedEverPaired, census.everPaired),
    ),
    people("Post-Debut Population", (census) => census.postDebut),
    people("Number of Circumcised Males", (census) => census.circumcised),
    people("Number of Individuals Ever in a Relationship", (census) => census.everPaired),
    level("Paired People", "People", (census) => census.paired),
    level("Single Post-Debut Men", "People", (census) => census.single[0]),
    level("Single Post-Debut Women", "People", (census) => census.single[1]),
  ];
}

function hivChannels({ settings, events }: Plan): Channel[] {
  const { isLegacy, Report_HIV_Event_Channels_List: listed } = settings;
  const unweighted =
    (ids: readonly number[]): Channel["value"] =>
    (_, world) =>
      unweightedSum(ids, world.tally.events, world.weight);
  const unlisted = [EVENT.EveryUpdate, ...(isLegacy ? NEWER_EVENTS : [EVENT.ExposureComplete])];
  const hears = events.names.flatMap((_, event) => (unlisted.includes(event) ? [] : event));
  return [
    people("Number of (untreated) Individuals with Acute HIV", (census) => census.byStage[STAGE.acute]),
    people("Number of (untreated) Individuals with Latent HIV", (census) => census.byStage[STAGE.latent]),
    people(
      "Number of (untreated) Individuals with AIDS",
      (census) => census.byStage[STAGE.aids] - (isLegacy ? 0 : census.failingArt),
    ),
    ...(isLegacy ? [] : [people("Number of (treated) Individuals with AIDS", (census) => census.failingArt)]),
    people("Number of Individuals on ART", (census) => census.byStage[STAGE.onArt]),
    people("Number of ART dropouts (cumulative)", (census) => census.dropouts),
    ...["non-ART", "on-ART"].flatMap((art, isOnArt) =>
      ["< 200", ">= 200"].map((cd4, isHigh) =>
        people(`Number of Individuals HIV+ w/ CD4 ${cd4} (${art})`, (census) => census.byCd4[isOnArt][isHigh]),
      ),
    ),
    ...(listed.length === 0
      ? [{ ...flow("Number of Events", unweighted(hears)), hears }]
      : [...new Set(listed.map(({ name }) => name))].map((name) =>
          flow(`Number of Events - ${name}`, unweighted([events.lookUp(name) ?? []].flat())),
        )),
  ];
}
