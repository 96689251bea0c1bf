import * as z from "zod";
import { SCHEDULE_NAME } from "../lib/cloud/protocol.js";
import { runSettings } from "../lib/cloud/request.js";
import type { PlanOptions } from "../lib/run/prepare.js";

/** A forecast that is run again on a schedule. Give either `cron` or `rate`. */
export interface RefreshProps extends PlanOptions {
  /** Up to 40 letters, digits, - and _. Its runs are named after it. */
  name: string;
  /** A file or folder under `inputs/` in the bucket. It is read anew at each firing. */
  input: string;
  /** Six fields, as EventBridge Scheduler takes them: `0 6 ? * MON *`. */
  cron?: string;
  /** Such as `7 days`. Without `start`, it first fires on deployment. */
  rate?: string;
  /** An IANA name, such as `Africa/Lusaka`. UTC by default. */
  timeZone?: string;
  /** An ISO time before which it does not fire. */
  start?: string;
  /** 1 by default. */
  trialsPerInvocation?: number | "auto";
  reduce?: "auto" | "staged";
  /** In US dollars. A firing that is estimated to cost more fails, with an alert. 5 by default. */
  maxCost?: number;
}

export interface CarecastProps {
  /** Lambdas that one run uses at once. 50 by default. Raise it for large runs, within the account's quota. */
  maxConcurrency?: number;
  /** 1,769 by default, which is one whole core. Raise it if a trial is refused for its memory. */
  trialMemoryMb?: number;
  /** Days for which per-trial objects are kept, and so for which a stopped run keeps all its progress. 14 by default. */
  workRetentionDays?: number;
  schedules?: readonly RefreshProps[];
  /** Addresses to tell of failed runs and failed deliveries. */
  alertEmails?: readonly string[];
  /** Other AWS accounts that may read finished results. */
  readerAccounts?: readonly string[];
}

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat("en", { timeZone }));
  } catch {
    return false;
  }
}

function isCron(cron: string): boolean {
  const fields = cron.trim().split(/\s+/);
  return fields.length === 6 && (fields[2] === "?") !== (fields[4] === "?");
}

/** Takes `rate(7 days)` as well as `7 days`. */
const bare = (kind: string): z.ZodType<string, string> =>
  z.string().transform((text) => text.replace(new RegExp(`^${kind}\\((.*)\\)$`), "$1"));

const refresh = runSettings
  .extend({
    name: z.string().regex(SCHEDULE_NAME, "Use up to 40 letters, digits, - and _"),
    cron: bare("cron")
      .refine(isCron, 'Give six fields, with ? for one of the two days, as in "0 6 ? * MON *"')
      .optional(),
    rate: bare("rate")
      .refine((rate) => /^[1-9]\d* (minute|hour|day)s?$/.test(rate), 'Give minutes, hours or days, as in "7 days"')
      .optional(),
    timeZone: z.string().refine(isTimeZone, 'Give an IANA time zone, such as "Africa/Lusaka"').default("Etc/UTC"),
    start: z.iso.datetime({ offset: true }).optional(),
  })
  .refine(({ cron, rate }) => (cron === undefined) !== (rate === undefined), "Give either cron or rate");

const props = z.strictObject({
  maxConcurrency: z.int().min(1).max(10_000).default(50),
  trialMemoryMb: z.int().min(512).max(10_240).default(1769),
  workRetentionDays: z.int().min(1).default(14),
  schedules: z
    .array(refresh)
    .refine((all) => new Set(all.map(({ name }) => name)).size === all.length, "Give each schedule its own name")
    .default([]),
  alertEmails: z.array(z.email()).default([]),
  readerAccounts: z.array(z.string().regex(/^\d{12}$/, "Give an account id of 12 digits, in quotes")).default([]),
});

export type CheckedRefresh = z.output<typeof refresh>;

export function checkProps(given: CarecastProps): z.output<typeof props> {
  const parsed = props.safeParse(given);
  if (parsed.success) return parsed.data;
  throw new Error(`Carecast's settings cannot be used.\n${z.prettifyError(parsed.error)}`);
}
