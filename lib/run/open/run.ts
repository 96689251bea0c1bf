import { CarecastError } from "../../base/errors.js";
import type { Model, Simulation } from "../../models/model.js";
import { MODELS } from "../../registry/registry.js";
import type { Store } from "../../store/store.js";
import {
  type Columns,
  digestOf,
  getSound,
  lostFile,
  MODEL,
  parseJson,
  readRecord,
  type RunRecord,
} from "../format/record.js";
import { currentWave, ENSEMBLE, readWaveFile } from "../format/waves.js";
import type { Members } from "../../study/basics/calibration.js";
import { laidOut } from "../columns/laid-out.js";

/** A planned run: its files, its record, and its model ready to simulate. */
export class Run {
  private latest: { index: number; columns?: Columns; simulation: Simulation } | undefined;

  constructor(
    readonly store: Store,
    readonly record: RunRecord,
    readonly model: Model,
    readonly prepared: unknown,
    private held = new Map<number, Simulation>(),
  ) {}

  static async open(store: Store, models: readonly Model[] = MODELS): Promise<Run> {
    const record = await readRecord(store);
    const model = models.find(({ name }) => name === record.model);
    if (!model) throw new CarecastError(`This Carecast has no model "${record.model}". Update Carecast.`);
    const bytes = await getSound(store, MODEL, (stored) =>
      digestOf(MODEL, stored).sha256 === record.preparedModel.sha256 ? stored : undefined,
    );
    if (!bytes) throw lostFile(store, MODEL, "missing");
    const prepared = parseJson<object>(bytes);
    if (!record.calibration || currentWave(record) !== undefined) return new Run(store, record, model, prepared);
    const { sets } = await readWaveFile<Members>(store, record, ENSEMBLE);
    return new Run(store, record, model, { ...prepared, parameterSets: sets });
  }

  caseAt(index: number): { point: number; scenario: string } {
    const { scenarios } = this.record;
    return { point: Math.floor(index / scenarios.length), scenario: scenarios[index % scenarios.length] };
  }

  /** A few cases that stand for all, in working out sizes: each scenario, at the first point and the last. */
  sampleCases(): number[] {
    const { scenarios, points } = this.record;
    return [...new Set([0, points - 1])].flatMap((point) =>
      scenarios.map((_, scenario) => point * scenarios.length + scenario),
    );
  }

  /** Whether this version gives the run's trials the numbers that they were begun with. */
  get isCurrent(): boolean {
    return this.record.resultsVersion === resultsVersionOf(this.model, this.prepared);
  }

  /** For making the run's own numbers, and so refused for a run of another version. */
  simulation(index: number): Simulation {
    if (this.isCurrent) return this.simulate(index);
    throw new CarecastError(`${otherVersion(this)} \`carecast resume\` starts the trials of an incomplete run again.`);
  }

  /** Keeps these cases' simulations ready, in place of those that it kept. Not for a run that finds its columns. */
  hold(cases: readonly number[]): void {
    this.held = new Map([...this.held].filter(([index]) => cases.includes(index)));
    for (const index of cases) this.held.set(index, this.simulation(index));
  }

  /** What this version makes of a case, which may not be what the run stored. Undefined if it cannot use an old input. */
  replay(index: number): Simulation | undefined {
    try {
      return this.simulate(index);
    } catch (error) {
      if (this.isCurrent) throw error;
      return undefined;
    }
  }

  private simulate(index: number): Simulation {
    if (this.held.has(index)) return this.held.get(index)!;
    const { columns, seed } = this.record;
    if (this.latest?.index !== index || this.latest.columns !== columns) {
      const { scenario, point } = this.caseAt(index);
      const simulation = this.model.simulation(this.prepared, scenario, seed, point);
      this.latest = { index, columns, simulation: columns ? laidOut(simulation, columns) : simulation };
    }
    return this.latest.simulation;
  }
}

export function resultsVersionOf(model: Model, prepared: unknown): number {
  return model.resultsVersionOf?.(prepared) ?? model.resultsVersion;
}

/** The sentence that opens every message about a run that is not current. */
export function otherVersion({ record, model, prepared }: Run): string {
  return `This run has results version ${record.resultsVersion}, and this Carecast gives version ${resultsVersionOf(model, prepared)}.`;
}
