import { groupBy } from "../../group-by.js";
import { ALL, Layout, monthPeriods, type Placed, yearPeriods } from "../../layout.js";
import { type PopulationLabel, type Settings, UNASSIGNED } from "../basics/workbook.js";
import type { Extras } from "./extras.js";
import type { Staffing } from "./staffing.js";
import type { Workload } from "./task.js";

/** The hours of the tasks that share a category and a value of ClinicalOrNon. */
export interface Category {
  name: string;
  clinicalOrNon: string;
  workloads: Workload[];
  series: Placed;
}

/** What is stored for each trial, and where. Lists by role follow `Staffing.roles`, then unassigned work if any. */
export class Measures {
  readonly layout = new Layout();
  readonly totalHours: Placed;
  readonly clinicalHours: Placed;
  readonly monthlyClinicalHours: Placed;
  readonly population: Placed;
  readonly allocatedHours: Placed[];
  readonly roleHours: Placed[];
  readonly staff: Placed[];
  readonly headCount: Placed[];
  readonly all: { roleHours: Placed; staff: Placed; headCount: Placed };
  readonly clinicalCategories: Category[];
  readonly services: Category[];
  /** The people under each label, from which a task's own figures are derived. */
  readonly people = new Map<PopulationLabel, Placed>();
  /** The staff that each month's work would need if it went on all year. The last is for all roles. Often empty. */
  readonly monthlyStaff: Placed[];
  /** For each linked task: a copy of its label's people, followed by its outside contacts in each month. */
  readonly linked = new Map<Workload, Placed>();

  constructor(
    { years: [first, last], shoulderYears }: Settings,
    workloads: readonly Workload[],
    staffing: Staffing,
    { isMonthly, linkedTasks }: Extras,
  ) {
    const { layout } = this;
    const count = last - first + 1;
    const years = yearPeriods(first, count);
    const roles = staffing.hasUnassigned ? [...staffing.roles, UNASSIGNED] : staffing.roles;
    const byRole = (measure: string): Placed[] => roles.map((role) => layout.add(measure, role, years));
    const categories = (measure: string, nameOf: (workload: Workload) => string): Category[] =>
      sortedGroups(workloads, nameOf).flatMap(([name, members]) => {
        const kinds = sortedGroups(members, ({ task }) => task.ClinicalOrNon);
        return kinds.map(([clinicalOrNon, ofKind]) => {
          const group = (name || "(blank)") + (kinds.length > 1 ? ` (${clinicalOrNon})` : "");
          return { name, clinicalOrNon, workloads: ofKind, series: layout.add(measure, group, years) };
        });
      });

    const staff = layout.add("Staff", ALL, years);
    this.staff = byRole("Staff");
    const headCount = layout.add("HeadCount", ALL, years);
    this.headCount = byRole("HeadCount");
    this.all = { staff, headCount, roleHours: layout.add("RoleHours", ALL, years) };
    this.roleHours = byRole("RoleHours");
    this.allocatedHours = byRole("AllocatedHours");
    this.totalHours = layout.add("TotalHours", ALL, years);
    this.clinicalHours = layout.add("ClinicalHours", ALL, years);
    this.monthlyClinicalHours = layout.add("ClinicalHours", ALL, monthPeriods(first, count));
    this.population = layout.add("Population", ALL, years);
    this.clinicalCategories = categories("CategoryHours", ({ task }) => task.ClinicalCat);
    this.services = categories("ServiceHours", ({ service }) => service);
    const months = monthPeriods(first, count);
    this.monthlyStaff = isMonthly ? [...roles, ALL].map((role) => layout.add("Staff", role, months)) : [];
    for (const workload of workloads.filter(({ task }) => linkedTasks?.has(task.Indicator)))
      this.linked.set(
        workload,
        layout.add(
          "Linked",
          workload.task.Indicator,
          [...yearPeriods(first, count + shoulderYears), ...months],
          "internal",
        ),
      );
    for (const { label } of workloads) {
      if (!label || this.people.has(label)) continue;
      this.people.set(
        label,
        layout.add(
          "People",
          label["Relevant Population Labels"],
          yearPeriods(first, count + shoulderYears),
          "internal",
        ),
      );
    }
  }
}

function sortedGroups(workloads: readonly Workload[], keyOf: (workload: Workload) => string): [string, Workload[]][] {
  return [...groupBy(workloads, keyOf)].toSorted(([a], [b]) => (a < b ? -1 : 1));
}
