// A study after reading, and the inputs that it gives at each point and scenario.
import type { Place } from "../errors.js";
import { type Problems, suggest } from "../input/problems.js";
import { campaign } from "../models/campaign/model.js";
import type { CampaignFiles } from "../models/campaign/prepared.js";
import type { Link } from "../models/linked/link.js";
import type { Override, OwnSettings } from "../models/model.js";
import { matchPath, scaled } from "../models/paths.js";
import { workforce } from "../models/workforce/model.js";
import type { Workbook } from "../models/workforce/workbook.js";
import { readNumber } from "../input/numbers.js";
import { overridesAt, type Sweep } from "./sweep.js";

/** Today's staff in one role, or `all`. */
export interface Posts {
  role: string;
  current?: number;
  /** For one worker and one year. */
  salary?: number;
  at: Place;
}

export interface Inputs {
  workbook?: Workbook;
  campaign?: CampaignFiles;
  links: Link[];
  posts: Posts[];
}

export interface StudyScenario {
  id: string;
  /** The workbook's scenario that it starts from. */
  base: string;
  overrides: Override[];
}

export interface Study extends Inputs {
  scenarios: StudyScenario[];
  sweep: Sweep;
  /** From `--set`. They follow a scenario's, and so beat them. */
  lastWord: Override[];
  /** Whether each task's own figures and PACE-HRH's tables are written. */
  perTask: boolean;
  runSettings: OwnSettings;
}

const OWNERS = {
  workbook: "scenario tasks rates stochastic limits population labels offsets roles curves coverage cadres".split(" "),
  campaign: ["config", "campaign", "demographics"],
  study: ["staff", "salaries", "links"],
};

export function inputsAt(study: Study, scenario: StudyScenario, point: number, problems: Problems): Inputs {
  return overrideInputs(study, overridesOfCase(study, scenario, point), problems);
}

function overridesOfCase(study: Study, scenario: StudyScenario, point: number): Override[] {
  return [...scenario.overrides, ...study.lastWord, ...overridesAt(study.sweep, point)];
}

/** Hands each override to the input that its PATH begins in. */
export function overrideInputs(inputs: Inputs, overrides: readonly Override[], problems: Problems): Inputs {
  const beginnings = [
    ...(inputs.workbook ? OWNERS.workbook : []),
    ...(inputs.campaign ? OWNERS.campaign : []),
    ...OWNERS.study,
  ];
  const under = (names: readonly string[]): Override[] =>
    overrides.filter(({ path }) => names.includes(path.split("/")[0]));
  for (const { path, at } of overrides) {
    const [first] = path.split("/");
    if (!beginnings.includes(first))
      problems.error(
        { ...at, path },
        `No input of this study has paths that begin with "${first}".`,
        `${suggest(first, beginnings)}Check the spelling.`,
      );
  }
  return {
    workbook: inputs.workbook && workforce.override(inputs.workbook, under(OWNERS.workbook), problems),
    campaign: inputs.campaign && campaign.override(inputs.campaign, under(OWNERS.campaign), problems),
    ...overrideOwn(inputs, under(OWNERS.study), problems),
  };
}

/** Only the staff and salaries, which is far quicker than `inputsAt`. */
export function postsAt(study: Study, scenario: StudyScenario, point: number, problems: Problems): Posts[] {
  const own = overridesOfCase(study, scenario, point).filter(({ path }) => /^(staff|salaries)\//.test(path));
  return overrideOwn(study, own, problems).posts;
}

export function ownValues({
  links,
  posts,
}: Pick<Inputs, "links" | "posts">): { path: string; value?: number; set(value: number): void }[] {
  return [
    ...links.map((link, index) => ({
      path: `links/${index}/contacts`,
      value: link.contacts,
      set: (value: number) => (link.contacts = value),
    })),
    ...posts.flatMap((post) => [
      { path: `staff/${post.role}`, value: post.current, set: (value: number) => (post.current = value) },
      { path: `salaries/${post.role}`, value: post.salary, set: (value: number) => (post.salary = value) },
    ]),
  ];
}

function overrideOwn(
  { links, posts }: Inputs,
  overrides: readonly Override[],
  problems: Problems,
): Pick<Inputs, "links" | "posts"> {
  const own = structuredClone({ links, posts });
  for (const override of overrides) {
    for (const target of matchPath(override, ownValues(own), problems)) {
      const given = override.scales ? scaled(override, target.value, problems) : override.value;
      if (given === undefined) continue;
      const reading = readNumber(String(given), undefined, true);
      if (typeof reading === "object" && reading.value >= 0) target.set(reading.value);
      else
        problems.error({ ...override.at, path: override.path }, `"${given}" cannot be used.`, "Give a number from 0.");
    }
  }
  return own;
}
