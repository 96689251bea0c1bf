// Reads a study's links and its rationing.
import * as z from "zod";
import type { CampaignInputs } from "../../campaign/files/prepared.js";
import type { PartReader } from "../../kit/part-reader.js";
import { flagOf, type Reading } from "../../kit/reading.js";
import { flag, type KeysOf, name } from "../../kit/schema.js";
import { type Link, tasksOf } from "../basics/link.js";
import { OTHER_WORK, type Rationing, TURNED_AWAY, turnedAwayFrom, USUAL_LONGEST_WAIT } from "../basics/rationing.js";

const KEYS = {
  links: z
    .array(
      z.strictObject({
        task: name.describe("The task's Indicator."),
        event: z.string().optional(),
        intervention: z
          .string()
          .optional()
          .describe("Whose hand-outs are counted and held back: an Intervention_Name, a class or an Event_Name."),
        personYears: z.literal("ART").optional(),
        contacts: z.number().min(0).optional().describe("For each event, hand-out or person-year. 1 by default."),
        mode: z
          .enum(["replace", "add"])
          .optional()
          .describe("What becomes of the task's own contacts. replace by default."),
        rationed: flag.optional().describe("False for contacts that take place however few the staff are."),
        longestWait: z.number().min(0).optional().describe("In days, in place of that under `rationing`."),
        stopsTreatment: z
          .number()
          .min(0)
          .max(1)
          .optional()
          .describe("The chance that a missed ART visit ends treatment. 1 by default."),
      }),
    )
    .optional(),
  rationing: z
    .strictObject({
      from: z.int().describe("The first year in which the staff limit the campaign."),
      longestWait: z
        .number()
        .min(0)
        .optional()
        .describe(`The days after which someone is turned away. ${USUAL_LONGEST_WAIT} by default.`),
      priority: z
        .array(name)
        .optional()
        .describe(
          `Linked tasks, the most urgent first. "${OTHER_WORK}" is all other work, and comes first unless listed.`,
        ),
    })
    .optional(),
};

type Keys = KeysOf<typeof KEYS>;
type Own = CampaignInputs & { links?: Link[]; rationing?: Rationing };

export const reader: PartReader<Keys, Own> = {
  keys: KEYS,
  spelling: { shares: ["stopsTreatment"] },
  checkKeys({ study: { links, rationing }, root, problems }) {
    const models = ["workforce", "campaign"].filter((key) => root.child(key).isGiven).length;
    if (models === 2 && !links?.length)
      problems.error(
        root.child("campaign").at,
        "Nothing joins the campaign to the workbook.",
        "Add `links`, or keep one of the two.",
      );
    else if (models < 2 && links)
      problems.error(
        root.child("links").at,
        "Links need both a workbook and a campaign.",
        "Give both, or remove the links.",
      );
    else if (models < 2 && rationing)
      problems.error(
        root.child("rationing").at,
        "Rationing needs a workbook, a campaign and the links between them.",
        "Give `workforce`, `campaign` and `links`, or remove it.",
      );
  },
  open: (reading) => ({
    read: () => ({ links: linksIn(reading), ...rationingIn(reading) }),
    afterSweep({ campaign, links = [], rationing }) {
      const outsideEvents = [TURNED_AWAY, ...tasksOf(links).map(turnedAwayFrom)];
      return rationing && campaign ? { campaign: { ...campaign, outsideEvents } } : {};
    },
    paths: { isForWholeCase: (path) => path === "rationing/from" },
  }),
};

function linksIn({ study, root, problems }: Reading<Keys>): Link[] {
  return (study.links ?? []).map((given, index) => {
    const { task, event, intervention, personYears, contacts = 1, mode, longestWait, stopsTreatment } = given;
    const source = root.child("links").child(String(index));
    const isExempt = flagOf(given.rationed) === false || undefined;
    if ((event === undefined && intervention === undefined) === (personYears === undefined))
      problems.error(
        source.at,
        "A link has one source.",
        "Give either `event` or `personYears: ART`, or an `intervention`.",
      );
    const warnOf = (keys: string[], why: string): void =>
      keys
        .filter((key) => source.child(key).isGiven)
        .forEach((key) => problems.warning(source.child(key).at, `${key} has no effect ${why}.`, "Remove it."));
    if (!study.rationing) warnOf(["rationed", "longestWait", "stopsTreatment"], "without `rationing`");
    else if (isExempt) warnOf(["longestWait", "stopsTreatment"], "on a link that is not rationed");
    else if (personYears === undefined) warnOf(["stopsTreatment"], "except on `personYears: ART`");
    if (personYears !== undefined && given.contacts === undefined)
      problems.warning(
        source.at,
        "This gives one visit a year to each person on ART.",
        "Say how many with `contacts`.",
      );
    const replaces = mode !== "add";
    return {
      task: String(task),
      event,
      intervention,
      contacts,
      replaces,
      isExempt,
      longestWait,
      stopsTreatment,
      at: source.at,
    };
  });
}

function rationingIn({ study, root }: Reading<Keys>): Own {
  if (!study.rationing) return {};
  const { from, longestWait = USUAL_LONGEST_WAIT, priority = [] } = study.rationing;
  return { rationing: { from, longestWait, priority: priority.map(String), at: root.child("rationing").at } };
}
