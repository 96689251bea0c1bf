// However a study or a campaign is mangled, checking it gives problems to mend and never a crash.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { stringify } from "yaml";
import { InputError, validate } from "../../lib/index.js";
import { ROOT } from "../support/files.js";
import { aStudy, LINKED, WORKFORCE, YEARLY_VISIT } from "./support.js";

const SETTINGS = { seed: 20_240_611, numRuns: Number(process.env.CARECAST_PROPERTY_RUNS ?? 60) };
const MINUTES = "tasks/ANC/MinsPerContact";
const POINTS = "name,population,Nurse\nNorth,20000,4\nSouth,35000,7\n";
const FILES = { "campaign.json": YEARLY_VISIT, "points.csv": POINTS };
const PLACES = { ...WORKFORCE, sweep: { catchments: "points.csv" }, salaries: { Nurse: 6000 } };
const GRID = { ...WORKFORCE, sweep: { grid: { [MINUTES]: [20, 30], "tasks/*/MinsPerContact": { scale: [1, 1.2] } } } };
const STUDIES = [LINKED, PLACES, GRID];
const COUNTRY = Object.fromEntries(
  ["config.json", "demographics.json", "campaign.json"].map((name) => [
    name,
    readFileSync(join(ROOT, "examples/country", name), "utf8"),
  ]),
);
const countryWith = (name: string, text: string) => {
  const files = { ...COUNTRY, [name]: text };
  return aStudy(files["config.json"], files, "config.json");
};

const ODD_SCALARS = [undefined, null, true, 0, -1, 0.5, 1e308, "", " ", "*", "/", "ጤና", "__proto__", "constructor"];
const ODD_SHAPES = [[], [null], [[]], [{}], {}, { scale: null }, { toString: 1 }];
const oddValue = fc.constantFrom<unknown>(...ODD_SCALARS, ...ODD_SHAPES);

function pathsIn(value: unknown): string[][] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [[key], ...pathsIn(inner).map((rest) => [key, ...rest])]);
}

function withOddValue(document: object) {
  return fc.tuple(fc.constantFrom(...pathsIn(document)), oddValue).map(([path, value]) => {
    const copy = JSON.parse(JSON.stringify(document));
    path.slice(0, -1).reduce((parent, key) => parent[key], copy)[path.at(-1)!] = value;
    return copy as object;
  });
}

function withSlip(text: string) {
  const typed = fc.constantFrom("", ..."\n\t\0 \"',;:-[]{}*&!#|%\\é9".split(""), "*a", "&a ", "<<: ", "---\n", "1e999");
  return fc
    .tuple(fc.nat(text.length), fc.constantFrom(0, 1, 5, text.length), typed)
    .map(([at, lost, added]) => text.slice(0, at) + added + text.slice(at + lost));
}

function mangled(documents: object[], write: (document: object) => string) {
  return fc.oneof(...documents.flatMap((one) => [withOddValue(one).map((odd) => write(odd)), withSlip(write(one))]));
}

it.each<[string, fc.Arbitrary<string>, (text: string) => string]>([
  ["study in YAML", mangled(STUDIES, stringify), (text) => aStudy(text, FILES)],
  ["study in JSON", mangled(STUDIES, JSON.stringify), (text) => aStudy(text, FILES, "study.json")],
  ["table of points", withSlip(POINTS), (text) => aStudy(PLACES, { "points.csv": text })],
  ["campaign", mangled([JSON.parse(YEARLY_VISIT)], JSON.stringify), (text) => aStudy(text, {}, "campaign.json")],
  ["config", mangled([JSON.parse(COUNTRY["config.json"])], JSON.stringify), (text) => countryWith("config.json", text)],
  [
    "demographics file",
    mangled([JSON.parse(COUNTRY["demographics.json"])], JSON.stringify),
    (text) => countryWith("demographics.json", text),
  ],
])("a mangled %s is accepted or refused as bad input", { timeout: 120_000 }, async (_, texts, saved) => {
  const property = fc.asyncProperty(texts, async (text) => {
    const problems = await validate(saved(text)).catch((error: unknown) => {
      if (error instanceof InputError) return error.problems;
      throw error;
    });
    expect(problems).toBeInstanceOf(Array);
  });
  await fc.assert(property, SETTINGS);
});

it("begins with files that are sound", async () => {
  const inputs = [...STUDIES.map((study) => aStudy(study, FILES)), aStudy(YEARLY_VISIT, {}, "campaign.json")];
  for (const input of inputs) expect((await validate(input)).filter(({ level }) => level === "error")).toEqual([]);
});
