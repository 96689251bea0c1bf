// Sorts a calibration's observations into small charts, and those into pages.
import type { Observation, ObservedSeries } from "../payload.js";

export type Observed = Observation & Omit<ObservedSeries, "observations">;

export interface Panel {
  measure: string;
  /** What runs along its axis. */
  along: "year" | "age" | "group";
  points: Observed[];
}

export interface PanelPage {
  panels: Panel[];
  /** Present if the page is one of several of its measure and place. */
  part?: [number: number, of: number];
  place?: string;
}

const MOST_PANELS = 18;
const MOST_GROUPS = 12;

export function observedIn(series: readonly ObservedSeries[]): Observed[] {
  return series.flatMap(({ observations, ...about }) => observations.map((one) => ({ ...about, ...one })));
}

export function momentOf({ year, month = 1 }: Observation): number {
  return year + (month - 1) / 12;
}

export function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = JSON.stringify([keyOf(item)]);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** As even as they can be. */
function inPieces<Item>(items: readonly Item[], most: number): Item[][] {
  const size = Math.ceil(items.length / Math.ceil(items.length / most));
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}

function edgesOf(age: string): [from: number, to: number] {
  const [from, to = Infinity] = age.match(/[\d.]+/g)?.map(Number) ?? [0];
  return [from, to];
}

/** The fewest panels: a survey by age goes along age, and many groups seen once go along the groups. */
function panelsOf(all: readonly Observed[]): Panel[] {
  const [{ measure }] = all;
  const ages = [...new Set(all.flatMap(({ age }) => age ?? []))];
  const holds = (outer: string, inner: string): boolean =>
    outer !== inner && edgesOf(outer)[0] <= edgesOf(inner)[0] && edgesOf(inner)[1] <= edgesOf(outer)[1];
  // A count at ages 15 to 49 would dwarf those of its parts.
  const narrow = new Set(ages.filter((age) => !ages.some((other) => holds(age, other))));
  const inTime = all.toSorted((a, b) => momentOf(a) - momentOf(b));
  const bySex = (a: Observed[], b: Observed[]): number => (a[0].sex ?? "").localeCompare(b[0].sex ?? "");
  const profiles = groupedBy(
    inTime.filter(({ age }) => age !== undefined && narrow.has(age)),
    (one) => [one.place, one.sex, momentOf(one)],
  ).toSorted(bySex);
  const byAge = profiles.length < groupedBy(profiles.flat(), ({ group }) => group).length ? profiles : [];

  const taken = new Set(byAge.flat());
  const groups = groupedBy(
    all.filter((one) => !taken.has(one)),
    ({ group }) => group,
  );
  const lone = groupedBy(groups.filter(({ length }) => length === 1).flat(), momentOf).filter(
    ({ length }) => length > 2,
  );
  for (const one of lone.flat()) taken.add(one);
  const panel = (along: Panel["along"], points: Observed[]): Panel => ({ measure, along, points });
  return [
    ...groups
      .filter(([first]) => !taken.has(first))
      .map((points) =>
        panel(
          "year",
          points.toSorted((a, b) => momentOf(a) - momentOf(b)),
        ),
      ),
    ...byAge.map((points) =>
      panel(
        "age",
        points.toSorted((a, b) => edgesOf(a.age!)[0] - edgesOf(b.age!)[0]),
      ),
    ),
    ...lone.flatMap((points) => inPieces(points, MOST_GROUPS)).map((points) => panel("group", points)),
  ];
}

/** One page if all fit on it. Otherwise one for each measure, and if need be for each of its places. */
export function pagesOf(observed: readonly Observed[]): PanelPage[] {
  const measures = groupedBy(observed, ({ measure }) => measure).map(panelsOf);
  if (measures.flat().length <= MOST_PANELS) return [{ panels: measures.flat() }];
  const placeOf = ({ along, points }: Panel): string | undefined => (along === "group" ? undefined : points[0].place);
  return measures.flatMap((panels) => {
    if (panels.length <= MOST_PANELS) return { panels };
    const places = groupedBy(panels, placeOf);
    // A page for each place would be nearly empty where each has a panel or two.
    const isByPlace = places.length > 1 && panels.length > 3 * places.length;
    return (isByPlace ? places : [places.flat()]).flatMap((some) =>
      inPieces(some, MOST_PANELS).map((piece, index, { length }): PanelPage => ({
        panels: piece,
        place: isByPlace ? placeOf(piece[0]) : undefined,
        part: length > 1 ? [index + 1, length] : undefined,
      })),
    );
  });
}
