// Checking and tidying reports/ by the lists that its trials wrote.
import pMap from "p-map";
import type { Store } from "../../store/store.js";
import { BLOCKS, type FileDigest, inVersion, parseJson, REPORTS, type RunRecord } from "../format/record.js";
import { isReportList } from "./reports.js";

export function hasReports({ settings }: RunRecord): boolean {
  return Boolean(settings.reports?.length);
}

/** Undefined if the list is missing or damaged. */
export async function readReportList(store: Store, key: string): Promise<FileDigest[] | undefined> {
  const bytes = await store.get(key);
  try {
    const files = parseJson<FileDigest[]>(bytes!);
    return files.every((file) => file.path.startsWith(REPORTS) && file.bytes >= 0) ? files : undefined;
  } catch {
    return undefined;
  }
}

export async function reportListsIn(store: Store, record: RunRecord): Promise<string[]> {
  return (await store.list(inVersion(record, BLOCKS))).map(({ key }) => key).filter(isReportList);
}

/** A redone run writes over the earlier version's reports, but that version may have made more of them. */
export async function clearEarlierReports(store: Store, record: RunRecord): Promise<void> {
  if (record.redoneFrom === undefined || !hasReports(record)) return;
  const lists = await pMap(await reportListsIn(store, record), (key) => readReportList(store, key), {
    concurrency: store.concurrency,
  });
  if (lists.includes(undefined)) return;
  const own = new Set(lists.flatMap((files) => files!.map(({ path }) => path)));
  const keys = (await store.list(REPORTS)).map(({ key }) => key);
  await store.delete(keys.filter((key) => /_TPI\d+_REP\d+\.csv$/.test(key) && !own.has(key)));
}
