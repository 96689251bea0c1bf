import { type Flag, type Front, YEARS } from "../kit/front.js";
import { range } from "../layout.js";
import type { WorkforceTrial } from "./engine/result.js";
import type { WorkforceInputs } from "./input/inputs.js";
import type { WorkforceOptions, WorkforceView } from "./basics/options.js";

const PER_AGE: Flag = {
  help: "add results by single age and sex to a trial's result",
  value: { shown: "step", kind: "choice", choices: ["annual", "monthly"] },
};

export const front: Front<WorkforceInputs, WorkforceOptions, WorkforceView, "workforce"> = {
  options: {
    years: YEARS,
    rounding: {
      help: "when people are rounded (default: early)",
      value: { shown: "law", kind: "choice", choices: ["early", "late", "none"] },
    },
    stochastic: { help: "replace every random draw by its centre", isOn: true },
    corrections: { help: "correct PACE-HRH's known faults, which changes its numbers" },
    shoulderYears: { help: "years computed beyond the last (default: 1)", value: { shown: "n", kind: "whole" } },
    populationSheet: {
      help: "the sheet with the starting population (default: TotalPop)",
      value: { shown: "name", kind: "text" },
    },
    perAge: PER_AGE,
  },
  views: { perAge: PER_AGE },
  examples: {
    workforce: {
      noun: "workbook",
      folders: { workforce: "model_inputs" },
      input: "model_inputs",
      workbook: {
        name: "model_inputs.xlsx",
        pack: async (files) => (await import("./starter-workbook.js")).starterWorkbook(files),
      },
    },
  },
  help: {
    input: "a workbook or a folder of its sheets as CSV",
    set: "scenario/BaselinePop=20000",
    start: ["To begin:", "carecast init", "carecast run model_inputs.xlsx --trials 1000"],
    init: { target: "for a workbook a name ending in .xlsx", csv: "write a workbook's sheets as CSV files" },
  },
  loadReporter: async () => (await import("./reporter.js")).reporter,
  isRandom: ({ workbook }) => workbook!.settings.stochastic,
  trialRows: {
    // Those of PACE-HRH's SaveSuiteResults, in its order.
    columns: "Task_ID,Scenario_ID,Trial_num,Run_num,Year,Month,Num_services,Service_time,Health_benefit".split(","),
    missing: "NA",
    what: "tasks' months",
    of(result, { scenario, point, trial }) {
      const { Years, SeasonalityResults } = result as WorkforceTrial;
      const tasks = Object.entries(SeasonalityResults);
      return range(tasks[0]?.[1].N.length ?? 0).flatMap((at) => {
        const when = [scenario, trial, point + 1, Years[Math.floor(at / 12)], (at % 12) + 1];
        return tasks.map(([task, { N, Time }]) => [task, ...when, N[at], Time[at], undefined]);
      });
    },
  },
};
