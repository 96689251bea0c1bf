import type { Located } from "../../../../input/located.js";
import { type Coordinator, define, type PersonTest } from "../../compile/define.js";
import { allOf, anyOf, type Criteria, EVERYONE, hasAlternative, narrowed } from "../../compile/filters.js";
import { nested } from "../../compile/nested.js";
import {
  calendarYear,
  choice,
  FOREVER,
  list,
  MOST_WHOLE,
  number,
  record,
  type Values,
  whole,
} from "../../parameters/parameters.js";
import { propertyAlternatives, soughtIntervention } from "../../compile/references.js";
import type { Scope } from "../../compile/scope.js";
import { DAYS_IN_YEAR } from "../../basics/clock.js";
import type { Intervention } from "../../world/hooks.js";
import { DISEASE_STATES } from "../targeting/disease-states.js";
import { chooseAtRandom, notWaiting } from "./search.js";

const counts = list(whole(undefined, 0, MOST_WHOLE));
const NUMBERS = {
  Age_Ranges_Years: list(record({ Min: number(0, 0, 125), Max: number(125, 0, 125) }), { atLeastOne: true }),
  Num_Targeted: counts,
  Num_Targeted_Males: counts,
  Num_Targeted_Females: counts,
  Property_Restrictions_Within_Node: propertyAlternatives("person"),
  Targeting_Config: nested("targeting", { optional: true }),
};
const YEARS = { Start_Year: calendarYear(1900), End_Year: calendarYear(2200) };

/** The keys of a period that only say how many are chosen in each step. */
const AMOUNTS = /^(Num_Targeted|(Start|End)_(Day|Year))/;

interface Period extends Values<typeof NUMBERS> {
  source: Located;
  /** In days of the simulation, or else in years. */
  start: number;
  end: number;
  state?: PersonTest;
}

function groupsOf(period: Period, scope: Scope): { total: number; criteria: Criteria }[] {
  const ranges = period.Age_Ranges_Years.toSorted((a, b) => a.Min - b.Min);
  const bySex = period.Num_Targeted.length === 0;
  const lists = bySex ? [period.Num_Targeted_Males, period.Num_Targeted_Females] : [period.Num_Targeted];
  const error = (problem: string, remedy: string): void => scope.problems.error(period.source.at, problem, remedy);
  if (
    lists.some(({ length }) => length !== ranges.length) ||
    (!bySex && period.Num_Targeted_Males.length + period.Num_Targeted_Females.length > 0)
  ) {
    error(
      "The numbers do not pair with the age ranges.",
      "Give one for each range, in Num_Targeted or in both Num_Targeted_Males and Num_Targeted_Females.",
    );
  }
  if (ranges.some(({ Min, Max }, index) => Min >= Max || Min < (ranges[index - 1]?.Max ?? 0)))
    error("An age range is empty, or overlaps another.", "Check Min and Max.");
  if (period.start >= period.end) error("This period does not end after it starts.", "Check its start and end.");
  return lists.flatMap((totals, female) =>
    ranges.map(({ Min, Max }, index) => ({
      total: Math.trunc(Math.fround((totals[index] ?? 0) * Math.fround(scope.settings.populationScale))),
      criteria: {
        otherSex: bySex ? 1 - female : -1,
        youngest: Min * DAYS_IN_YEAR,
        oldest: Max * DAYS_IN_YEAR,
        others: (world, person) => world.age(person) < Max * DAYS_IN_YEAR,
      },
    })),
  );
}

