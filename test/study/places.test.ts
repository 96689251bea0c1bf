import { describe, expect, it } from "vitest";
import * as XLSX from "@e965/xlsx";
import { validate } from "../../lib/index.js";
import { diskPath, diskSource } from "../../lib/input/disk-source.js";
import { prepare } from "../../lib/run/prepare.js";
import type { Study } from "../../lib/study/basics/study.js";
import type { Sweep } from "../../lib/study/basics/sweep.js";
import { carecast } from "../support/cli.js";
import { scratch } from "../support/files.js";
import { aStudy, runStudy, WORKFORCE } from "./support.js";

const STUDY = { ...WORKFORCE, years: "2020-2021", trials: 2, perTask: false };
const studyOf = (catchments: string | object = "places.csv") => ({ ...STUDY, sweep: { catchments } });

async function placesIn(text: string | Uint8Array, catchments?: string | object) {
  const file = typeof text === "string" ? "places.csv" : "places.xlsx";
  const input = aStudy(studyOf(catchments ?? file), { [file]: text });
  const { prepared, warnings } = await prepare(diskSource, diskPath(input), {});
  const { axes, rows } = (prepared as Study).sweep as Extract<Sweep, { rows: unknown }>;
  return {
    places: rows.map(({ name, values, groups }) => [name, ...values, groups!.join("; ")].join("|")),
    columns: axes.slice(1).map(({ path }) => path),
    said: warnings.map(({ problem }) => problem).join("\n"),
  };
}

function workbookOf(sheets: Record<string, unknown[][]>) {
  const book = XLSX.utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(rows), name);
  return XLSX.write(book, { type: "buffer", bookType: "xlsx" });
}

