import { describe, expect, it } from "vitest";
import { Columns, withColumns } from "../../lib/kernels/columns.js";
import { Stream } from "../../lib/random/stream.js";

const DRAWS = 50_000;
// The 0.1 % and 99.9 % points of chi-squared with 99 degrees of freedom.
const [TOO_EVEN, TOO_UNEVEN] = [61.1, 148.2];

const root = Stream.fromSeed(12345);
const draws = (draw: (index: number) => number) => Array.from({ length: DRAWS }, (_, index) => draw(index));
const byWho = (stream: Stream, when = 0) => draws((who) => stream.uniform(who, when));

/** `cells` are whole numbers from 0 to 99. */
function expectEvenlyFilled(cells: number[]) {
  const counts = new Float64Array(100);
  for (const cell of cells) counts[cell]++;
  const expected = cells.length / 100;
  const chiSquared = counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0);
  expect(chiSquared).toBeGreaterThan(TOO_EVEN);
  expect(chiSquared).toBeLessThan(TOO_UNEVEN);
}

describe("a stream", () => {
  it.each([
    ["people", byWho(root)],
    ["steps", draws((when) => root.uniform(7, when))],
    ["seeds", draws((seed) => Stream.fromSeed(seed).uniform(0, 0))],
    ["names", draws((index) => root.named(`T.${index}`).uniform(0, 0))],
    ["people, in its lower digits", byWho(root).map((uniform) => (uniform * 2 ** 40) % 1)],
  ])("is uniform over %s", (_, uniforms) => {
    expectEvenlyFilled(uniforms.map((uniform) => Math.floor(100 * uniform)));
  });

  it.each([
    ["names that differ in one letter", byWho(root.named("rate")), byWho(root.named("rats"))],
    ["a name and its parent", byWho(root), byWho(root.named(""))],
    ["the same letters split differently", byWho(root.named("ab").named("c")), byWho(root.named("a").named("bc"))],
    ["seeds 2³² apart", byWho(Stream.fromSeed(1)), byWho(Stream.fromSeed(1 + 2 ** 32))],
    ["neighbouring steps", byWho(root, 1), byWho(root, 2)],
  ])("is independent between %s", (_, first, second) => {
    expectEvenlyFilled(first.map((uniform, index) => 10 * Math.floor(10 * uniform) + Math.floor(10 * second[index])));
  });

  it("gives the same draw whatever was drawn before", () => {
    const fresh = Stream.fromSeed(12345).named("visit").uniform(3, 4);
    const used = root.named("visit");
    byWho(used);
    expect(used.uniform(3, 4)).toBe(fresh);
  });

  it.each([1, 1_999_990, 2 ** 31 - 3])("fills columns with the very draws of `uniform`, from %d on", (firstWho) => {
    const stream = root.named("columns");
    withColumns(() => {
      const columns = new Columns(3, 101);
      stream.fillUniforms(columns, firstWho);
      for (let when = 0; when < columns.count; when++) {
        expect(columns.view(when)).toEqual(
          Float64Array.from({ length: 101 }, (_, index) => stream.uniform(firstWho + index, when)),
        );
      }
    });
  });
});
