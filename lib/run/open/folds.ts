// Long loops that can stop after any item, and go on in another process.
import { pMapIterable } from "p-map";

/** How far each loop has come, by its name. */
export type Bookmarks = Record<string, Bookmark>;

interface Bookmark {
  done: number;
  state: unknown;
  /** Of the loops within the loading of the next item. */
  inner: Bookmarks;
}

/** The time is up. The bookmarks say where to go on. */
export class Paused extends Error {
  override name = "Paused";
}

export const ENOUGH = Symbol("enough");

export interface Fold<Item, Loaded, State> {
  items: readonly Item[];
  /** Plain data, which must be all that `add` remembers. */
  start: State;
  /** May be called again for the same item, and ahead of its turn. */
  load(item: Item, folds: Folds): Promise<Loaded>;
  /** Is called once for each item, in order, until it gives `ENOUGH`. */
  add(state: State, loaded: Loaded, item: Item): unknown;
  /** How many items may be loading, or waiting for their turn. */
  atOnce?: number;
}

/** The code around the loops runs again after a pause, and a loop that had ended then gives its state at once. */
export class Folds {
  constructor(
    readonly bookmarks: Bookmarks = {},
    private readonly isTimeUp: () => boolean = () => false,
  ) {}

  async over<Item, Loaded, State>(name: string, fold: Fold<Item, Loaded, State>): Promise<State> {
    const { items, atOnce = 1 } = fold;
    const mark = (this.bookmarks[name] ??= { done: 0, state: fold.start, inner: {} });
    const state = mark.state as State;
    const loading = new Set<Promise<Loaded>>();
    let hasEnded = false;
    const load = async (item: Item, offset: number): Promise<{ inner: Bookmarks; loaded: Promise<Loaded> } | void> => {
      if (hasEnded) return;
      const inner = offset === 0 ? mark.inner : {};
      const loaded = fold.load(item, new Folds(inner, this.isTimeUp));
      loading.add(loaded);
      await Promise.allSettled([loaded]);
      loading.delete(loaded);
      return { inner, loaded };
    };
    try {
      for await (const next of pMapIterable(items.slice(mark.done), load, { concurrency: atOnce })) {
        mark.inner = next!.inner;
        const verdict = await fold.add(state, await next!.loaded, items[mark.done]);
        mark.done = verdict === ENOUGH ? items.length : mark.done + 1;
        mark.inner = {};
        if (this.isTimeUp()) throw new Paused();
        if (verdict === ENOUGH) break;
      }
    } finally {
      // Nothing may still be at work when a Lambda is frozen, or a run's files are cleared.
      hasEnded = true;
      await Promise.allSettled(loading);
    }
    return state;
  }

  /** What `make` gives for each item. */
  map<Item, Made>(
    name: string,
    items: readonly Item[],
    make: (item: Item, folds: Folds) => Promise<Made>,
    atOnce?: number,
  ): Promise<Made[]> {
    return this.over(name, { items, atOnce, start: [] as Made[], load: make, add: (all, made) => all.push(made) });
  }

  /** For work that has effects, such as adding to a file: it is done in turn, and never again after a pause. */
  inTurn<Item, Made>(name: string, items: readonly Item[], make: (item: Item) => Promise<Made>): Promise<Made[]> {
    const add = async (all: Made[], _: unknown, item: Item): Promise<number> => all.push(await make(item));
    return this.over(name, { items, start: [] as Made[], load: async () => {}, add });
  }

  async once<Made>(name: string, make: () => Promise<Made>): Promise<Made> {
    return (await this.inTurn(name, [name], make))[0];
  }
}
