import * as fc from "fast-check";
import { expect, it } from "vitest";
import { InputError, type Problem } from "../../../lib/base/errors.js";
import { diskPath, diskSource } from "../../../lib/input/disk-source.js";
import { widthOf } from "../../../lib/models/layout.js";
import { prepare } from "../../../lib/run/prepare.js";
import { EXAMPLE } from "../../support/files.js";
import { aWorkbook } from "../../support/workbooks.js";
import { allSpoils, type Spoil } from "./spoils.js";

const MEASURES = new Set(["Staff", "TotalHours", "ClinicalHours", "Population"]);
/** With ALL_SPOILS set, every spoil whose title matches it is tried: some minutes for all. */
const chosen = process.env.ALL_SPOILS;
const isExhaustive = chosen !== undefined;

/** Every scenario's figures in one trial, without the names that only label them. */
async function answerOf(
  input: string,
  stochastic: boolean,
): Promise<{ figures?: string; problems: readonly Problem[] }> {
  try {
    const { model, prepared, warnings } = await prepare(diskSource, diskPath(input), { stochastic });
    const figures = model.scenarios(prepared).map((scenario) => {
      const simulation = model.simulation(prepared, scenario, 1);
      const values = new Float64Array(widthOf(simulation.stored));
      simulation.runTrial(1, values);
      let end = 0;
      return simulation.stored
        .map(({ measure, periods }) => {
          end += periods.length;
          return MEASURES.has(measure)
            ? [...values.subarray(end - periods.length, end)].map((value) => value.toPrecision(10)).join()
            : "";
        })
        .filter(Boolean)
        .toSorted();
    });
    return { figures: figures.join(), problems: warnings };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}

/** By its sheet and row, by the sheet alone where its layout is spoiled, or by a name that was or is there. */
function namesPlace({ at, problem, remedy }: Problem, { sheet, row, names }: Spoil) {
  const isLayout = row === undefined || row <= (sheet === "TaskCadres" ? 2 : 1);
  if (at.sheet === sheet && (isLayout || Number(at.cell?.replace(/\D+/, "")) === row)) return true;
  // A curve or a set of bands is faulty as a whole.
  if (at.sheet === sheet && /^The (curve|bands)|^There (are no bands|is no row)/.test(problem)) return true;
  return names.some((name) => `${at.sheet} ${problem} ${remedy}`.includes(name));
}

it(
  "gives the same answer, or names the place, when one name, header, cell or sheet is spoiled",
  { timeout: 600_000 },
  async () => {
    const clean = [await answerOf(EXAMPLE, false), await answerOf(EXAMPLE, true)];
    expect(clean.flatMap(({ problems }) => problems)).toEqual([]);

    const spoils = allSpoils();
    const silent: string[] = [];
    let moved = 0;
    const tried = isExhaustive
      ? spoils.filter(({ title }) => new RegExp(chosen).test(title))
      : fc.sample(fc.noBias(fc.constantFrom(...spoils)), { seed: 2024, numRuns: 250 });
    for (const spoil of tried) {
      // Draws go by the names of tasks and bands, so a new name alone would move a random trial.
      const stochastic = spoil.sheet === "StochasticParameters";
      const { figures, problems } = await answerOf(aWorkbook(spoil.edit), stochastic);
      if (figures === clean[Number(stochastic)].figures) continue;
      if (figures !== undefined) moved++;
      if (!problems.some((problem) => namesPlace(problem, spoil)))
        silent.push(`${spoil.title}: ${problems[0]?.problem ?? "no remark"}`);
    }
    if (isExhaustive) console.log(`${tried.length} spoils, of which ${moved} ran with another answer.`);
    expect(silent).toEqual([]);
    expect(moved).toBeGreaterThan(tried.length / 10);
  },
);
