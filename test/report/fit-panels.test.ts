import { expect, it } from "vitest";
import { type Observed, pagesOf } from "../../lib/report/page/fit-panels.js";

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

function seen(year: number, about: Pick<Observed, "place" | "sex" | "age">): Observed {
  const [group, values] = [Object.values(about).join(" "), [2, 1, 3]];
  return {
    measure: "People",
    group,
    year,
    ...about,
    use: "fitted",
    observed: values,
    after: values,
    error: 0,
    isCovered: true,
  };
}

it("draws surveys along age, with a page for each place, and a wide band of ages apart from its parts", () => {
  const ages = [...upTo(7).map((band) => `${15 + 5 * band}-${19 + 5 * band}`), "15-49"];
  const observed = upTo(10).flatMap((place) =>
    ["Male", "Female"].flatMap((sex) =>
      [2005, 2010, 2016].flatMap((year) =>
        ages.toReversed().map((age) => seen(year, { place: `Place ${place}`, sex, age })),
      ),
    ),
  );
  const pages = pagesOf(observed);
  expect(pages.map(({ place }) => place)).toEqual(upTo(10).map((place) => `Place ${place}`));
  expect(pages[0].panels.map(({ along }) => along).join(" ")).toBe("year year age age age age age age");
  expect(pages[0].panels[2].points.map(({ age }) => age)).toEqual(ages.slice(0, -1));
  const drawn = pages.flatMap(({ panels }) => panels.flatMap(({ points }) => points));
  expect([drawn.length, new Set(drawn).size]).toEqual([observed.length, observed.length]);
});

it("puts groups that were each seen once side by side", () => {
  const [page, ...others] = pagesOf(upTo(30).map((place) => seen(2020, { place: `Clinic ${place}` })));
  expect(others).toEqual([]);
  expect(page.panels.map(({ along, points }) => [along, points.length])).toEqual(upTo(3).map(() => ["group", 10]));
});
