// The counts from which a form's quantities are made, whether a trial or its report gives them.
import { type Group, momentsOf, type Quantity, type Rules } from "./rules.js";

/** `newlyInfected` is over the time up to a moment: half a year, unless a report has shorter periods. */
export const COLUMN = { people: 0, infected: 1, onArt: 2, newlyInfected: 3, infectedInHalfYear: 4 } as const;
const WIDTH = Object.keys(COLUMN).length;

const ascending = (numbers: Iterable<number>): number[] => [...new Set(numbers)].toSorted((a, b) => a - b);
const ratio = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);

/** By moment, node, sex, age band and column. */
export class Counts {
  readonly moments: number[];
  /** The bands' lowest ages. The last band is above every bin. */
  readonly edges: number[];
  readonly cells: Float64Array;
  /** Those that the form names. All others share one more place. */
  private readonly nodes: number[];

  constructor(private readonly rules: Rules) {
    const { quantities, site } = rules;
    const asked = site ? [...quantities, site] : quantities;
    this.moments = ascending(asked.flatMap(momentsOf));
    this.edges = ascending(asked.flatMap(({ ages }) => ages));
    this.nodes = ascending(quantities.flatMap(({ node }) => node ?? []));
    this.cells = new Float64Array(this.startOf(this.moments.length, 0, 0, 0));
  }

  placeOf(nodeId: number): number {
    const index = this.nodes.indexOf(nodeId);
    return index < 0 ? this.nodes.length : index;
  }

  /** Where a cell's columns begin. All four are indexes. */
  startOf(moment: number, place: number, female: number, band: number): number {
    return (((moment * (this.nodes.length + 1) + place) * 2 + female) * this.edges.length + band) * WIDTH;
  }

  /** The model's value for each quantity. */
  values(): number[] {
    const scale = this.scale();
    return this.rules.quantities.map((quantity) => this.valueOf(quantity) * (quantity.isScaled ? scale : 1));
  }

  /** How many real people a simulated one stands for. It is 0 if nobody is of the site's ages. */
  scale(): number {
    const { site } = this.rules;
    if (!site) return 1;
    const people = (female: 0 | 1): number =>
      site.times[female] * this.sum(COLUMN.people, momentsOf(site)[0], { female, ages: site.ages });
    return ratio(site.population, people(0) + people(1));
  }

  private valueOf(quantity: Quantity): number {
    const [middle, end] = momentsOf(quantity);
    const count = (column: keyof typeof COLUMN, moment = middle): number => this.sum(COLUMN[column], moment, quantity);
    switch (quantity.channel) {
      case "Population":
        return count("people");
      case "OnART":
        return count("onArt");
      case "Prevalence":
        return ratio(count("infected"), count("people"));
      case "Incidence":
        // The newly infected are among the infected, so the labs take them away twice.
        return ratio(
          count("infectedInHalfYear") + count("infectedInHalfYear", end),
          count("people") - count("infected") - count("newlyInfected"),
        );
      default:
        return ratio(count("onArt"), count("infected"));
    }
  }

  private sum(column: number, moment: number, { node, female, ages }: Group): number {
    const when = this.moments.indexOf(moment);
    const [from, below] = ages.map((age) => this.edges.indexOf(age));
    const [first, last] = node === undefined ? [0, this.nodes.length] : [this.placeOf(node), this.placeOf(node)];
    let total = 0;
    for (let place = first; place <= last; place++)
      for (let sex: number = female ?? 0; sex <= (female ?? 1); sex++)
        for (let band = from; band < below; band++) total += this.cells[this.startOf(when, place, sex, band) + column];
    return total;
  }
}
