// EMOD's ReportEventRecorder.csv.
import { InputError } from "../../../errors.js";
import { csvLine, type CsvValue } from "../../../input/csv-line.js";
import { hivOf, STAGE_NAMES } from "../diseases/hiv.js";
import type { Plan } from "../plan.js";
import { NEWER_EVENTS } from "../world/event-names.js";
import type { Observer, World } from "../world/world.js";

const MOST_CHARACTERS = 500_000_000;

/** Six significant digits, as C++ streams write them. */
export function sixDigits(value: number): string {
  const rounded = Number(value.toPrecision(6));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e6);
  return isPlain ? String(rounded) : rounded.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
}

type Column = [name: string, value: (world: World, person: number, event: number) => CsvValue];

function columnsOf({ settings, events, personProperties, clock }: Plan): Column[] {
  const { isLegacy, Simulation_Type: type } = settings;
  const property = (name: string): Column => {
    const key = personProperties.keys.find(name);
    return [
      name,
      ({ people }, person) => (key === undefined ? "None" : personProperties.valueName(people.property(person, key))),
    ];
  };
  const yesNo = (value: unknown): string => (value ? "Y" : "N");
  const when = (condition: boolean, ...columns: Column[]): Column[] => (condition ? columns : []);
  return [
    ...when(type === "GENERIC_SIM" || !isLegacy, ["Time", ({ step }) => sixDigits(clock.times[step])]),
    ...when(type !== "GENERIC_SIM", ["Year", ({ year }) => sixDigits(year)]),
    ["Node_ID", ({ nodes, people }, person) => nodes[people.node[person]].setup.id],
    ["Event_Name", (_, __, event) => events.shownName(event)],
    ["Individual_ID", (_, person) => person + 1],
    ["Age", (world, person) => sixDigits(world.age(person))],
    ["Gender", ({ people }, person) => (people.female[person] ? "F" : "M")],
    ["Infected", ({ people }, person) => people.infected[person]],
    ["Infectiousness", ({ disease }, person) => sixDigits(disease.infectiousness(person))],
    ...settings.Report_Event_Recorder_Individual_Properties.map(property),
    ...when(
      type === "HIV_SIM",
      ["HasHIV", ({ people }, person) => yesNo(people.infected[person])],
      ["OnART", (world, person) => yesNo(hivOf(world).isOnArt(person))],
      ["CD4", (world, person) => sixDigits(hivOf(world).cd4(person))],
      ["WHO_Stage", (world, person) => Number(sixDigits(hivOf(world).whoStage(person)))],
      ...when(!isLegacy, ["HIV_Stage", (world, person) => STAGE_NAMES[hivOf(world).stageOf(person)]]),
      property("InterventionStatus"),
    ),
  ];
}

/** The events that the config asks the recorder for. If it is off, those that results count. */
export function recordedEvents({ settings, events, counted }: Plan): number[] {
  if (!settings.Report_Event_Recorder) return counted;
  const listed = new Set(settings.Report_Event_Recorder_Events.map((name) => events.lookUp(name)));
  const isSilent = (event: number): boolean => settings.isLegacy && NEWER_EVENTS.has(event);
  return events.names.flatMap((_, event) =>
    listed.has(event) === settings.Report_Event_Recorder_Ignore_Events_In_List || isSilent(event) ? [] : event,
  );
}

export class EventRecorder implements Observer {
  readonly events: number[];
  text: string;
  private readonly columns: Column[];

  constructor(plan: Plan) {
    this.events = recordedEvents(plan);
    this.columns = columnsOf(plan);
    this.text = csvLine(this.columns.map(([name]) => name));
  }

  onEvent(world: World, event: number, person: number): void {
    this.text += csvLine(this.columns.map(([, value]) => value(world, person, event)));
    if (this.text.length < MOST_CHARACTERS) return;
    throw new InputError({
      at: { option: "--events" },
      problem: `This trial's events come to more than ${MOST_CHARACTERS / 1e6} MB.`,
      remedy: "Name the ones that you need in Report_Event_Recorder_Events, with Report_Event_Recorder 1.",
    });
  }
}
