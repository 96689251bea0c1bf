// What a study says of its staff, which the workforce model keeps among the study's inputs.
import type { Problems } from "../input/problems.js";
import type { WorkforceInputs } from "../models/workforce/input/inputs.js";
import { isForPosts, overridePosts, type Posts } from "../models/workforce/staff/posts.js";
import { PARTS } from "../registry/registry.js";
import { overridesOfCase, type Study, type StudyScenario } from "../study/basics/study.js";

export function postsIn(study: Study): Posts[] {
  return (study as WorkforceInputs).posts ?? [];
}

/** Only the posts, which is far quicker than `inputsAt`. */
export function postsAt(study: Study, scenario: StudyScenario, point: number, problems: Problems): Posts[] {
  return overridePosts(postsIn(study), overridesOfCase(PARTS, study, { scenario, point }).filter(isForPosts), problems);
}
