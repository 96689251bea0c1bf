// What a study says of its staff, which the workforce model keeps among the study's inputs.
import type { Problems } from "../input/problems.js";
import type { LinkedInputs } from "../models/linked/inputs.js";
import type { WorkforceInputs } from "../models/workforce/input/inputs.js";
import { isForPosts, overridePosts, type Posts } from "../models/workforce/staff/posts.js";
import type { Trials } from "../models/workforce/staff/supply.js";
import { PARTS } from "../registry/registry.js";
import type { Run } from "../run/open/run.js";
import { memberOf } from "../study/basics/parameter-sets.js";
import { overridesOfCase, type Study, type StudyScenario } from "../study/basics/study.js";

export function postsIn(study: Study): Posts[] {
  return (study as WorkforceInputs).posts ?? [];
}

/** Under rationing the engine has drawn the staff too, and it knows a trial by the seed of its parameter set. */
export function trialsOf({ record: { seed, trials }, prepared }: Run): Trials {
  const { rationing, parameterSets } = prepared as Study & LinkedInputs;
  const sets = rationing && parameterSets;
  return { seed, trials, numberOf: sets && ((place) => memberOf(sets, place + 1).luck) };
}

/** Only the posts, which is far quicker than `inputsAt`. */
export function postsAt(study: Study, scenario: StudyScenario, point: number, problems: Problems): Posts[] {
  return overridePosts(postsIn(study), overridesOfCase(PARTS, study, { scenario, point }).filter(isForPosts), problems);
}
