import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { InputError, run, score } from "../../lib/index.js";
import { carecast } from "../support/cli.js";
import { EXAMPLE, hasShared, readJson, scratch, SHARED } from "../support/files.js";
import { ALL_BINS, formFile, type FormParts, withSouth } from "./forms.js";
import { aProject, inputsOf, ROWS, runBriefly, said, studyIn } from "./support.js";

const FLOOR = -708.3964;
const HEADER = "Year, NodeId, Gender, Age, Population, Infected, Newly Infected, On_ART";

/** Each row has 100 people in node 1 and 50 in node 7. A fifth are infected, and half of those treated. */
function rowsAt(years: number[], infections = 2) {
  return years.flatMap((year) =>
    [1, 7].flatMap((node) =>
      [0, 1].flatMap((sex) =>
        [0, 15, 50].map((age) => [year, node, sex, age, ...(node === 1 ? [100, 20, infections, 10] : [50, 10, 0, 5])]),
      ),
    ),
  );
}

const ROWS_OF_REPORT = rowsAt([2000, 2000.5, 2001, 2001.5]);
const textOf = (rows: unknown[][], header = HEADER) => `${[header, ...rows].join("\n")}\n`;

function reportOf(contents: string | Uint8Array = textOf(ROWS_OF_REPORT)) {
  const path = join(scratch(), "report.csv");
  writeFileSync(path, contents);
  return path;
}

/** The report has 300 people of the site's ages, so each stands for 10. */
const SMALL: Partial<FormParts> = {
  site: [3000, 2000, "[15:50)"],
  analyzers: [
    ["Population", "Gaussian", "Provincial", ALL_BINS, 2],
    ["Prevalence", "Beta", "Non-provincial", ALL_BINS, 0.5],
    ["Incidence", "Beta", "Non-provincial", ALL_BINS, 1],
  ],
  observations: {
    Population: [
      [2000, "North", "Male", "[15:50)", 1100, 3, 196],
      [2001, "South", "Female", "[0:50)", 1000, null, 196],
    ],
    Prevalence: [[2000, "All", "Both", "[15:50)", 0.25, null, 40]],
    Incidence: [[2000, "All", "Female", "[15:50)", 0, null, 10]],
  },
};
const form = formFile(SMALL);
const formWith = (observations: FormParts["observations"]) =>
  formFile({ ...SMALL, observations: { ...SMALL.observations, ...observations } });