describe("a list of places", () => {
  it.each([
    ["District,Population\nA,5000", ["A|5000|"]],
    ["S/N,Facility name,Facility code,Facility type,Catchment pop.\n1,A,X1,Clinic,5000", ["A|5000|"]],
    ["Province,Unit,Population\nN,A,1000\nN,B,2500", ["A|1000|Province: N", "B|2500|Province: N"]],
    [
      "name,population,TASKS/MALARIA/Starting rate in pop\nWard 1/12,900,0.1\nWard 11/2,800,",
      ["Ward 1/12|900|0.1|", "Ward 11/2|800||"],
    ],
    ["name,population,Nurse\nA,600,1\nB,1400,3\nCoast Region,2000,4\nC,250,1", ["A|600|1|", "B|1400|3|", "C|250|1|"]],
    [
      "name,population\nKENYA,2950\nCOAST,2000\nAa,600\nBb,1400\nUP,950\nCc,250\nDd,700",
      ["Aa|600|", "Bb|1400|", "Cc|250|", "Dd|700|"],
    ],
    ["name,population\nA,600*\nB,1400\nTotal,2000\nAverage,1000", ["A|600|", "B|1400|"]],
    ["Table 3. Population (in thousands)\nname,population\nA,160.5", ["A|160500|"]],
    ["name,Population\n,(thousands)\nA,600", ["A|600000|"]],
    ["name,population\nCoast\nA,600\nUp\nB,900\nNote: 2020", ["A|600|Group: Coast", "B|900|Group: Up"]],
    ["Region,District,Population\nCoast,,2000\n,A,600\n,B,1400", ["A|600|Region: Coast", "B|1400|Region: Coast"]],
    ["Region,District,Population\nCoast,A,600\n〃,B,1400", ["A|600|Region: Coast", "B|1400|Region: Coast"]],
    ['name,population,salaries/all\nA,900,"7,000"', ["A|900|7000|"]],
    ["Woreda,Male population,Pop2020,Pop2025,Under-5 population\nA,1,5000,6000,2", ["A|5000|"]],
    ["Staffing by district\n\nTown;Habitants\nA;60.000\nB;1 200 000\nSource: census", ["A|60000|", "B|1200000|"]],
    ['name,population\nA,"60,000"\nB,60k\nC,1.2 million\nD,~5000', ["A|60000|", "B|60000|", "C|1200000|", "D|5000|"]],
    ["name,population\nA,250.125\nB,7000.5", ["A|250.125|", "B|7000.5|"]],
    ["name,Population ('000)\nA,60.125", ["A|60125|"]],
    ["name,population\nA,1000\nB,2500\nTOTAL,3500", ["A|1000|", "B|2500|"]],
    ["name,population\nNational,3500\nA,1000\nB,2500", ["A|1000|", "B|2500|"]],
    ["name,population\nA,1000\nTotal Care Clinic,2500", ["A|1000|", "Total Care Clinic|2500|"]],
    [
      "Region,District,Population\nN,A,1000\n,B,2500\n,N total,3500\nS,A,700\nS total,,700",
      ["A (N)|1000|Region: N", "B|2500|Region: N", "A (S)|700|Region: S"],
    ],
    [
      "Zone,Region,Woreda,Population\nEast,N,A,1000\nEast,S,B,2500\nWest,s.,C,700",
      ["A|1000|Region: N; Zone: East (N)", "B|2500|Region: S; Zone: East (S)", "C|700|Region: S; Zone: West"],
    ],
  ])("is read from %j", async (text, places) => {
    expect((await placesIn(text)).places).toEqual(places);
  });

  it("knows roles in the plural and by year, a dash for none, and a blank for unknown", async () => {
    const { places, columns, said } = await placesIn(
      "name,population,No. of nurses,Midwives (FTE),CHWs 2021,Beds\nA,5000,-,2.5,3,9\nB,7000,,n/a,4,9",
    );
    expect(columns).toEqual(["staff/Nurse", "staff/Midwife", "staff/CHW/2021"]);
    expect(places).toEqual(["A|5000|0|2.5|3|", "B|7000|||4|"]);
    expect(said).toMatch(/"Beds" are not used[^]*B has no figure for staff\/Nurse/);
  });

  it.each([
    ["name,population,Vacant posts,\n,,Nurses,Midwives\nA,900,8,4", [], "A|900|"],
    [",,Required staff\nname,population,Nurses,Midwives\nA,900,8,4", [], "A|900|"],
    ["name,population,Required,,Available\n,,Nurses,CHWs,Nurses,CHWs\nA,900,8,4,2,1", ["Nurse", "CHW"], "A|900|2|1|"],
    [
      "name,population,Nurses,,CHWs\n,,Sanctioned,In post,Sanctioned,In post\nA,900,8,4,2,1",
      ["Nurse", "CHW"],
      "A|900|4|1|",
    ],
    ["name,Population,,,Nurses\n,Male,Female,Total,Male,Total\nA,400,500,900,1,3", ["Nurse"], "A|900|3|"],
    ["name,population,Nurses\n,,2020,2021\nA,900,8,9", ["Nurse/2020", "Nurse/2021"], "A|900|8|9|"],
  ])("takes both rows of the header %j", async (text, roles, place) => {
    expect(await placesIn(text)).toMatchObject({ columns: roles.map((role) => `staff/${role}`), places: [place] });
  });

  it("is found in a workbook, under a title and a header of two rows", async () => {
    const list = [
      ["Ministry list"],
      ["District", "Population", "Staff"],
      [null, null, "Nurse", "CHW"],
      ["A", 5000, 1, 2, "closed"],
    ];
    const { places, said } = await placesIn(workbookOf({ Cover: [["Read me"]], List: list }));
    expect(places).toEqual(["A|5000|1|2|"]);
    expect(said).toContain("and not Cover");
  });

  it("has the sheet and the columns that the study names", async () => {
    const sheets = {
      Old: [
        ["name", "population"],
        ["Z", 900],
      ],
      New: [
        ["Unit", "Kind", "Served"],
        ["A", "Rural", 5000],
      ],
    };
    const choice = { file: "places.xlsx", sheet: "New", name: "Unit", population: "Served", groupBy: "Kind" };
    expect(await placesIn(workbookOf(sheets), choice)).toMatchObject({
      places: ["A|5000|Kind: Rural"],
      said: expect.not.stringContaining("sheet"),
    });
  });

  it.each([
    ["name,people served,inhabitants\nA,5000,6000", "error", "which column is the population"],
    ["name,Nurse\nA,5", "error", '"population"'],
    ["population,Nurse\n5000,5", "error", '"name" is missing'],
    ["name,population,Nurce\nA,5000,5", "error", 'nearest is "Nurse"'],
    ["name,population,Nurse,Nurses\nA,5000,5,6", "error", "staff/Nurse too"],
    ["name,population,Nurse\nA,5000,some", "error", "not a number"],
    ["name,population\nA,60,000", "error", "no column header"],
    ["name,population\nA,5000\n,700", "error", "no name"],
    ["name,population\nA,0", "error", "not a population"],
    ["name,population,tasks/Malria/StartingRateInPop\nA,5000,0.1", "error", "tasks/Malaria/"],
    ["name,population,salaries/Nurse\nA,5000,900\nB,7000,", "error", "cannot be added up"],
    ["name,population\nA,60", "warning", "in thousands"],
    ["name,Population 2024\nA,5000", "warning", "population of 2020"],
    ["name,population\nA,1000\nB,2500\nZambia,3500", "warning", "their total"],
    ["Region,name,population\nN,A,1000\nN,B,2500\n,C,700", "warning", "no Region"],
    ["name,population\nA,600\nB,140\nTotal,2000", "warning", "not the sum"],
    ["name,population\nA,600\nB,1400\nCoast,2000\nC,250", "warning", "figures of Coast are the sum"],
    ["name,population\nA,160.5", "warning", "in thousands"],
    ["name,population\nA,1000\nB", "warning", "left out"],
  ])("is remarked on if it is %j", async (text, level, words) => {
    const found = await validate(aStudy(studyOf(), { "places.csv": text }));
    expect(
      found.filter((one) => one.level === level).map(({ problem, remedy }) => `${problem} ${remedy}`),
    ).toContainEqual(expect.stringContaining(words));
  });

  it.each([
    ["Population", 1],
    ["Population 2020", 0],
  ])("doubts the year of %s if the staff are dated later", async (header, count) => {
    const study = { ...studyOf(), staff: { all: { year: 2021 } } };
    const found = await validate(aStudy(study, { "places.csv": `name,${header},Nurse\nA,5000,1` }));
    expect(found.filter(({ problem }) => problem.includes("though the staff are those of 2021"))).toHaveLength(count);
  });

  it("warns that the study's own numbers of people are each place's", async () => {
    const study = { ...studyOf(), staff: { Nurse: { year: 2020, hires: 50 } } };
    const found = await validate(aStudy(study, { "places.csv": "name,population,Nurse\nA,5000,1\nB,7000,2" }));
    expect(found.map(({ problem }) => problem)).toContainEqual(expect.stringContaining("for each of 2 places"));
  });
});

