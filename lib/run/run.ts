import { CarecastError } from "../errors.js";
import type { Model, Simulation } from "../models/model.js";
import { MODELS } from "../study/registry.js";
import type { Store } from "../store/store.js";
import { digestOf, getSound, INPUTS, lostFile, MODEL, parseJson, readRecord, type RunRecord } from "./record.js";

/** A planned run: its files, its record, and its model ready to simulate. */
export class Run {
  private latest: { index: number; simulation: Simulation } | undefined;

  constructor(
    readonly store: Store,
    readonly record: RunRecord,
    readonly model: Model,
    readonly prepared: unknown,
  ) {}

  static async open(store: Store, models: readonly Model[] = MODELS): Promise<Run> {
    const record = await readRecord(store);
    const model = models.find(({ name }) => name === record.model);
    if (!model) throw new CarecastError(`This Carecast has no model "${record.model}". Update Carecast.`);
    const bytes = await getSound(store, MODEL, (stored) =>
      digestOf(MODEL, stored).sha256 === record.preparedModel.sha256 ? stored : undefined,
    );
    if (!bytes) throw lostFile(store, MODEL, "missing");
    return new Run(store, record, model, parseJson(bytes));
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

  simulation(index: number): Simulation {
    if (this.record.resultsVersion !== this.model.resultsVersion) {
      throw new CarecastError(
        `Carecast ${this.record.productVersion} made this run, and this version would give its trials other numbers. ` +
          `Use that version, or run the files in ${INPUTS} again.`,
      );
    }
    if (this.latest?.index !== index) {
      this.latest = {
        index,
        simulation: this.model.simulation(
          this.prepared,
          this.caseAt(index).scenario,
          this.record.seed,
          this.caseAt(index).point,
        ),
      };
    }
    return this.latest.simulation;
  }
}
