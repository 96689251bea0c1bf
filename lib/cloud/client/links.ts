import { GetObjectCommand } from "@aws-sdk/client-s3";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import type { SharedLinks } from "./types.js";
import { LAYOUT, REPORT, type RunRecord } from "../../run/format/record.js";
import type { S3Store } from "../../store/s3-store.js";

export const LONGEST_LINK_SECONDS = 7 * 24 * 3600;

export function lifetimeOf(
  credentials: { sessionToken?: string; expiration?: Date },
  now: Date,
  seconds: number,
): Omit<SharedLinks, "links"> {
  const asked = new Date(now.getTime() + 1000 * seconds);
  const { expiration, sessionToken } = credentials;
  if (expiration && expiration < asked) return { expiresAt: expiration.toISOString(), limitedBy: "credentials" };
  return { expiresAt: asked.toISOString(), limitedBy: sessionToken && !expiration ? "unknown" : "request" };
}

export async function signLinks(store: S3Store, record: RunRecord, seconds: number): Promise<SharedLinks> {
  const signingDate = new Date();
  const lifetime = lifetimeOf(await store.client.config.credentials(), signingDate, seconds);
  const paths = record.outputs
    .map(({ path }) => path)
    .filter((path) => path !== LAYOUT)
    .toSorted((a, b) => Number(b === REPORT) - Number(a === REPORT));
  const links = await Promise.all(
    paths.map(async (path) => ({
      path,
      url: await getSignedUrl(store.client, new GetObjectCommand(store.address(path)), {
        expiresIn: seconds,
        signingDate,
      }),
    })),
  );
  return { links, ...lifetime };
}
