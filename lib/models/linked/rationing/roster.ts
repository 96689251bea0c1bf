// The time that the staff have in one trial, and the time that a linked contact takes of it.
import { withColumns } from "../../../kernels/columns.js";
import { DAYS_IN_YEAR } from "../../campaign/basics/clock.js";
import { ALL, range, widthOf } from "../../layout.js";
import type { WorkforceSimulation } from "../../workforce/engine/simulation.js";
import { drawMinutes } from "../../workforce/engine/task.js";
import type { Posts } from "../../workforce/staff/posts.js";
import { Supply } from "../../workforce/staff/supply.js";
import type { Calendar } from "../basics/calendar.js";
import type { Link } from "../basics/link.js";
import type { Shift } from "./account.js";

/** A role whose staff are known, or `all`, which pools every role's time. */
export interface Pool {
  name: string;
  /** The first year, from 0, for which its staff are known. Before it they are no limit. */
  since: number;
}

export function poolsOf(roles: readonly string[], posts: readonly Posts[], years: readonly number[]): Pool[] {
  return [...roles, ALL]
    .map((name) => ({ name, since: new Supply(posts, name, { seed: 0, trials: 1 }).byYear(years).findIndex(Boolean) }))
    .filter(({ since }) => since >= 0);
}

/** Pools go by their place in the list, and years count from 0. Times are in years of one worker's care. */
export interface Roster {
  populationIn(year: number): number;
  shiftOf(pool: number, year: number, step: number): Shift;
  /** For one event, hand-out or visit of one real person. */
  timeOf(link: number, pool: number, year: number): number;
}

export interface Staffed {
  workforce: WorkforceSimulation;
  posts: readonly Posts[];
  pools: readonly Pool[];
  /** With `contacts` as those of one event, hand-out or visit. */
  links: readonly Pick<Link, "task" | "contacts">[];
  calendar: Calendar;
}

export function rosterOf({ workforce, posts, pools, links, calendar }: Staffed, trial: number): Roster {
  const { staffing, measures, workloads, seed } = workforce;
  const { roles, hoursPerWorker, overheadHours } = staffing;
  // With no linked contacts, the staff that each month needs are those of overhead and other work.
  const values = new Float64Array(widthOf(workforce.stored));
  workforce.runTrial(trial, values);
  const years = range(calendar.years, calendar.firstYear);
  const covers = (pool: Pool, role: number): boolean => pool.name === ALL || pool.name === roles[role];

  const staff = pools.map(({ name }) =>
    new Supply(posts, name, { seed, trials: 1, numberOf: () => trial }).byYear(years),
  );
  const monthly = pools.map(({ name }) => measures.monthlyStaff.at(name === ALL ? -1 : roles.indexOf(name))!.offset);
  const overhead = pools.map((pool) =>
    years.map((_, year) =>
      overheadHours.reduce(
        (sum, hours, role) => sum + (covers(pool, role) ? hours[year] / hoursPerWorker[role] : 0),
        0,
      ),
    ),
  );
  const times = links.map(({ task, contacts }) => {
    const index = workloads.findIndex((workload) => workload.task.Indicator === task);
    const minutes = withColumns(() => drawMinutes(workloads[index], { firstTrial: trial, count: 1 }).view(0)[0]);
    return pools.map((pool) => {
      const shares = staffing.shares[index].filter(({ role }) => covers(pool, role));
      return years.map((_, year) =>
        shares.reduce(
          (sum, { role, byYear }) => sum + (contacts * minutes * byYear[year]) / 60 / hoursPerWorker[role],
          0,
        ),
      );
    });
  });

  return {
    populationIn: (year) => values[measures.population.offset + year],
    timeOf: (link, pool, year) => times[link][pool][year],
    shiftOf(pool, year, step) {
      let needed = 0;
      // Past the last year, which only EMOD's reports show, its months come round again.
      calendar.spread(step, (month, share) => {
        const within = month < calendar.months ? Math.max(0, month) : calendar.months - 12 + (month % 12);
        needed += share * values[monthly[pool] + within];
      });
      const length = calendar.clock.dt / DAYS_IN_YEAR;
      return {
        staff: staff[pool][year]![0] * length,
        overhead: overhead[pool][year] * length,
        other: Math.max(0, needed - overhead[pool][year]) * length,
      };
    },
  };
}
