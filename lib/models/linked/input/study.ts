// Reads a study's links.
import * as z from "zod";
import type { PartReader } from "../../kit/part-reader.js";
import type { Reading } from "../../kit/reading.js";
import { type KeysOf, name } from "../../kit/schema.js";
import type { Link } from "../basics/link.js";

const KEYS = {
  links: z
    .array(
      z.strictObject({
        task: name.describe("The task's Indicator."),
        event: z.string().optional(),
        personYears: z.literal("ART").optional(),
        contacts: z.number().min(0).optional().describe("For each event or person-year. 1 by default."),
        mode: z
          .enum(["replace", "add"])
          .optional()
          .describe("What becomes of the task's own contacts. replace by default."),
      }),
    )
    .optional(),
};

type Keys = KeysOf<typeof KEYS>;

export const reader: PartReader<Keys, { links: Link[] }> = {
  keys: KEYS,
  checkKeys({ study: { links }, root, problems }) {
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
  },
  open: (reading) => ({ read: () => ({ links: linksIn(reading) }) }),
};

function linksIn({ study, root, problems }: Reading<Keys>): Link[] {
  return (study.links ?? []).map(({ task, event, personYears, contacts = 1, mode }, index) => {
    const { at } = root.child("links").child(String(index));
    if ((event === undefined) === (personYears === undefined))
      problems.error(at, "A link has one source.", "Give either `event` or `personYears: ART`.");
    return { task: String(task), event, contacts, replaces: mode !== "add", at };
  });
}