function chooser(
  periods: readonly Period[],
  intervention: Intervention | undefined,
  scope: Scope,
  unit: "days" | "years",
): Coordinator {
  const { clock } = scope;
  const { fround } = Math;
  // EMOD compares years as they are, and counts steps from days since year 0, all in 32 bits.
  const [times, daysInUnit] = unit === "years" ? [clock.years, DAYS_IN_YEAR] : [clock.times, 1];
  const stepsBetween = (from: number, to: number): number =>
    Math.trunc(fround(fround(fround(to * daysInUnit) - fround(from * daysInUnit)) / clock.dt));
  const decision = scope.decision("choice");
  const plans = periods
    .map((period) => ({ ...period, start: fround(period.start), end: fround(period.end) }))
    .toSorted((a, b) => a.start - b.start)
    .map((period, index, sorted) => {
      if (period.start < (sorted[index - 1]?.end ?? -Infinity))
        scope.problems.error(period.source.at, "This period overlaps another.", "Check its start and end.");
      scope.lastsUntilYear(unit === "years" ? period.end : clock.yearOfDay(period.end));
      const qualifies = allOf([
        hasAlternative(period.Property_Restrictions_Within_Node),
        period.Targeting_Config,
        period.state,
      ]);
      const joins = Math.max(scope.startStep, clock.firstStepFrom(period.start, times));
      return {
        ...period,
        qualifies,
        // A late start skips the shares of the steps that were missed.
        firstStep: joins - stepsBetween(period.start, times[joins]),
        groups: groupsOf(period, scope),
        steps: Math.max(1, stepsBetween(period.start, period.end)),
      };
    });
  /** The period that a step is in, and how many of each of its groups are due. */
  const dueIn = (step: number): { plan: (typeof plans)[number]; numbers: number[] } | undefined => {
    const plan = plans.find(({ start, end }) => times[step] >= start && times[step] < end);
    if (!plan || step - plan.firstStep >= plan.steps) return undefined;
    const numbers = plan.groups.map(
      ({ total }) => Math.floor(total / plan.steps) + Number(step - plan.firstStep < total % plan.steps),
    );
    return numbers.some((count) => count > 0) ? { plan, numbers } : undefined;
  };
  scope.overTime(["Distributions"], (step) => {
    const due = dueIn(step);
    return (
      due && [due.numbers, JSON.stringify(Object.entries(due.plan.source.value!).filter(([key]) => !AMOUNTS.test(key)))]
    );
  });
  return {
    update(world, nodes) {
      const due = dueIn(world.step);
      due?.numbers.forEach((count, group) => {
        if (count === 0) return;
        const { groups, qualifies } = due.plan;
        const criteria = notWaiting(world, narrowed(groups[group].criteria, qualifies), intervention!);
        for (const person of chooseAtRandom(world, nodes, criteria, count, decision))
          world.held.give(intervention!, person);
      });
      return times[world.step] < plans[plans.length - 1].end;
    },
  };
}

const Intervention_Config = nested("person intervention");

export const NChooser = define("coordinator", {
  names: ["NChooserEventCoordinator"],
  summary:
    "Hands out set numbers, by age and sex, spread evenly over periods of days. The numbers are scaled by x_Base_Population.",
  parameters: {
    Distributions: list(record({ Start_Day: number(0), End_Day: number(FOREVER), ...NUMBERS }), { atLeastOne: true }),
    Intervention_Config,
  },
  create: (values, scope) =>
    chooser(
      values.Distributions.map((one) => ({ ...one, start: one.Start_Day, end: one.End_Day })),
      values.Intervention_Config,
      scope,
      "days",
    ),
});

export const NChooserSTI = define("coordinator", {
  names: ["NChooserEventCoordinatorSTI"],
  summary: "NChooser with periods in years.",
  needs: "STI_SIM",
  parameters: { Distributions: list(record({ ...YEARS, ...NUMBERS }), { atLeastOne: true }), Intervention_Config },
  create: (values, scope) =>
    chooser(
      values.Distributions.map((one) => ({ ...one, start: one.Start_Year, end: one.End_Year })),
      values.Intervention_Config,
      scope,
      "years",
    ),
});

const STATES = {
  Target_Disease_State: list(
    list(
      choice([
        "HIV_Positive",
        "HIV_Negative",
        "Tested_Positive",
        "Tested_Negative",
        "Male_Circumcision_Positive",
        "Male_Circumcision_Negative",
        "Has_Intervention",
        "Not_Have_Intervention",
      ]),
    ),
  ),
  Target_Disease_State_Has_Intervention_Name: soughtIntervention(),
};

function stateTest(
  {
    Target_Disease_State: alternatives,
    Target_Disease_State_Has_Intervention_Name: name,
    source,
  }: Values<typeof STATES> & { source: Located },
  scope: Scope,
): PersonTest {
  const testOf = (state: (typeof alternatives)[number][number]): PersonTest => {
    if (state !== "Has_Intervention" && state !== "Not_Have_Intervention") return DISEASE_STATES[state];
    if (name === undefined)
      scope.problems.error(source.at, `${state} needs a name.`, "Give Target_Disease_State_Has_Intervention_Name.");
    return (world, person) => world.held.has(person, name!) === (state === "Has_Intervention");
  };
  return alternatives.length === 0 ? EVERYONE : anyOf(alternatives.map((all) => allOf(all.map(testOf))));
}

export const NChooserHIV = define("coordinator", {
  names: ["NChooserEventCoordinatorHIV"],
  summary: "NChooser with periods in years, among people who are in all the states of any one list.",
  needs: "HIV_SIM",
  parameters: {
    Distributions: list(record({ ...YEARS, ...NUMBERS, ...STATES }), { atLeastOne: true }),
    Intervention_Config,
  },
  create: (values, scope) =>
    chooser(
      values.Distributions.map((one) => ({
        ...one,
        start: one.Start_Year,
        end: one.End_Year,
        state: stateTest(one, scope),
      })),
      values.Intervention_Config,
      scope,
      "years",
    ),
});
