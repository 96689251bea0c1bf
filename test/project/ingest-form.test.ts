import { Readable } from "node:stream";
import { describe, expect, it, vi } from "vitest";
import { diskPath, diskSource } from "../../lib/input/disk-source.js";
import { InputFiles } from "../../lib/input/files.js";
import { Problems } from "../../lib/input/problems.js";
import { widthOf } from "../../lib/models/layout.js";
import type { CampaignFiles } from "../../lib/models/campaign/files/prepared.js";
import { readForm } from "../../lib/models/campaign/form/for-model.js";
import { countsInReport } from "../../lib/models/campaign/form/for-report.js";
import { openForm } from "../../lib/models/campaign/form/pages.js";
import { readIngestForm } from "../../lib/models/campaign/form/parameters.js";
import { readTargets } from "../../lib/models/campaign/form/targets.js";
import { campaignPart } from "../../lib/models/campaign/part.js";
import { overrideFiles } from "../../lib/models/campaign/paths/override.js";
import { CampaignSimulation } from "../../lib/models/campaign/simulation.js";
import { World } from "../../lib/models/campaign/world/world.js";
import { PARTS } from "../../lib/registry/registry.js";
import { readerOf } from "../../lib/study/input/reader.js";
import { ALL_BINS, formFile, type FormParts, PARTS_OF_FORM, withCell, withSouth } from "./forms.js";
import { aProject } from "./support.js";

const files = () => new InputFiles(diskSource);
const project = diskPath(aProject({ "InputFiles/Static/Demographics.json": withSouth }));
const study: any = await readerOf(PARTS).read(files(), project, {}, new Problems());
const fitting = campaignPart.fitting!;

function model(settings: Record<string, any> = {}): CampaignFiles {
  const overrides = Object.entries(settings).map(([key, value]) => ({ path: `config/${key}`, value, at: {} }));
  const problems = new Problems();
  const changed = overrideFiles(study.campaign, overrides, problems);
  problems.throwIfErrors();
  return changed;
}

const opened = (changes: Partial<FormParts> = {}) => openForm(files(), diskPath(formFile(changes)));

async function read(changes: Partial<FormParts> = {}, campaign = model()) {
  const problems = new Problems();
  const form = await problems.attempt(async () => readForm(await opened(changes), campaign, problems));
  const [errors, warnings, notes] = ["error", "warning", "note"].map((level) =>
    problems.all
      .filter((one) => one.level === level)
      .map(({ at, problem, remedy }) => `${at.sheet} ${at.cell}: ${problem} ${remedy}`),
  );
  return { form: form!, errors, warnings, notes };
}

const one = (pattern: RegExp) => [expect.stringMatching(pattern)];
const { analyzers, observations, parameters } = PARTS_OF_FORM;