async function refusal(...given: Parameters<typeof score>) {
  const error = await score(...given).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

describe("a report's score", () => {
  const expected = [
    2 * (0.75 * 99.5 + 0.25 * 100),
    0.5 * (100 + 10 * Math.log(0.2 / 0.25) + 30 * Math.log(0.8 / 0.75)),
    100 + 10 * Math.log(1 - 4 / (150 - 30 - 2)),
  ].map((value) => expect.closeTo(value, 10));

  it("is what the labs' rules give by hand", async () => {
    const { total, analyzers, rows, problems } = await score(form, reportOf());
    expect(analyzers.map((one) => one.score)).toEqual(expected);
    expect(total).toBe(analyzers[0].score + analyzers[1].score + analyzers[2].score);
    expect(rows![0]).toMatchObject({ province: "North", ageBin: "[15:50)", observed: 1100, model: 1000, score: 99.5 });
    expect(problems).toEqual([]);
  });

  const halves = (row: number[], stratum: unknown) => [
    ...row.slice(0, 3),
    stratum,
    row[3],
    ...row.slice(4).map((count) => count / 2),
  ];
  const plain = textOf(ROWS_OF_REPORT);
  it.each<[string, string | Uint8Array, ...RegExp[]]>([
    ["no spaces", plain.replaceAll(", ", ",").replace("Newly ", "Newly_")],
    ["semicolons and decimal commas", plain.replaceAll(",", ";").replaceAll(".", ",").replaceAll("\n", "\r\n")],
    ["UTF-16 and tabs", Buffer.from(`\uFEFF${plain.replaceAll(",", "\t")}`, "utf16le")],
    ["a title and empty rows", `A report\n\n${plain},,,\n\n`],
    [
      "a further stratum",
      textOf(
        ROWS_OF_REPORT.flatMap((row) => [halves(row, "LOW"), halves(row, '"A, B"')]),
        HEADER.replace(" Age", " IP_Key:Risk, Age"),
      ),
      /added up over IP_Key:Risk/,
    ],
    ["the newer format's years", textOf(rowsAt([1999.92, 2000.42, 2000.92, 2001.42])), /2000.42 are read for 2000.5/],
  ])("is the same with %s", async (_, contents, ...remarks) => {
    const { analyzers, problems } = await score(form, reportOf(contents));
    expect(analyzers.map((one) => one.score)).toEqual(expected);
    expect(problems.map(({ problem }) => problem)).toEqual(remarks.map((one) => expect.stringMatching(one)));
  });

  it("adds up a year's infections from shorter periods", async () => {
    const { rows } = await score(
      form,
      reportOf(textOf(rowsAt([2000, 2000.25, 2000.5, 2000.75, 2001, 2001.25, 2001.5], 1))),
    );
    expect(rows!.at(-1)!.model).toBe(4 / (150 - 30 - 1));
  });

  it("floors a fraction of 0 and a row whose density is too small, and warns", async () => {
    // The log density is −(error² + log 2π) ÷ 2 where σ is 1, and passes the floor at an error of 37.616.
    const Population = [
      [2000, "North", "Male", "[15:50)", 1037.61, null, 1.96],
      [2000, "North", "Female", "[15:50)", 1037.62, null, 1.96],
    ];
    // For Beta(1 + ny, 1 + n(1 − y)) at y = 0.5 and x = 0.2, it passes the floor at n = 3,191.7.
    const Prevalence = [3191, 3192].map((count, index) => [2000 + index, "All", "Both", "[15:50)", 0.5, null, count]);
    const report = reportOf(textOf(rowsAt([2000, 2000.5, 2001, 2001.5], 0)));
    const { rows, analyzers, problems } = await score(formWith({ Population, Prevalence }), report);
    expect(rows!.map((row) => row.score === FLOOR)).toEqual([false, true, false, true, true]);
    expect(analyzers.map(({ floored }) => floored)).toEqual([1, 1, 1]);
    expect(problems).toMatchObject([
      { level: "warning", at: { cell: "E6" }, problem: expect.stringMatching(/^3 of 5 rows/) },
    ]);
  });

  it("follows the labs in counting people twice where the Population sheet mixes genders, and warns", async () => {
    const Population = [...SMALL.observations!.Population, [2000, "All", "Both", "[15:50)", 3000, null, 100]];
    const { rows, problems } = await score(formWith({ Population }), reportOf());
    expect(rows![0].model).toBe(500);
    expect(problems[0]).toMatchObject({
      level: "warning",
      problem: expect.stringMatching(/men twice and women twice/),
    });
  });

  it("warns of a time that has fewer rows than the rest", async () => {
    const { problems } = await score(form, reportOf(textOf(ROWS_OF_REPORT.slice(0, -2))));
    expect(problems[0].problem).toMatch(/10 rows at 2001.5, where most times have 12/);
  });

  it.each<[string, RegExp]>([
    [textOf(rowsAt([2000.5, 2001.5])), /Obs-Incidence, cell A5: .* lacks both halves of 2000\./],
    [textOf(rowsAt([2000, 2001, 2002])), /Obs-Population, cell A5: .* lacks the middle of 2000, 2001\./],
    [textOf(ROWS_OF_REPORT.filter((row) => row[1] === 1)), /Site, cell C5: The report has no node 7/],
    [textOf(ROWS_OF_REPORT.filter((row) => row[3] !== 50)), /add the edge 50/],
    [plain.replace("Gender", "Other"), /no column Gender/],
    [plain.replace(" Infected", " Ill"), /line 1: The report has no column Infected/],
    [plain.slice(0, -6), /line 49: This row has 6 cells/],
    [plain + plain, /line 50: The header is repeated/],
    [plain.replace("2000.5,1,0,15,100", "2000.5,1,0,15,NA"), /line 15: Population is "NA"/],
    [`${HEADER}\n`, /no rows/],
    ["a,b\n1,2\n", /not a by-age report/],
  ])("is refused where the report cannot give it: %#", async (contents, message) => {
    expect(await refusal(form, reportOf(contents))).toMatch(message);
  });

  it("is refused for a missing file, or with a run's option", async () => {
    expect(await refusal(form, join(scratch(), "gone.csv"))).toMatch(/no such file/);
    expect(await refusal(form, reportOf(), { scenario: "baseline" })).toMatch(/applies to a run/);
  });

  it("is printed as JSON, or as a table", async () => {
    const [json, text] = await Promise.all(
      [["--json"], []].map((flags) => carecast(["score", form, reportOf(), ...flags])),
    );
    const { total, analyzers } = JSON.parse(json.stdout);
    expect(analyzers.map((one: any) => one.score)).toEqual(expected);
    expect(text.stdout).toMatch(new RegExp(`Total +${total.toFixed(3)}`));
  });
});

describe("a run's score", () => {
  it("is that of each trial's own report, on any number of workers", async () => {
    const project = aProject({ "InputFiles/Static/Demographics.json": withSouth });
    const set = { "config/Simulation_Duration": 7700, "config/x_Base_Population": 0.3 };
    const { location } = await run(project, {
      out: scratch(),
      workers: 1,
      trials: 3,
      seed: 4,
      set,
      reports: ["by-age"],
      scenarios: ["baseline", "more_outreach"],
    });
    const [whole, name, scenario] = [formFile(), "ReportHIVByAgeAndGender", "more_outreach"];
    const reports = [0, 1, 2].map((row) =>
      join(location, "reports", scenario, name, `${name}_TPI000${row}_REP0001.csv`),
    );
    const totals = await Promise.all(reports.map(async (report) => (await score(whole, report)).total));
    const scored = await score(whole, location, { scenario, workers: 1 });
    expect(scored.trials!.map(({ total }) => total)).toEqual(totals);
    expect(scored.total).toBe(totals.toSorted((a, b) => a - b)[1]);
    expect(await score(whole, location, { scenario, workers: 2 })).toEqual(scored);
    expect(await refusal(formFile({ site: [1e6, 2020, "[15:50)"] }), location)).toMatch(
      /does not reach the middle of 2020/,
    );
  });

  it("is refused for another model", async () => {
    const { location } = await run(EXAMPLE, { out: scratch(), trials: 1, workers: 1, years: [2020, 2021] });
    expect(await refusal(form, location)).toMatch(/This run has no campaign/);
  });
});

it("places a calibration's parameters by its own form, though the project has another", async () => {
  const parameters = [["Outreach", true, 0.3, 0.1, 0.9, "Demographic_Coverage__KP_Outreach"]];
  const project = aProject({ "InputFiles/Static/Demographics.json": withSouth });
  const calibrate = { ingestForm: formFile({ parameters }), members: 10 };
  expect(await said("error", studyIn(project, { calibrate }))).toEqual([]);
});

describe("a country model's names", () => {
  const seeding = (Node_List: number[]) => ({
    class: "CampaignEventByYear",
    Start_Year: 1989,
    Nodeset_Config: { class: "NodeSetNodeList", Node_List },
    Event_Coordinator_Config: {
      class: "StandardInterventionDistributionEventCoordinator",
      Demographic_Coverage: 0.1,
      Intervention_Config: { class: "OutbreakIndividual" },
    },
  });
  const studyWith = (outbreaks: number[][]) =>
    studyIn(
      aProject({
        "InputFiles/Static/Demographics.json": withSouth,
        "InputFiles/Templates/campaign_programme.json": ({ Events }) => Events.unshift(...outbreaks.map(seeding)),
        "Data/ingest_form.xlsx": readFileSync(formFile({ parameters: [] })),
        [ROWS]: "seeding_start_year--South,seeding_coverage--South\n1990.5,0.25\n",
      }),
    );

  it("set the one outbreak of that node", async () => {
    const { events } = await inputsOf((await runBriefly(studyWith([[1], [7]]), { scenarios: ["baseline"] })).location);
    expect(events.slice(0, 2)).toMatchObject([
      seeding([1]),
      { Start_Year: 1990.5, Event_Coordinator_Config: { Demographic_Coverage: 0.25 } },
    ]);
  });

  it.each([[[[7], [7]]], [[[1, 7]]]])("are not guessed among the outbreaks in %j", async (outbreaks) => {
    expect((await said("error", studyWith(outbreaks))).join()).toContain("seeding_coverage--South");
  });
});

describe.skipIf(!hasShared)("the recorded case of Zambia", () => {
  const recorded = (name: string) => join(SHARED, "calibration/score_case", name);
  const tableIn = (name: string) =>
    readFileSync(recorded(name), "utf8")
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(","));

  it("has emodpy-workflow's scores, by analyzer and by row", async () => {
    const found = await score(recorded("zambia_ingest_form.xlsm"), recorded("ReportHIVByAgeAndGender.csv"));
    const { total, analyzers } = readJson(recorded("expected.json"));
    expect(found).toMatchObject({
      total: expect.closeTo(total, 9),
      analyzers: analyzers.map(({ channel, rows, score: own }: any) => ({
        channel,
        rows,
        score: expect.closeTo(own, 9),
      })),
    });
    const ours = new Map(
      found.rows!.map((row) => [[row.analyzer, row.year, row.province, row.gender, row.ageBin].join(), row]),
    );
    const theirs = tableIn("expected_rows.csv");
    expect(ours.size).toBe(theirs.length);
    for (const [analyzer, , , year, province, gender, ageBin, , , model, rowScore] of theirs)
      expect(ours.get([analyzer, Math.floor(Number(year)), province, gender, ageBin].join())).toMatchObject({
        model: expect.closeTo(Number(model), 9),
        score: expect.closeTo(Number(rowScore), 9),
      });
  });

  it("has each of its parameters placed", async () => {
    const folder = scratch();
    const paths = tableIn("parameter_paths.csv");
    writeFileSync(join(folder, "rows.csv"), [0, 1].map((column) => paths.map((row) => row[column]).join()).join("\n"));
    const campaign = {
      config: join(SHARED, "campaign/cases/Zambia_country_model/config.json"),
      ingestForm: recorded("zambia_ingest_form.xlsm"),
    };
    writeFileSync(join(folder, "study.json"), JSON.stringify({ campaign, parameterSets: "rows.csv" }));
    const set = { "config/Simulation_Duration": 365, "config/x_Base_Population": 0.0001 };
    const { location } = await run(join(folder, "study.json"), { out: scratch(), workers: 1, set });
    const { destinations } = readJson(location, "model.json").parameterSets;
    expect(destinations.map(({ path }: any) => path)).toEqual(paths.map((row) => row[4]));
  });
});
