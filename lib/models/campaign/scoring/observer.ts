// Counts what a form asks for as a trial runs, just as a half-yearly by-age report would.
import { EVENT } from "../basics/event-names.js";
import { hivOf } from "../diseases/hiv.js";
import type { CampaignFiles } from "../files/prepared.js";
import { byAge, type Stratum } from "../output/age-strata.js";
import { reportStepOf } from "../output/by-age.js";
import type { Plan } from "../plan/plan.js";
import { CampaignCourse } from "../trial/course.js";
import { type Observer, World } from "../world/world.js";
import { COLUMN, Counts } from "./counts.js";
import { HALF_YEAR, momentsOf, type Rules } from "./rules.js";

/** Gives what runs a trial as far as the rules' last moment, and returns its value for each quantity. */
export function observerOf(files: CampaignFiles, rules: Rules, seed: number): (trial: number) => number[] {
  const course = new CampaignCourse(files, seed);
  const { plan, streams } = course;
  const { moments, edges } = new Counts(rules);
  const schedule = scheduleOf(plan, rules, moments);
  const bands = byAge(edges, plan.clock);
  return (trial) => {
    const counts = new Counts(rules);
    const world = new World(plan, streams, trial, [new Counter(plan, counts, bands, schedule)]);
    while (world.step < schedule.length) world.advance();
    return counts.values();
  };
}

/** By step, up to the last that is needed: the moments for which it counts people, and new infections. */
type Schedule = { people: number[]; infections: number[] }[];

function scheduleOf(plan: Plan, { quantities }: Rules, moments: readonly number[]): Schedule {
  const steps = moments.map((moment) => reportStepOf(plan, moment));
  if (steps.at(-1)! >= plan.clock.steps)
    throw new RangeError(`The simulation ends before ${moments.at(-1)}, which the form needs.`);
  const schedule: Schedule = Array.from({ length: steps.at(-1)! + 1 }, () => ({ people: [], infections: [] }));
  const ofIncidence = new Set(quantities.filter(({ channel }) => channel === "Incidence").flatMap(momentsOf));
  moments.forEach((moment, index) => {
    schedule[steps[index]].people.push(index);
    if (!ofIncidence.has(moment)) return;
    for (let step = reportStepOf(plan, moment - HALF_YEAR) + 1; step <= steps[index]; step++)
      schedule[step].infections.push(index);
  });
  return schedule;
}

class Counter implements Observer {
  readonly events: number[];
  /** By the node's index. */
  private readonly places: number[];

  constructor(
    plan: Plan,
    private readonly counts: Counts,
    private readonly bands: Stratum,
    private readonly schedule: Schedule,
  ) {
    this.events = schedule.some(({ infections }) => infections.length > 0) ? [EVENT.STINewInfection] : [];
    this.places = plan.nodes.map(({ id }) => counts.placeOf(id));
  }

  onEvent(world: World, _: number, person: number): void {
    for (const moment of this.schedule[world.step].infections) {
      const start = this.startOf(world, moment, person);
      if (start < 0) return;
      this.counts.cells[start + COLUMN.newlyInfected] += world.weight;
      this.counts.cells[start + COLUMN.infectedInHalfYear] += world.weight;
    }
  }

  onSample(world: World): void {
    const { cells } = this.counts;
    for (const moment of this.schedule[world.step].people) {
      const hiv = hivOf(world);
      for (const node of world.nodes) {
        for (const person of world.occupants(node)) {
          const start = this.startOf(world, moment, person);
          if (start < 0) continue;
          cells[start + COLUMN.people] += world.weight;
          cells[start + COLUMN.infected] += world.people.infected[person] * world.weight;
          if (hiv.isOnArt(person)) cells[start + COLUMN.onArt] += world.weight;
        }
      }
    }
  }

  /** −1 for someone who is younger than every bin. */
  private startOf(world: World, moment: number, person: number): number {
    const band = this.bands.indexOf(world, person);
    const { node, female } = world.people;
    return band < 0 ? -1 : this.counts.startOf(moment, this.places[node[person]], female[person], band);
  }
}
