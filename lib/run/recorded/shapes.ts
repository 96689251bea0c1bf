// The sets of columns that a run's files have had. A file's length gives its width, and its checksums tell the rest.
import pMap from "p-map";
import type { Store } from "../../store/store.js";
import { type Columns, parseJson, WORK } from "../format/record.js";

const SHAPES = `${WORK}columns/`;

export async function noteShape(store: Store, columns: Columns): Promise<void> {
  await store.put(`${SHAPES}${columns.width}/${columns.id}.json`, JSON.stringify(columns), { remakeable: true });
}

/** Of one width, or all. One that is damaged is passed over, and the trials that need it are then run again. */
export async function shapesOf(store: Store, width?: number): Promise<Columns[]> {
  const read = async ({ key }: { key: string }): Promise<Columns[]> => {
    const bytes = await store.get(key);
    try {
      return [parseJson<Columns>(bytes!)];
    } catch {
      return [];
    }
  };
  const files = await store.list(width === undefined ? SHAPES : `${SHAPES}${width}/`);
  return (await pMap(files, read, { concurrency: store.concurrency })).flat();
}
