import { InputError } from "../../../base/errors.js";
import type { Core } from "./core.js";

const DEEPEST_CHAIN = 300;
const LONGEST_LIST = 3000;
const MOST_NODE_INTERVENTIONS = 100_000;
const REMEMBERED = 256;

/** Turns a campaign that would never finish a step, or would fill the memory, into an error that names the cause. */
export class Guard {
  private readonly recent = new Int32Array(REMEMBERED).fill(-1);
  private heard = 0;
  private depth = 0;

  constructor(private readonly world: Pick<Core, "plan" | "step">) {}

  enter(event: number): void {
    this.recent[this.heard++ % REMEMBERED] = event;
    if (++this.depth > DEEPEST_CHAIN) throw this.runaway();
  }

  leave(): void {
    this.depth--;
  }

  checkList(length: number): void {
    if (length > LONGEST_LIST) throw this.runaway();
  }

  checkNode(interventions: number): void {
    if (interventions > MOST_NODE_INTERVENTIONS) throw this.runaway();
  }

  runaway(): InputError {
    const { plan, step } = this.world;
    const latest = Array.from(
      { length: REMEMBERED },
      (_, back) => this.recent[(this.heard + REMEMBERED - 1 - back) % REMEMBERED],
    );
    const cycle = latest
      .slice(0, latest.indexOf(latest[0], 1) + 1)
      .toReversed()
      .filter((event) => event >= 0);
    const names = cycle.map((event) => plan.events.names[event]).join(" → ");
    const day = Number(plan.clock.times[step].toFixed(2));
    return new InputError({
      at: plan.events.heard.get(cycle[0])?.at ?? {},
      problem: names
        ? `On day ${day}, events go round without end, or multiply: ${names}.`
        : `By day ${day}, interventions have piled up in their thousands.`,
      remedy:
        "Put a delay of at least one step into the loop, and use HIVMuxer or Dont_Allow_Duplicates to keep it to one copy.",
    });
  }
}
