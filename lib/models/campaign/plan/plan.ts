import { InputError, type Place } from "../../../base/errors.js";
import { Problems } from "../../../input/problems.js";
import * as registry from "../classes/registry.js";
import { compileCampaign } from "../compile/campaign.js";
import type { Definition } from "../compile/define.js";
import { EventNames, PropertyNames } from "../basics/names.js";
import { Scope } from "../compile/scope.js";
import { GenericInfection } from "../diseases/generic.js";
import { HivInfection } from "../diseases/hiv.js";
import { MixedByProperty } from "../diseases/mixed-by-property.js";
import { WellMixed } from "../diseases/well-mixed.js";
import { Network } from "../network/network.js";
import { type CampaignFiles, isWrapped } from "../files/prepared.js";
import { type NodeSetup, readDemographics } from "../setup/demographics.js";
import { readSettings, type Settings } from "../setup/settings.js";
import { checkSupported } from "../setup/unsupported-settings.js";
import { EVENT } from "../basics/event-names.js";
import { MOST_PEOPLE } from "../state/people.js";
import type { Script } from "../world/hooks.js";

export const DEFINITIONS: readonly Definition[] = Object.values(registry);
export const CLASSES: ReadonlyMap<string, Definition> = new Map(
  DEFINITIONS.flatMap((definition) => definition.names.map((name) => [name, definition])),
);

/** A campaign and its world, compiled. Trials share it, and never change it. */
export interface Plan extends Script, Pick<Scope, "parts" | "trackers" | "given" | "decisions" | "flows"> {
  /** Whether anyone can ever be infected. */
  canInfect: boolean;
}

const plans = new WeakMap<CampaignFiles, Plan>();

/** For files that have passed their checks. They are compiled only once. */
export function soundPlanOf(files: CampaignFiles): Plan {
  return plans.get(files) ?? planOf(files, new Problems());
}

/** Reports every error; some warnings need `askForAdvice`. The plan may be used only if there is no error. */
export function planOf(files: CampaignFiles, problems: Problems): Plan {
  const plan = compile(files, problems);
  plans.set(files, plan);
  return plan;
}

function compile(files: CampaignFiles, problems: Problems): Plan {
  const { settings, clock, dialect } = readSettings(files.config, problems);
  const { config } = dialect;
  checkSupported(config, settings, files.allowUnsupported, problems);
  const personProperties = new PropertyNames("IndividualProperties", false);
  const nodeProperties = new PropertyNames("NodeProperties", false);
  const nodes = readDemographics(files.demographics, {
    problems,
    settings,
    clock,
    personProperties,
    nodeProperties,
    allowUnsupported: files.allowUnsupported,
  });
  if (nodes.length === 0) throw new InputError(problems.all);
  const initialPeople = checkPopulation(nodes, settings, dialect.sourceOf("x_Base_Population").at, problems);
  if (!files.isBare && settings.Simulation_Type !== "GENERIC_SIM" && nodes.some(({ society }) => !society)) {
    problems.warning(
      { file: files.demographics[0].file },
      "A node has no Society, so no partnerships form there.",
      "Add one if infection should spread.",
    );
  }

  // emodpy fills in the events only when it writes its settings out.
  const declaresEvents = !files.isBare && (isWrapped(files.config) || settings.Custom_Individual_Events.length > 0);
  const events = new EventNames(
    declaresEvents ? settings.Custom_Individual_Events : undefined,
    dialect.spellingOf("Custom_Individual_Events")!,
    settings.isLegacy,
  );
  for (const name of files.outsideEvents ?? []) events.raised.add(events.idOf(name));
  const scope = new Scope(
    problems,
    settings,
    clock,
    events,
    personProperties,
    nodeProperties,
    nodes.map(({ id }) => id),
    CLASSES,
  );
  scope.nodes = nodes;
  scope.isForTodaysEmod = !settings.isLegacy && !files.isBare;
  const schedule = files.campaign && settings.Enable_Interventions ? compileCampaign(files.campaign, scope) : [];
  if (files.campaign && !settings.Enable_Interventions) {
    problems.warning(
      config.child("Enable_Interventions").at,
      `Enable_Interventions is 0, so ${files.campaign.file} is not run.`,
      "Set it to 1 to run the campaign.",
    );
  }
  const named = (key: string): number[] =>
    config.child(key).items.flatMap(({ value }) => (typeof value === "string" ? (events.lookUp(value) ?? []) : []));
  const recorded =
    settings.Report_Event_Recorder && !settings.Report_Event_Recorder_Ignore_Events_In_List
      ? named("Report_Event_Recorder_Events")
      : [];
  const Mixed = nodes.some(({ mixing }) => mixing.length > 0) ? MixedByProperty : WellMixed;
  const counted = [
    ...mainEvents(settings),
    ...events.raised,
    ...events.heard.keys(),
    ...recorded,
    ...named("Report_HIV_Event_Channels_List"),
  ];

  const { interventions, interventionNames, given, trackers, decisions, needsPastPartners, flows } = scope;
  const { parts, nodeInterventions, listeners, errands } = scope;
  return {
    settings,
    clock,
    events,
    personProperties,
    nodeProperties,
    parts,
    interventions,
    nodeInterventions,
    listeners,
    errands,
    interventionNames,
    given,
    trackers,
    decisions,
    needsPastPartners,
    altersDeaths: scope.altersDeaths,
    flows,
    nodes,
    schedule,
    initialPeople,
    canInfect: scope.canInfect || nodes.some(({ prevalenceOf }) => (prevalenceOf?.(0.99) ?? 0) > 0),
    counted: [...new Set(counted)]
      .filter((event) => event >= 0)
      .toSorted((a, b) => (events.names[a] < events.names[b] ? -1 : 1)),
    diseaseIn: (world) =>
      settings.Simulation_Type === "HIV_SIM" ? new HivInfection(world) : new GenericInfection(world),
    spreadIn: (world) => (settings.Simulation_Type === "GENERIC_SIM" ? new Mixed(world) : new Network(world)),
  };
}

function mainEvents({ Simulation_Type }: Settings): number[] {
  const always = [EVENT.Births, EVENT.NonDiseaseDeaths, EVENT.DiseaseDeaths, EVENT.NewInfectionEvent];
  return Simulation_Type === "HIV_SIM"
    ? [
        ...always,
        EVENT.HIVTestedPositive,
        EVENT.HIVTestedNegative,
        EVENT.HIVNewlyDiagnosed,
        EVENT.StartedART,
        EVENT.StoppedART,
      ]
    : always;
}

function checkPopulation(nodes: readonly NodeSetup[], settings: Settings, at: Place, problems: Problems): number {
  const total = nodes.reduce((sum, { population }) => sum + population, 0);
  const simulated = Math.ceil(total / settings.weight);
  if (simulated > MOST_PEOPLE || total > 100 * MOST_PEOPLE) {
    problems.error(
      at,
      `The simulation would start with ${simulated} people, and the limit is ${MOST_PEOPLE}.`,
      "Lower x_Base_Population, with Population_Scale_Type FIXED_SCALING.",
    );
  } else if (total === 0)
    problems.warning(at, "The simulation starts with nobody.", "Check InitialPopulation and x_Base_Population.");
  return simulated;
}
