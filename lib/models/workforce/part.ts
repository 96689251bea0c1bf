// The workforce model in a study, which may add its staff, their working time and their pay.
import { type Part, partOf } from "../kit/part.js";
import type { Override } from "../model.js";
import { matchPath } from "../paths.js";
import { checkPosts } from "./checks/posts.js";
import { checkRanges } from "./checks/ranges.js";
import { WorkforceSimulation } from "./engine/simulation.js";
import { fitting } from "./fitting.js";
import { front } from "./front.js";
import { extrasOf, type WorkforceInputs } from "./input/inputs.js";
import { workforce } from "./model.js";
import type { WorkforceOptions, WorkforceView } from "./basics/options.js";
import { isForPosts, overridePosts, POSTS_SECTIONS, postsValues } from "./staff/posts.js";

const ofWorkbook = partOf(workforce, {
  key: "workforce",
  field: "workbook",
  beginnings: "scenario tasks rates stochastic limits population labels offsets roles curves coverage cadres".split(
    " ",
  ),
  front,
  loadReader: async () => (await import("./input/study.js")).reader,
});

const isForWorkbook = ({ path }: Override): boolean => !POSTS_SECTIONS.includes(path.split("/")[0]);

export const workforcePart: Part<WorkforceInputs, WorkforceOptions, WorkforceView, "workforce"> = {
  ...ofWorkbook,
  // Staff are taken in any study, so that one without a workbook can be told what it lacks.
  beginnings: (inputs) => [...ofWorkbook.beginnings(inputs), ...POSTS_SECTIONS],
  isUnknown: (path, { posts = [] }) =>
    path.startsWith("staff/") && !path.includes("*") && !postsValues(posts).some(([own]) => own === path),
  override(inputs, overrides, problems) {
    for (const one of overrides.filter((own) => !isForWorkbook(own) && !isForPosts(own))) matchPath(one, [], problems);
    return {
      ...ofWorkbook.override(inputs, overrides.filter(isForWorkbook), problems),
      posts: overridePosts(inputs.posts ?? [], overrides.filter(isForPosts), problems),
      isCosted: inputs.isCosted,
      perTask: inputs.perTask,
    };
  },
  inputValues: (inputs) => [...ofWorkbook.inputValues(inputs), ...postsValues(inputs.posts ?? [])],
  checks: {
    first: ({ workbook }, problems) => workforce.check(workbook!, problems),
    second: ({ workbook, posts = [] }, problems) => checkPosts(posts, workbook!, problems),
    ofRow: ({ workbook }, problems) => checkRanges(workbook!, problems),
    unlikePlaces: {
      harmless: /^staff\//,
      what: "roles, services, costs or years",
      remedy: "Give every place a salary if any has one, and keep the shares of each task's roles at 100 %.",
    },
  },
  assumptions: ({ perTask }, { isOfPlaces }) => [
    ...(isOfPlaces ? ["Each place has the workbook's overhead and other fixed hours once, whatever its size."] : []),
    ...(perTask ? [] : ["Each task's own figures and PACE-HRH's tables are left out. `perTask: true` keeps them."]),
  ],
  simulation: (inputs, base, seed) => new WorkforceSimulation(inputs.workbook!, base, seed, extrasOf(inputs)),
  fitting,
  keepsDetail: ({ perTask }) => Boolean(perTask),
};
