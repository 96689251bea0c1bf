import { define } from "../../compile/define.js";
import { duration } from "../../parameters/durations.js";
import { criteriaOf, nodeFilter, testOf } from "../../compile/filters.js";
import { FOREVER, list, MOST_WHOLE, number, share, whole } from "../../parameters/parameters.js";
import { trigger } from "../../compile/references.js";
import { LIFE } from "../../state/people.js";
import { RECIPIENTS } from "./rounds.js";
import type { Listener } from "../../world/hooks.js";
import type { World } from "../../world/world.js";

interface Visit {
  who: number;
  node: number;
  step: number;
}

interface Worker {
  queue: Visit[];
  lastQueued: Map<number, number>;
  stock: number;
  untilShipment: number;
}

const newWorker = (): Worker => ({ queue: [], lastQueued: new Map(), stock: 0, untilShipment: 0 });

export const CommunityHealthWorker = define("coordinator", {
  names: ["CommunityHealthWorkerEventCoordinator"],
  summary:
    "Queues the people, or nodes, that raise a trigger, and serves them in order from a limited stock at a limited pace.",
  parameters: {
    Trigger_Condition_List: list(trigger, { atLeastOne: true }),
    Duration: number(FOREVER),
    Waiting_Period: number(FOREVER),
    Max_Distributed_Per_Day: whole(MOST_WHOLE, 1, MOST_WHOLE),
    Initial_Amount_Distribution: duration({
      selector: "Initial_Amount_Distribution_Type",
    }),
    Amount_In_Shipment: whole(MOST_WHOLE, 0, MOST_WHOLE),
    Days_Between_Shipments: number(FOREVER, 1),
    Max_Stock: whole(MOST_WHOLE, 0, MOST_WHOLE),
    Demographic_Coverage: share(1),
    ...RECIPIENTS,
  },
  create(values, scope, source) {
    const qualifies = testOf(criteriaOf(values, scope, source));
    const admits = nodeFilter(values);
    const given = values.Intervention_Config;
    const [stockDecision, coverageDecision] = [scope.decision("stock"), scope.decision("coverage")];
    const { dt, times } = scope.clock;
    const { part } = scope;
    const lastStep = scope.startStep + Math.max(1, scope.clock.stepsToZero(values.Duration)) - 1;

    const listener: Listener<Worker> = {
      triggers: values.Trigger_Condition_List,
      hear({ step }, node, { queue, lastQueued }, person) {
        const who = given!.kind === "node intervention" ? node.index : person;
        if (lastQueued.get(who) !== step) queue.push({ who, node: node.index, step });
        lastQueued.set(who, step);
      },
    };
    scope.listeners[part] = listener;
    const serve = (world: World, { who, node }: Visit): boolean => {
      if (!admits(world.nodes[node])) return false;
      if (given!.kind === "node intervention") return world.nodes[node].give(given!.product);
      const isHere = world.people.life[who] === LIFE.alive && world.people.node[who] === node;
      return (
        isHere &&
        qualifies(world, who) &&
        world.happens(values.Demographic_Coverage, coverageDecision, who) &&
        world.held.give(given!.product, who)
      );
    };

    return {
      begin(world, nodes) {
        const worker = world.memoryOf(part, newWorker);
        for (const node of nodes) node.listen(part, worker);
        const initial = values.Initial_Amount_Distribution.sample(
          () => world.drawForNode(stockDecision, nodes[0] ?? world.nodes[0]),
          world.year,
        );
        worker.stock = Math.min(Math.round(initial), values.Max_Stock);
        worker.untilShipment = Math.min(
          Math.trunc(worker.stock / values.Max_Distributed_Per_Day),
          values.Days_Between_Shipments,
        );
      },
      update(world, nodes) {
        if (world.step > lastStep) return false;
        const worker = world.memoryOf(part, newWorker);
        if (worker.untilShipment > 0) worker.untilShipment -= dt;
        else {
          worker.stock = Math.min(values.Max_Stock, worker.stock + values.Amount_In_Shipment);
          worker.untilShipment = values.Days_Between_Shipments;
        }
        worker.queue = worker.queue.filter(({ step }) => times[world.step] - times[step] <= values.Waiting_Period + dt);

        let next = 0;
        for (
          let turns = Math.trunc(values.Max_Distributed_Per_Day * dt);
          turns > 0 && worker.stock > 0 && worker.queue[next]?.step < world.step;
          next++
        ) {
          if (serve(world, worker.queue[next])) [worker.stock, turns] = [worker.stock - 1, turns - 1];
        }
        worker.queue = worker.queue.slice(next);
        if (world.step === lastStep) for (const node of nodes) node.stopListening(part, worker);
        return world.step < lastStep;
      },
    };
  },
});