describe("a study of places", () => {
  const RATE = "tasks/Malaria/StartingRateInPop";
  const LIST = `Region,District,Population,Nurse,${RATE}\nNorth,Small,50000,0,0.4\nNorth,Big,500000,900,\nSouth,Mid,80000,9,0.02`;
  const study = { ...studyOf(), trials: 20, salaries: { all: 1000 } };

  it("gives a place its own rates, and totals each group", async () => {
    const { csv, rows, means, record } = await runStudy(study, { "places.csv": LIST });
    const alone = async (set: object) =>
      (await runStudy({ ...STUDY, trials: 20, set })).means({ measure: "Staff", group: "all" });
    const staff = [0, 1, 2].map((point) => means({ point, measure: "Staff", group: "all" }));
    expect(csv("points.csv")[1]).toMatchObject({ name: "Big", "staff/Nurse": "900", [RATE]: "" });
    expect(csv("analysis/places.csv")[0].within).toBe("Region: North");
    expect(staff[0]).toEqual(await alone({ "scenario/BaselinePop": 50_000, [RATE]: 0.4 }));
    expect(staff[1]).toEqual(await alone({ "scenario/BaselinePop": 500_000 }));

    const total = (point: string, measure = "Staff") =>
      Number(rows({ point, measure, group: "all", year: 2021, month: "" }, csv("analysis/totals.csv"))[0].mean);
    expect(total("Region: North")).toBeCloseTo(staff[0][1] + staff[1][1], 9);
    expect(total("Region: South")).toBeCloseTo(staff[2][1], 9);
    expect(total("all", "StaffCost")).toBeCloseTo(1000 * (total("Region: North") + total("Region: South")), 5);
    expect(record.headline).toMatchObject({ isTotal: true, rows: [{ year: 2020 }, { mean: total("all") }] });

    const [north] = rows({ point: "Region: North", role: "Nurse", year: 2021 }, csv("analysis/staffing.csv"));
    expect(north).toMatchObject({ current: "900", chance_of_shortfall: "0" });
    expect(Number(north.shortage)).toBeCloseTo(means({ point: 0, measure: "Staff", group: "Nurse" })[1], 9);
    expect(csv("analysis/places.csv").map(({ rank, name, population }) => `${rank} ${name} ${population}`)).toEqual([
      "1 Small 50000",
      "2 Mid 80000",
      "3 Big 500000",
      " All places 630000",
      "1 Region: North 550000",
      "2 Region: South 80000",
    ]);
  });

  it("lets a scenario scale each place's own values, and leaves unknown staff unknown", async () => {
    const scenarios = { Base: {}, More: { "staff/Nurse": { scale: 1.5 }, "scenario/BaselinePop": { scale: 2 } } };
    const { csv, rows, means, record } = await runStudy(
      { ...studyOf(), scenarios },
      { "places.csv": "name,population,Nurse\nA,5000,4\nB,7000," },
    );
    const staff = rows({ scenario: "More", role: "Nurse", year: 2020 }, csv("analysis/staffing.csv"));
    expect(staff.map(({ current }) => current)).toEqual(["6", "", ""]);
    expect(Math.abs(means({ point: 1, scenario: "More", measure: "Population" })[0] - 14_000)).toBeLessThan(30);
    expect(record.warnings.filter(({ problem }) => problem.includes("replaces"))).toEqual([]);
  });

  it("leads with the total on a terminal, and then ranks the places", async () => {
    const { stdout } = await carecast([
      "run",
      aStudy(study, { "places.csv": LIST }),
      "--out",
      scratch(),
      "--workers",
      "1",
    ]);
    expect(stdout).toMatch(/^Staff needed in all 3 places[^]*Small[^]*Mid[^]*Big[^]*Region: North/);
  });
});
