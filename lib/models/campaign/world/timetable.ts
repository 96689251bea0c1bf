import type { Host, NodeIn } from "./nodes.js";

/** Hands out on a timetable. It works out what is due from the step alone, so a trial keeps no record of it. */
export interface CoordinatorIn<W extends Host<W>> {
  /** In its first step, before any coordinator hands out. */
  begin?(world: W, nodes: readonly NodeIn<W>[]): void;
  /** From its first step on. False once nothing more can be due, though a restored trial asks once again. */
  update(world: W, nodes: readonly NodeIn<W>[]): boolean;
}

export interface ScheduledEventIn<W extends Host<W>> {
  part: number;
  startDay: number;
  /** Undefined for all nodes. */
  nodeIds: readonly number[] | undefined;
  coordinator: CoordinatorIn<W>;
}

interface Scheduled<W extends Host<W>> {
  readonly plan: { readonly schedule: readonly ScheduledEventIn<W>[] };
  readonly nodes: readonly NodeIn<W>[];
}

/** Starts a campaign's events as they fall due, and runs their coordinators. All of it follows from the step. */
export class Timetable<W extends Scheduled<W> & Host<W>> {
  private started = 0;
  private running: { coordinator: CoordinatorIn<W>; nodes: readonly NodeIn<W>[] }[] = [];

  constructor(private readonly world: W) {
    if (world.step > 0) this.startDue(world.step - 1);
  }

  update(): void {
    const { world } = this;
    const earlier = this.running.length;
    this.startDue(world.step);
    for (const { coordinator, nodes } of this.running.slice(earlier)) coordinator.begin?.(world, nodes);
    this.running = this.running.filter(({ coordinator, nodes }) => coordinator.update(world, nodes));
  }

  private startDue(step: number): void {
    const { schedule, clock } = this.world.plan;
    for (; this.started < schedule.length && schedule[this.started].startDay <= clock.times[step]; this.started++) {
      const { coordinator, nodeIds } = schedule[this.started];
      const nodes = this.world.nodes.filter(({ setup }) => nodeIds?.includes(setup.id) ?? true);
      this.running.push({ coordinator, nodes });
    }
  }
}
