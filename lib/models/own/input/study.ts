// Reads an own model's share of a study.
import { findInAnyCase, resolveBeside } from "../../../input/named-file.js";
import type { PartReader, PathRules } from "../../kit/part-reader.js";
import { file, type KeysOf } from "../../kit/schema.js";
import { nodesNamed } from "../basics/override.js";
import { nodesIn, parameterValues, ROOT } from "../basics/parameters.js";
import type { OwnInputs } from "../basics/prepared.js";
import { readModel } from "./reader.js";

const KEYS = { model: file.optional().describe("A model of your own: its .mjs, .js or .ts file.") };

export const reader: PartReader<KeysOf<typeof KEYS>, OwnInputs> = {
  keys: KEYS,
  sample: "model: outbreak.mjs",
  open({ study: { model }, root, files, path, problems }) {
    if (model === undefined) return undefined;
    return {
      paths: PATHS,
      async read() {
        const exact = resolveBeside(path, model);
        const found = (await findInAnyCase(files, exact)) ?? exact;
        return { own: await readModel(files, found, root.child("model").at, problems) };
      },
    };
  },
};

const PATHS: PathRules<OwnInputs> = {
  /** A table's column may have the bare name of a parameter, with dots for one within a group. */
  pathOf(name, { own }) {
    const paths = nodesIn(own!.parameters).map(({ path }) => path);
    return [name, name.replaceAll(".", "/")].map((one) => `${ROOT}/${one}`).find((one) => paths.includes(one));
  },
  targetsOf(change, { own }, problems) {
    const leaves = [...parameterValues(own!).keys()];
    return nodesNamed({ ...change, value: 0 }, nodesIn(own!.parameters), problems).flatMap(({ path }) => {
      const within = leaves.filter((leaf) => leaf.startsWith(`${path}/`));
      return within.length > 0 ? within : path;
    });
  },
};
