import type { Columns } from "../../../kernels/columns.js";
import type { Stream } from "../../../random/stream.js";
import { AGES, type Band, bandsOf, type ScenarioTables, type Workbook } from "../basics/workbook.js";
import type { Trials } from "./trials.js";
import { RandomWalk, variationOf } from "./walk.js";

/** The fertility or mortality of one sex: a random walk for each age band. */
export class BandedRates {
  readonly bands: Band[];
  private readonly walks: RandomWalk[];

  constructor(
    readonly type: Band["Type"],
    readonly sex: Band["Sex"],
    workbook: Workbook,
    { rates, scenario }: ScenarioTables,
    private readonly years: number,
    random: Stream,
  ) {
    // PACE-HRH lets the fertility switch stop the trend in mortality too.
    const hasTrend = scenario.o_Fertility_decr || (type === "Mortality" && workbook.settings.corrections);
    const variation = variationOf(workbook, type);
    this.bands = bandsOf(rates!, type, sex);
    this.walks = this.bands.map(
      (band) =>
        new RandomWalk(
          band.InitValue,
          hasTrend ? band.ChangeRate : 1,
          variation,
          random.named(`${type}/${sex}/${band.BandStart}`),
        ),
    );
  }

  /** For each band, a column of rates for each year. */
  draw(trials: Trials): Columns[] {
    return this.walks.map((walk) => walk.draw(trials, this.years));
  }

  /** Spreads one value for each band over the ages. */
  byAge(valueOf: (band: Band, index: number) => number): number[] {
    const values = Array.from({ length: AGES }, () => 0);
    this.bands.forEach((band, index) => values.fill(valueOf(band, index), band.BandStart, band.BandEnd + 1));
    return values;
  }
}
