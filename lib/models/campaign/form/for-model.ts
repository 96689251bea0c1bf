// A form, read for a model that is to be run against it.
import type { Json } from "../../../input/located.js";
import type { Problems } from "../../../input/problems.js";
import type { Form } from "../../kit/fitting.js";
import { DAYS_IN_YEAR } from "../basics/clock.js";
import type { CampaignFiles } from "../files/prepared.js";
import { ageEdgesOf } from "../output/age-strata.js";
import { reportStepOf } from "../output/by-age.js";
import { type Plan, soundPlanOf } from "../plan/plan.js";
import { HALF_YEAR, momentsOf, type Rules } from "../scoring/rules.js";
import { checkEdges, checkNodes, checkYears, rulesFor } from "./needs.js";
import type { FormBook } from "./pages.js";
import { readRanges } from "./parameters.js";
import { type FormTargets, readTargets } from "./targets.js";

/** Throws an `InputError` if the observations cannot be read. All other faults go to `problems`. */
export async function readForm(book: FormBook, files: CampaignFiles, problems: Problems): Promise<Form> {
  const parameters = await problems.attempt(() => readRanges(book, problems));
  const form = await readTargets(book, problems);
  if (form.miscount)
    problems.note(
      form.miscount.at,
      `${form.miscount.problem} The fit counts everyone once, so its score differs from theirs.`,
      "For the two to agree, give Male and Female rows only, or Both rows only.",
    );
  const plan = soundPlanOf(files);
  const edges = plan.settings.Report_HIV_ByAgeAndGender_Collect_Age_Bins_Data?.value ?? [];
  if (edges.length > 0) checkEdges(form, edges, ` in ${files.config.file}, or under \`set\``, problems);
  const rules: Json = rulesOfModel(form, plan, problems);
  return { targets: form.targets, ranges: [], fixed: [], ...parameters, rules };
}

/** Reports what the model cannot give. It can count any ages. */
export function rulesOfModel(form: FormTargets, plan: Plan, problems: Problems): Rules {
  const { clock, settings, nodes } = plan;
  const at = { file: form.targets[0].at.file };
  if (settings.Simulation_Type !== "HIV_SIM")
    problems.error(
      at,
      `An ingest form's channels are those of an HIV_SIM, and this is a ${settings.Simulation_Type}.`,
      "Give the targets as a table of the model's own measures.",
    );
  if (clock.dt > HALF_YEAR * DAYS_IN_YEAR)
    problems.error(
      at,
      `The form counts people every half year, and the model's steps are ${clock.dt} days long.`,
      "Shorten Simulation_Timestep. The labs use 30.4166666666667.",
    );
  const [start, end] = [clock.years[0], clock.years[clock.steps]].map((year) => Number(year.toFixed(2)));
  checkYears(
    form,
    (need) =>
      need.year + (need.channel === "Incidence" ? 0 : HALF_YEAR) >= start &&
      reportStepOf(plan, momentsOf(need).at(-1)!) < clock.steps,
    {
      lack: `The simulation runs from ${start} to ${end}, so it does not reach`,
      remedy: "Change the config's Simulation_Duration or Base_Year, or clear those rows.",
    },
    problems,
  );
  const ids = nodes.map(({ id }) => id);
  checkNodes(form, ids, "model", problems);
  return rulesFor(form, ageEdgesOf(plan), problems);
}