describe("a form's targets", () => {
  it("are the rows that analyzers take, each once, weighted by its share of the score", async () => {
    const { form, errors, warnings, notes } = await read();
    expect([errors, warnings]).toEqual([[], []]);
    expect(notes).toContainEqual(expect.stringMatching(/^Obs-Prevalence A8: No analyzer takes 1 of the 4/));
    expect(form.targets.map(({ measure, group, year }) => `${measure}, ${group}, ${year}`)).toEqual([
      "Population, North Male 0-14, 1995",
      "Population, South Female 15-99, 1995",
      "Prevalence, North Female 15-24, 1998",
      "Prevalence, South Male 25-49, 2006",
      "Prevalence, North 15-49, 2006",
      "Incidence, 15-49, 1998",
      "OnART, Female 15-99, 2008",
      "ARTCoverage, 15-49, 2008",
    ]);
    const shares = [0.025, 0.075, 0.075 + 0.1, 0.075 + 0.1, 0.15, 0.1, 0.2, 0.1];
    expect(form.targets.map(({ weight }) => weight)).toEqual(shares.map((share) => expect.closeTo(8 * share, 12)));
    expect(form.targets[0]).toMatchObject({ sd: 100_000, place: "North", sex: "Male", age: "0-14", use: "fitted" });
    expect(form.targets[2]).toMatchObject({ sample: 50, value: 0.1, at: { sheet: "Obs-Prevalence", cell: "E5" } });
    expect(form.ranges).toMatchObject([{ name: "Base Infectivity", low: 0.001, high: 0.005, start: 0.003 }]);
    expect(form.fixed).toMatchObject([{ name: "Seed Year", value: 1990 }]);
    expect(JSON.parse(JSON.stringify(form.rules))).toEqual(form.rules);
  });

  const { OnART, ...others } = observations;
  it.each<[string, Partial<FormParts>]>([
    [
      "On_ART",
      { observations: { ...others, On_ART: OnART }, analyzers: analyzers.with(4, analyzers[4].with(0, "On_ART")) },
    ],
    ["Count", { headers: { Incidence: ["Year", "Province", "Gender", "Age Bin", "Incidence", "Weight", "Count"] } }],
    ["a comma in a bin", withCell("Prevalence", 3, "[15, 25)")],
    ["a number as text", withCell("Prevalence", 4, "10%")],
    ["another case", withCell("Prevalence", 1, "NORTH")],
    ["no named ranges", { hasNoNames: true }],
  ])("are the same with %s", async (_, changes) => {
    const [plain, { form, errors, warnings }] = [await read(), await read(changes)];
    expect([errors, warnings]).toEqual([[], []]);
    expect([form.rules, form.ranges]).toEqual([plain.form.rules, plain.form.ranges]);
  });

  const range = (row: unknown[]) => ({ parameters: [row, parameters[1]] });
  const analyzer = (row: unknown[]) => ({ analyzers: [...analyzers, row] });
  it.each<[Partial<FormParts>, RegExp]>([
    [analyzer(["CMDPrevalence", "Beta", "Provincial", ALL_BINS, 1]), /^Analyzers A9: The model has no channel/],
    [analyzer(["OnART", "Gaussian", "Provincial", ALL_BINS, 1]), /^Analyzers A9: This analyzer takes nothing/],
    [analyzer(["OnART", "Beta", "Non-provincial", ALL_BINS, 1]), /^Analyzers B9: OnART is a count/],
    [analyzer(["OnART", "Gaussian", "Non-provincial", ALL_BINS]), /^Analyzers E9: .* is blank/],
    [withCell("Prevalence", 1, "Nort"), /^Obs-Prevalence B5: .*nearest is "North"/],
    [{ nodes: { North: 1, South: 2 } }, /^Site C5: The model has no node 2, which the form calls "South".* 1, 7/],
    [withCell("Prevalence", 0, 2031), /^Obs-Prevalence A5: .* does not reach the middle of 2031/],
    [withCell("Incidence", 0, 1987), /^Obs-Incidence A5: .* does not reach both halves of 1987/],
    [{ site: [1e6, 2040, "[15:50)"] }, /^Site B3: .* does not reach the middle of 2040/],
    [withCell("Population", 3, "[0:5)"), /^Obs-Population D5: The age bin \[0:5\) .* add the edge 5 to/],
    [withCell("Population", 3, "0-14"), /^Obs-Population D5: .* not an age bin/],
    [withCell("Prevalence", 4, 10), /^Obs-Prevalence E5: Prevalence is 10, but it is a fraction/],
    [withCell("Prevalence", 2, null), /^Obs-Prevalence C5: The gender is blank/],
    [withCell("Population", 6, 0), /^Obs-Population G5: The two_sigma is 0/],
    [{ scaling: { Incidence: "Scaling" } }, /^Observations metadata A4: Incidence is a fraction/],
    [range(["Base Infectivity", true, 0.003, 0.003, 0.003]), /^Model Parameters D2: The range of .* is empty/],
    [range(["Base Infectivity", true, 0.003, 0.001]), /^Model Parameters E2: The max of .* is blank/],
    [
      {
        headers: { OnART: ["Year", "Province", "Gender", "AgeBin", "Risk", "OnART", "weight", "two_sigma"] },
        observations: { ...others, OnART: [OnART[0].toSpliced(4, 0, "HIGH")] },
      },
      /^Obs-OnART E3: Observations cannot be told apart by "Risk"/,
    ],
  ])("are refused with their cell: %#", async (changes, said) => {
    expect((await read(changes)).errors).toEqual(one(said));
  });

  it.each<[Partial<FormParts>, RegExp]>([
    [withCell("OnART", 0, 2007.5), /^Obs-OnART A5: .* read at the start of 2008/],
    [{ lastRow: 7 }, /^Obs-Prevalence A8: This row is below the range/],
    [{ observations: { ...others, OnART: [...OnART, ...OnART] } }, /^Obs-OnART E6: .* also in cell E5/],
    [{ scaling: { OnART: "Non-scaling" } }, /OnART is not scaled/],
    [
      { headers: { OnART: ["Year", "Province", "Gender", "AgeBin", "OnART", "weight", "effective_count"] } },
      /^Obs-OnART G4: .* read as two_sigma/,
    ],
  ])("come with a warning where they may not be what was meant: %#", async (changes, said) => {
    expect(await read(changes)).toMatchObject({ errors: [], warnings: one(said) });
  });

  it("do not keep a faulty form from placing parameters", async () => {
    const faulty = formFile({ ...withCell("Prevalence", 4, "high"), analyzers: [], site: [] });
    expect(await readIngestForm(files(), diskPath(faulty))).toMatchObject({
      parameters: [{ addresses: ["Base_Infectivity"] }, { isCalibrated: false }],
      places: ["North", "South"],
    });
  });
});

