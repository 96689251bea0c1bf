// The contract of a model's folder, which exports one `Part`. lib/registry/registry.ts lists them.
import type { Problems } from "../../input/problems.js";
import type { InputValue, Model, Override, Simulation } from "../model.js";
import type { Fitting } from "./fitting.js";
import type { Front } from "./front.js";
import type { PartReader } from "./part-reader.js";

/** A case's inputs. Each part keeps its own under fields of its choice, which model.json stores as they are. */
export type Inputs = object;

/**
 * A model as the commands and studies know it. `Own` is its fields among the inputs. Every part is given every study's
 * inputs, and so must allow for its own being absent. `partOf` makes one from a plain `Model`.
 */
export interface Part<
  Own extends Inputs = Inputs,
  Options = unknown,
  View = unknown,
  ExampleName extends string = never,
> {
  /** The key by which a study file uses it. */
  readonly key: string;
  /** The model, which also runs with no study, and the field that holds its prepared input. */
  readonly alone?: { model: Model; field: string };
  /** In place of `alone`: the parts that it runs as one. A study has several models only if a part joins them. */
  readonly joins?: readonly AnyPart[];
  /** Its flags, help, examples and report sections. The trial function is built without them. */
  readonly front: Front<Own, Options, View, ExampleName>;
  /** Loaded only when a study is read. */
  loadReader(): Promise<PartReader>;

  /** The first words of the PATHs that lead into its inputs. */
  beginnings(inputs: Own): readonly string[];
  /** Whether it takes a PATH that has no part's beginning. */
  takesLoose?(path: string, inputs: Own): boolean;
  /** Whether a PATH names a value that may be left unknown, and is. A scenario then has nothing to scale. */
  isUnknown?(path: string, inputs: Own): boolean;
  /** Gives all its own fields, and no others, with the overrides of its PATHs applied. */
  override(inputs: Own, overrides: readonly Override[], problems: Problems): Own;
  inputValues(inputs: Own): Iterable<readonly [path: string, value: InputValue]>;

  readonly checks: Checks<Own>;
  assumptions?(inputs: Own, study: { isOfPlaces: boolean }): string[];
  /** `base` is the model's own scenario that the case starts from. */
  simulation(inputs: Own, base: string, seed: number): Simulation;
  /** Whether a study keeps the simulation's derivations and tables. It does by default. */
  keepsDetail?(inputs: Own): boolean;
  readonly fitting?: Fitting<Own>;
}

export type AnyPart = Part<Inputs, unknown, unknown, string>;

/** Only the parts that a study uses are checked. */
export interface Checks<Own> {
  first?(inputs: Own, problems: Problems): void;
  /** Made once no part's `first` has found an error. */
  second?(inputs: Own, problems: Problems): void;
  /** What a trial repeats, since a large study's parameter rows are not each checked in every case. */
  ofRow?(inputs: Own, problems: Problems): void;
  /**
   * Speeds the search for faulty rows: its inputs cut down to what the table `file` changes, and `contents` to stand
   * for its fields where two such cuts are compared.
   */
  narrowed?(inputs: Own, file: string): { inputs: Own; contents: () => object };
  /** For places that cannot be added up: the PATHs that never cause that, what may differ, and the remedy. */
  readonly unlikePlaces?: { harmless: RegExp; what: string; remedy: string };
}

/** The part of a model whose whole input is its prepared one, and whose PATHs begin with one of `beginnings`. */
export function partOf<Field extends string, Prepared, Options, View = unknown, ExampleName extends string = never>(
  model: Model<Prepared, Options>,
  declared: {
    key: string;
    field: Field;
    beginnings: readonly string[];
    front: Front<NoInfer<Partial<Record<Field, Prepared>>>, Options, View, ExampleName>;
    loadReader: () => Promise<PartReader>;
  },
): Part<Partial<Record<Field, Prepared>>, Options, View, ExampleName> {
  const { key, field, beginnings, front, loadReader } = declared;
  type Own = Partial<Record<Field, Prepared>>;
  const preparedIn = (inputs: Own): Prepared => inputs[field] as Prepared;
  return {
    key,
    alone: { model, field },
    front,
    loadReader,
    beginnings: (inputs) => (inputs[field] ? beginnings : []),
    override: ({ [field]: prepared }: Own, overrides, problems) =>
      ({ [field]: prepared && model.override(prepared, overrides, problems) }) as Own,
    inputValues: ({ [field]: prepared }: Own) => (prepared ? model.inputValues(prepared) : []),
    checks: { first: (inputs, problems) => problems.attemptNow(() => model.check(preparedIn(inputs), problems)) },
    assumptions: (inputs) => model.assumptions?.(preparedIn(inputs)) ?? [],
    simulation: (inputs, base, seed) => model.simulation(preparedIn(inputs), base, seed),
  };
}
