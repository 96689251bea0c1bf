// What the staff who are needed would be paid, by role and by service.
import type { Columns } from "../../../kernels/columns.js";
import { kernels } from "../../../kernels/kernels.js";
import { ALL, type Placed } from "../../layout.js";
import { UNASSIGNED } from "../basics/workbook.js";
import type { Extras } from "./extras.js";
import type { Measures } from "./measures.js";
import { type Staffing, workingRoles } from "./staffing.js";
import type { Workload } from "./task.js";

/** The group of `ServiceCost` for the roles' overhead, which belongs to no service. */
const OVERHEAD = "(overhead)";

export class Costs {
  private readonly salaries: (number | undefined)[];
  private readonly byRole: (Placed | undefined)[];
  /** Only if every role that has work has a salary, since a total without one would be too low. */
  private readonly whole?: { all: Placed; services: Map<Workload, Placed>; overhead?: Placed };

  constructor(
    private readonly measures: Measures,
    private readonly staffing: Staffing,
    { salaryOf }: Extras,
  ) {
    const { layout, staff, services } = measures;
    const { periods } = measures.all.staff;
    this.salaries = [...staffing.roles, UNASSIGNED].map((role) => salaryOf?.(role));
    const working = workingRoles(staffing);
    const isWhole = working.length > 0 && working.every((role) => salaryOf?.(role) !== undefined);
    const all = isWhole ? layout.add("StaffCost", ALL, periods) : undefined;
    this.byRole = staff.map(({ group }, role) =>
      this.salaries[role] === undefined ? undefined : layout.add("StaffCost", group, periods),
    );
    if (!all) return;
    const ofTasks = services.flatMap(({ series, workloads }) => {
      const cost = layout.add("ServiceCost", series.group, periods);
      return workloads.map((workload) => [workload, cost] as const);
    });
    const hasOverhead = staffing.overheadHours.flat().some((hours) => hours > 0);
    const overhead = hasOverhead ? layout.add("ServiceCost", OVERHEAD, periods) : undefined;
    this.whole = { all, services: new Map(ofTasks), overhead };
  }

  /** `hours` is the task's, by year, and `index` its place among the workloads. */
  addTask(values: Columns, workload: Workload, index: number, hours: Columns): void {
    const service = this.whole?.services.get(workload);
    if (!service) return;
    for (let year = 0; year < hours.count; year++) {
      const rate = this.staffing.shares[index].reduce(
        (sum, { role, byYear }) => sum + byYear[year] * this.hourlyRate(role),
        0,
      );
      kernels.addScaled(values.at(service.offset + year), hours.at(year), rate, values.length);
    }
  }

  /** `values` must already hold the staff. */
  addRoles(values: Columns): void {
    const { staff, all } = this.measures;
    const years = all.staff.periods.length;
    this.byRole.forEach((cost, role) => {
      for (const to of cost ? [cost, this.whole?.all] : [])
        if (to)
          kernels.addScaled(
            values.at(to.offset),
            values.at(staff[role].offset),
            this.salaries[role]!,
            years * values.length,
          );
    });
    const overhead = this.whole?.overhead;
    for (let year = 0; overhead && year < years; year++) {
      const cost = this.staffing.overheadHours.reduce(
        (sum, hours, role) => sum + hours[year] * this.hourlyRate(role),
        0,
      );
      kernels.fill(values.at(overhead.offset + year), cost, values.length);
    }
  }

  private hourlyRate(role: number): number {
    return (this.salaries[role] ?? 0) / this.staffing.hoursPerWorker[role];
  }
}