describe("a form's observer", () => {
  const REPORT = "Report_HIV_ByAgeAndGender";
  it.each([
    ["the labs' format", {}],
    ["the newer format", { [`${REPORT}_Use_Old_Format`]: 0, [`${REPORT}_Start_Year`]: 1994 }],
    [
      "further strata and ages",
      {
        [`${REPORT}_Collect_Circumcision_Data`]: 1,
        [`${REPORT}_Collect_HIV_Data`]: 1,
        [`${REPORT}_Collect_Age_Bins_Data`]: [0, 5, 15, 20, 25, 50, 100],
      },
    ],
  ])("gives what the trial's whole report does, in %s", async (_, settings) => {
    const campaign = model({ Simulation_Duration: 8030, ...settings });
    const { rules } = (await read({}, campaign)).form;
    const simulation = new CampaignSimulation(campaign, 5);
    const text = simulation.describeTrial(3, new Float64Array(widthOf(simulation.stored)), { byAge: true }) as string;
    const report = { file: "report.csv", bytes: Readable.from([Buffer.from(text)]) };
    const expected = (
      await countsInReport(await readTargets(await opened(), new Problems()), report, new Problems())
    ).values();
    expect(Math.min(...expected)).toBeGreaterThan(0);
    expect(fitting.observer!({ campaign }, rules, 5)(3)).toEqual(expected);
  });

  it("stops at the middle of the last year that it needs", async () => {
    const { rules } = (await read()).form;
    const advance = vi.spyOn(World.prototype, "advance");
    fitting.observer!({ campaign: model({ x_Base_Population: 0.1 }) }, rules, 5)(1);
    expect(advance).toHaveBeenCalledTimes((2008.5 - 1988) * 12 + 1);
    advance.mockRestore();
  });
});

it("cuts a campaign down to some years without changing their values", () => {
  const whole: CampaignFiles = { ...model({ Simulation_Duration: 4380 }), reports: ["by-age"] };
  const valuesOf = (campaign: CampaignFiles) => {
    const simulation = new CampaignSimulation(campaign, 5);
    const values = new Float64Array(widthOf(simulation.stored));
    simulation.runTrial(1, values);
    const all = simulation.stored.flatMap(({ measure, group, periods }) =>
      periods.map(({ year }) => ({ measure, group, year })),
    );
    const kept = all.map((cell, index) => ({ ...cell, value: values[index] }));
    return { steps: simulation.course.steps, values: kept.filter(({ year }) => year === 1993 || year === 1994) };
  };
  const cut = valuesOf(fitting.within!({ campaign: { ...whole, years: [1997, 1999] } }, [1993, 1994]).campaign!);
  expect(cut.values).toEqual(valuesOf(whole).values);
  expect(cut.steps).toBeLessThanOrEqual(7 * 12 + 1);
});
