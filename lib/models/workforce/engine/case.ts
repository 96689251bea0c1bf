import type { Columns } from "../../../kernels/columns.js";
import type { ScenarioTables, Workbook } from "../basics/workbook.js";
import type { Measures } from "./measures.js";
import type { Projection } from "./projection.js";
import type { Staffing } from "./staffing.js";
import type { Workload } from "./task.js";
import type { TaskDerivation } from "./task-derivation.js";
import type { Trials } from "./trials.js";

/** One scenario made ready, as its tables and a trial's whole result see it. */
export interface WorkforceCase {
  readonly workbook: Workbook;
  readonly seed: number;
  readonly inputs: ScenarioTables;
  readonly projection: Projection;
  readonly workloads: Workload[];
  readonly staffing: Staffing;
  readonly measures: Measures;
  readonly derivations: TaskDerivation[];
  annualCounts(workload: Workload, trials: Trials, values: Columns): Columns;
}
