// Puts the campaign engine, which is nearly half of the trial function, in a file that only a campaign's run loads.
// A workbook's trial takes a millisecond, so for it the load is most of a cold start.
import { join, relative, sep } from "node:path";

const ROOT = join(import.meta.dirname, "..");

/** All the ways into the engine: by module under lib/models, what the models' own entries import from it. */
const DOORS = {
  "campaign/simulation.js": ["CampaignSimulation"],
  "campaign/plan/plan.js": ["planOf"],
  "campaign/paths/override.js": ["overrideFiles", "valuesIn"],
  "campaign/paths/addresses.js": ["isAddress"],
  "campaign/scoring/observer.js": ["observerOf"],
  "linked/simulation.js": ["LinkedSimulation"],
};
const ENTRIES = /^lib\/models\/(campaign|linked)\/(model|part)\.ts$/;

const SOURCES = {
  engine: Object.entries(DOORS)
    .map(([path, names]) => `export { ${names.join(", ")} } from "./lib/models/${path}";`)
    .join("\n"),
  doors: `let engine;
    export async function loadEngine() { engine ??= await import("apart:engine"); }
    const door = (name) => function (...given) {
      if (!engine) throw new Error(name + " was used before the campaign engine was loaded.");
      return new.target ? new engine[name](...given) : engine[name](...given);
    };
    ${Object.values(DOORS)
      .flat()
      .map((name) => `export const ${name} = door("${name}");`)
      .join("\n")}`,
  "open-runs": `import { loadEngine } from "apart:doors";
    import { openRun as open } from "./lib/cloud/steps/open-runs.js";
    export async function openRun(...given) {
      const opened = await open(...given);
      if (opened.run.model.name === "campaign" || opened.run.prepared.campaign) await loadEngine();
      return opened;
    }`,
};

const fromRoot = (path) => relative(ROOT, path).replaceAll(sep, "/");

export const campaignsApart = {
  name: "campaigns-apart",
  setup(bundler) {
    const namespace = "apart";
    Object.assign(bundler.initialOptions, { splitting: true, chunkNames: "[name]-[hash]" });
    bundler.onResolve({ filter: /^apart:/ }, ({ path }) => ({ path: path.slice("apart:".length), namespace }));
    bundler.onResolve({ filter: /^\.\/open-runs\.js$/ }, () => ({ path: "open-runs", namespace }));
    bundler.onResolve({ filter: /^\.\//, namespace: "file" }, ({ path, importer, resolveDir }) =>
      ENTRIES.test(fromRoot(importer)) && fromRoot(join(resolveDir, path)).replace("lib/models/", "") in DOORS
        ? { path: "doors", namespace }
        : undefined,
    );
    bundler.onLoad({ filter: /./, namespace }, ({ path }) => ({ contents: SOURCES[path], resolveDir: ROOT }));
  },
};
