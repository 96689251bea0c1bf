import { Problems } from "../../../input/problems.js";
import { VERSION } from "../../../base/version.js";
import type { Plan } from "../plan/plan.js";
import { EVENT } from "../basics/event-names.js";
import { LIFE } from "../state/people.js";
import type { Observer, World } from "../world/world.js";
import { Census } from "./census.js";
import { type Channel, channelsOf, optionalChannelsOf, unweightedSum } from "./channels.js";
import type { State } from "../state/state.js";

/** EMOD's InsetChart.json. Entry k of a channel belongs to step k. */
export interface InsetChart {
  Header: Record<string, string | number>;
  Channels: Record<string, { Units: string; Data: number[] }>;
}

/** Takes a census in chosen steps, and hands on each channel's value for the time since the last one. */
export class ChannelSampler implements Observer {
  readonly events: number[];
  private census: Census | undefined = undefined;
  /** By channel, as they stood at the last census. */
  private readonly totals = new Map<string, number>();
  /** Those whose symptoms have begun since the step did. EMOD counts them as the next begins, if they are alive. */
  private readonly onsets: number[] = [];
  private everSymptomatic = 0;

  constructor(
    private readonly channels: readonly Channel[],
    private readonly isSampled: (step: number) => boolean,
    private readonly use: (values: number[], census: Census, world: World) => void,
  ) {
    this.events = [EVENT.NewlySymptomatic, ...channels.flatMap(({ hears = [] }) => hears)];
    if (channels.some(({ needsSources }) => needsSources)) this.events.push(EVENT.STINewInfection);
  }

  keepIn(state: State, name: string): void {
    state.keepFields(name, this, ["totals", "onsets", "everSymptomatic"]);
  }

  /** For the other events asking is enough, since the world tallies them. */
  onEvent(_world: World, event: number, person: number): void {
    if (event === EVENT.NewlySymptomatic) this.onsets.push(person);
    else if (event === EVENT.STINewInfection) this.census?.noteInfection();
  }

  onStart(world: World): void {
    this.everSymptomatic += this.onsets.splice(0).filter((person) => world.people.life[person] !== LIFE.gone).length;
    this.census = this.isSampled(world.step) ? new Census(world, this.everSymptomatic) : undefined;
  }

  onSample(): void {
    this.census?.finish(this.channels.flatMap(({ test }) => test ?? []));
  }

  onStepEnd(world: World): void {
    const { census, totals } = this;
    if (!census) return;
    const values = this.channels.map((channel) => {
      const value = channel.value(census, world);
      if (!channel.isFlow) return value;
      const key = channel.key ?? channel.name;
      const before = totals.get(key) ?? 0;
      totals.set(key, value);
      return value - before;
    });
    this.use(values, census, world);
  }
}

/** Watches every step of a trial. */
export class ChartKeeper extends ChannelSampler {
  /** `tallies` has each step's running totals of events. */
  private readonly kept: { data: number[][]; tallies: Float64Array[] };
  private readonly charted: readonly Channel[];

  constructor(private readonly plan: Plan) {
    const all = [...channelsOf(plan), ...optionalChannelsOf(plan, new Problems())];
    const channels = [...new Map(all.map((one) => [one.name, one])).values()].toSorted((a, b) =>
      a.name < b.name ? -1 : 1,
    );
    const kept = { data: channels.map((): number[] => []), tallies: [] as Float64Array[] };
    const sumsEvents = channels.some(({ hears }) => hears);
    super(
      channels,
      () => true,
      (values, _, world) => {
        values.forEach((value, index) => kept.data[index].push(value));
        if (sumsEvents) kept.tallies.push(world.tally.events.slice());
      },
    );
    this.kept = kept;
    this.charted = channels;
  }

  override keepIn(state: State, name: string): void {
    super.keepIn(state, name);
    state.keep(`${name}/chart`, this.kept, (kept, to) => {
      kept.tallies = kept.tallies.map((old) => {
        const tally = new Float64Array(this.plan.events.names.length);
        old.forEach((count, event) => count !== 0 && (tally[to.event(event)] = count));
        return tally;
      });
    });
  }

  chart(): InsetChart {
    const { settings, clock } = this.plan;
    const hasYears = settings.isLegacy
      ? settings.Simulation_Type === "HIV_SIM"
      : settings.Simulation_Type !== "GENERIC_SIM";
    return {
      Header: {
        DTK_Version: `Carecast ${VERSION}`,
        Report_Type: "InsetChart",
        Report_Version: "3.2",
        Start_Time: settings.Start_Time,
        Simulation_Timestep: settings.Simulation_Timestep,
        Timesteps: clock.steps,
        Channels: this.charted.length,
        ...(hasYears && { Base_Year: settings.Base_Year }),
      },
      Channels: Object.fromEntries(
        this.charted.map(({ name, units, hears }, index) => [
          name,
          { Units: units, Data: hears ? this.eventsByStep(hears) : this.kept.data[index] },
        ]),
      ),
    };
  }

  /** Summed last, since a sum's last bit depends on the events' order, which a fork may change. */
  private eventsByStep(events: readonly number[]): number[] {
    const totals = this.kept.tallies.map((tally) => unweightedSum(events, tally, this.plan.settings.weight));
    return totals.map((total, step) => total - (step === 0 ? 0 : totals[step - 1]));
  }
}
