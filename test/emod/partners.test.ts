import { it } from "vitest";
import { every, onDay, trip } from "./campaign.js";
import { expectSimilarMeans } from "./compare.js";
import { ensemblesOf } from "./engines.js";
import { aWorld, TRAVEL } from "./world.js";

it.each(["TERMINATE", "PAUSE"] as const)("as many are paired in each step when trips %s them", async (onTravel) => {
  const trips = onDay(300, trip(2, 0, 90), { Demographic_Coverage: 0.3, ...every(6) }, [1]);
  const world = aWorld({ people: [1500, 1000], steps: 24, dt: 30, isPairing: true, onTravel, config: TRAVEL }, [trips]);
  const charts = await ensemblesOf(world, { emod: 6, ours: 48 });
  for (const channel of ["Paired People", "Single Post-Debut Men", "Active INFORMAL Relationships"])
    expectSimilarMeans(charts, channel, 1);
});
