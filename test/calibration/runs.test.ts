import { cpSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compare, type Progress, resume, run, trial, validate } from "../../lib/index.js";
import { aModel } from "../own/support.js";
import { aStudy, COUNTRY, runStudy, WORKFORCE } from "../study/support.js";
import { EXAMPLE, hashesOf, readCsv, scratch } from "../support/files.js";
import { aFit, FILES, HEADER, spreadOf, targetsIn, textOf } from "./support.js";

const SETS = "calibration/parameter_sets.csv";

describe("a calibration", () => {
  // Least squares on 2020, 2022 and 2024 with sd 0.5 gives a the sd 0.177 and b 0.456. With 400 members a mean has
  // the standard error sd / 20 and an sd 3.5 %, so this catches a mean that is off by 0.4 sd or a spread by a third.
  it("finds the posterior of a straight line, and makes it the run's trials", async () => {
    const { csv, rows, record } = await runStudy(aFit({ members: 400, waves: 4 }), FILES);
    const [a, b] = ["a", "b"].map((name) => spreadOf(csv(SETS), name));
    expect(Math.abs(a.mean - 2) / 0.177).toBeLessThan(0.25);
    expect(Math.abs(b.mean - 5) / 0.456).toBeLessThan(0.25);
    expect(Math.abs(a.sd / 0.177 - 1)).toBeLessThan(0.2);
    expect(Math.abs(b.sd / 0.456 - 1)).toBeLessThan(0.2);
    expect(record.trials).toBe(400);
    expect(Number(rows({ year: 2030 })[0].mean)).toBeCloseTo(10 * a.mean + b.mean, 2);
    const fit = csv("calibration/fit.csv");
    expect(fit.map(({ year, use, covered }) => [year, use, covered].join())).toEqual(
      [2020, 2022, 2024].map((year) => `${year},fitted,yes`),
    );
    expect(fit[1].p50).toBe(rows({ year: 2022 })[0].p50);
  });

  it("gives a table that runs again as parameter sets, to the same bytes", async () => {
    const parameters = { Slope: { "parameters/a": "2 * value" } };
    const ranges = { Slope: { log: [0.1, 2] }, "parameters/b": { scale: [1, 9] }, idle: { whole: [1, 3] } };
    const { location, csv } = await runStudy(aFit({ ranges }, { parameters }), FILES);
    expect(Object.keys(csv(SETS)[0])).toEqual(["Slope", "parameters/b (scale)", "idle", "run_number"]);
    expect(new Set(csv(SETS).map(({ idle }) => idle))).toEqual(new Set(["1", "2", "3"]));
    const again = await runStudy({ model: "line.mjs", parameters, parameterSets: join(location, SETS) }, FILES);
    expect(textOf(again.location, "summary.csv")).toBe(textOf(location, "summary.csv"));
  });

  it("applies scenarios and sweeps to the ensemble, and not to the fit", async () => {
    const plain = await runStudy(aFit(), FILES);
    const scenarios = { Doubled: { b: { scale: 2 } }, Same: {} };
    const varied = await runStudy(aFit({}, { scenarios, sweep: { grid: { steepest: [100, 200] } } }), FILES);
    expect(textOf(varied.location, SETS)).toBe(textOf(plain.location, SETS));
    const [{ years }] = await compare(varied.location, { scenarios: ["Same", "Doubled"] });
    expect(years[0].difference.value).toBeCloseTo(spreadOf(plain.csv(SETS), "b").mean, 9);
  });

  it("counts failed members, and leaves them out of the ensemble", async () => {
    const { csv, record } = await runStudy(aFit({ members: 60 }, { set: { steepest: 2.1 } }), FILES);
    const failed = csv("calibration/waves.csv").map((wave) => Number(wave.failed));
    expect(failed[0]).toBeGreaterThan(20);
    expect(failed.at(-1)).toBeGreaterThan(0);
    expect([csv(SETS).length, record.trials]).toEqual([60 - failed.at(-1)!, 60 - failed.at(-1)!]);
    expect(csv(SETS).every(({ a }) => Number(a) <= 2.1)).toBe(true);
    expect(record.warnings.map(({ problem }) => problem).join()).toMatch(/failed.*line 3: too steep/);
  });

  it("counts members whose epidemic dies out", async () => {
    const model = aModel(
      `record("Cases", 2020, random.stream("spark").uniform() < 0.3 ? 0 : parameters.size);`,
      "parameters: { size: 1 }",
    );
    const files = { "line.mjs": model, "targets.csv": `${HEADER}\nCases,all,2020,50,2` };
    const { csv, rows } = await runStudy(aFit({ ranges: { size: [10, 90] } }), files);
    const died = Number(csv("calibration/waves.csv").at(-1)!.died_out);
    expect(died).toBeGreaterThan(3);
    expect([rows({})[0].n, Number(rows({})[0].p05) > 40]).toEqual([String(40 - died), true]);
  });

  it("stops with the reason if every member fails", async () => {
    const model = aModel(
      `if (trial > 25) throw new Error("no data"); record("Y", 2020, parameters.a);`,
      "parameters: { a: 1, b: 1 }",
    );
    await expect(runStudy(aFit(), { "line.mjs": model, "targets.csv": targetsIn(2020) })).rejects.toThrow(
      /No member of wave 2 can be used. Of 40 members, 40 failed.*no data/,
    );
  });

  it("is not moved by a held-out target, and says that it misses one", async () => {
    const plain = await runStudy(aFit(), FILES);
    const files = { ...FILES, "targets.csv": `${FILES["targets.csv"]}\nY,all,2029,60,0.5` };
    const { location, csv, record } = await runStudy(aFit({ holdOut: { from: 2025 } }), files);
    expect(textOf(location, SETS)).toBe(textOf(plain.location, SETS));
    expect(csv("calibration/fit.csv")[3]).toMatchObject({ use: "held out", covered: "no" });
    expect(record.warnings.map(({ kind }) => kind)).toContain("fit: poor forecast");
  });

  it("uses early overrides in the first waves alone", async () => {
    const { csv } = await runStudy(aFit({ early: { waves: 1, set: { steepest: 3 } } }), FILES);
    expect(csv("calibration/waves.csv").map(({ failed }) => Number(failed) > 0)).toEqual([true, false, false, false]);
  });
});

describe("starting from an earlier ensemble", () => {
  // Counting the three old targets again would narrow b's spread by 29 %, and 400 members tell 15 %.
  it("counts only the new targets", async () => {
    const first = await runStudy(aFit({ members: 400, waves: 4 }), FILES);
    const files = { ...FILES, "targets.csv": targetsIn(2020, 2022, 2024, 2030) };
    const second = await runStudy(aFit({ from: first.location, members: undefined, waves: 4 }), files);
    expect(second.csv("calibration/fit.csv").map(({ use }) => use)).toEqual([
      "earlier",
      "earlier",
      "earlier",
      "fitted",
    ]);
    // Least squares on all four gives 0.0668 and 0.366.
    expect(Math.abs(spreadOf(second.csv(SETS), "a").sd / 0.0668 - 1)).toBeLessThan(0.2);
    expect(Math.abs(spreadOf(second.csv(SETS), "b").sd / 0.366 - 1)).toBeLessThan(0.15);
  });

  it("remembers targets that a later study left out, and runs no wave if none is new", async () => {
    const first = await runStudy(aFit(), FILES);
    const second = await runStudy(aFit({ from: first.location }), { ...FILES, "targets.csv": targetsIn(2030) });
    const third = await runStudy(aFit({ from: second.location }), { ...FILES, "targets.csv": targetsIn(2020, 2030) });
    expect(third.record.calibration!.waves).toBe(1);
    expect(third.record.warnings[0].problem).toMatch(/No target is new/);
    expect(spreadOf(third.csv(SETS), "a").sd).toBeCloseTo(spreadOf(second.csv(SETS), "a").sd, 6);
  });

  it("warns of a parameter that has lost its range, and of an error that was revised", async () => {
    const { location } = await runStudy(aFit(), FILES);
    const files = { ...FILES, "targets.csv": `${HEADER}\nY,all,2020,5,3\nY,all,2030,25,0.5` };
    const said = (await validate(aStudy(aFit({ from: location, ranges: { a: [0, 4] } }), files)))
      .map(({ problem }) => problem)
      .join();
    expect(said).toMatch(/There is no range for b, so/);
    expect(said).toMatch(/Y \(all\) in 2020 had another error/);
  });

  it("refuses a revised value, and a table whose data are unknown", async () => {
    const { location } = await runStudy(aFit(), FILES);
    const revised = { ...FILES, "targets.csv": `${HEADER}\nY,all,2020,6,0.5` };
    await expect(runStudy(aFit({ from: location }), revised)).rejects.toThrow(/was 5 when the earlier ensemble/);
    const bare = { ...FILES, "sets.csv": textOf(location, SETS) };
    await expect(runStudy(aFit({ from: "sets.csv" }), bare)).rejects.toThrow(/seenUntil/);
    const { csv } = await runStudy(aFit({ from: "sets.csv", seenUntil: 2022 }), bare);
    expect(csv("calibration/fit.csv").map(({ use }) => use)).toEqual(["earlier", "earlier", "fitted"]);
  });
});

describe("a calibration that is stopped", () => {
  it("resumes within its wave to the same bytes, whatever the workers, and runs damaged members again", async () => {
    const study = aStudy(aFit(), FILES);
    const whole = await run(study, { out: scratch(), workers: 2 });
    const [out, controller] = [scratch(), new AbortController()];
    const onProgress = ({ done }: Progress) => void (done > 50 && controller.abort());
    await expect(run(study, { out, workers: 1, signal: controller.signal, onProgress })).rejects.toThrow(/stopped/);
    await expect(trial(out, 1)).rejects.toThrow(/calibration has not ended/);
    const parts = join(out, "work/waves/2");
    writeFileSync(join(parts, "1-1.json"), textOf(parts, "1-1.json").replace(/\d/, "7$&"));

    const seen: Progress[] = [];
    await resume(out, { workers: 2, onProgress: (progress) => seen.push(progress) });
    expect(seen[0]).toMatchObject({ stage: "fit", total: 160, fit: { waves: 4, done: [{ wave: 1, members: 40 }] } });
    expect(seen[0].done).toBeGreaterThan(50);
    expect(hashesOf(out)).toEqual(hashesOf(whole.location));
  });

  it("has its tables made again by a repair, and names a lost wave", async () => {
    const { location } = await runStudy(aFit(), FILES);
    const copy = scratch();
    cpSync(location, copy, { recursive: true });
    const before = hashesOf(location);
    rmSync(join(location, SETS));
    await resume(location, { repair: true, workers: 1 });
    expect(hashesOf(location)).toEqual(before);
    rmSync(join(copy, "calibration/waves/ensemble.json"));
    await expect(trial(copy, 1)).rejects.toThrow(/ensemble.json .* is missing/);
    expect(readdirSync(copy)).not.toContain("work");
  });
});

describe("the built-in models", () => {
  it("fits a workbook to a task's recorded counts, which a trial does not store", async () => {
    const truth = await runStudy({ ...WORKFORCE, set: { "tasks/Malaria/StartingRateInPop": { scale: 0.6 } } });
    const counts = truth.rows({ measure: "AnnualCounts", group: "Malaria" }).slice(0, 3);
    const targets = [
      HEADER,
      ...counts.map(({ year, mean }) => `AnnualCounts,Malaria,${year},${mean},${0.05 * Number(mean)}`),
    ];
    const calibrate = {
      targets: "t.csv",
      ranges: { "tasks/Malaria/StartingRateInPop": { scale: [0.2, 2] } },
      members: 60,
    };
    const { csv, rows } = await runStudy(
      { ...WORKFORCE, trials: undefined, calibrate },
      { "t.csv": targets.join("\n") },
    );
    // The workbook's own chance is part of the spread. The range's own sd is 0.52.
    const { mean, sd } = spreadOf(csv(SETS), "tasks/Malaria/StartingRateInPop (scale)");
    expect([Math.abs(mean - 0.6) < 0.08, sd < 0.15]).toEqual([true, true]);
    expect(csv("calibration/fit.csv")[2].p50).toBe(
      rows({ measure: "AnnualCounts", group: "Malaria", year: 2022 })[0].p50,
    );
  });

  it("takes recorded contacts as those after coverage", async () => {
    const study = { ...WORKFORCE, workforce: { ...WORKFORCE.workforce, stochastic: false }, trials: undefined };
    const needed = (await runStudy(study)).means({ measure: "AnnualCounts", group: "Delivery", year: 2021 })[0];
    const coverage = readCsv(EXAMPLE, "CoverageRates_ScaleUp.csv").find(({ Indicator }) => Indicator === "Delivery")!;
    const given = needed * Number(coverage["Year 1"]);
    const calibrate = {
      targets: "t.csv",
      ranges: { "tasks/Delivery/StartingRateInPop": { scale: [0.2, 2] } },
      members: 30,
    };
    const { csv } = await runStudy(
      { ...study, calibrate },
      { "t.csv": `${HEADER}\nContacts,Delivery,2021,${given},${given / 100}` },
    );
    expect(given).toBeLessThan(0.9 * needed);
    expect(spreadOf(csv(SETS), "tasks/Delivery/StartingRateInPop (scale)").mean).toBeCloseTo(1, 1);
  });

  it("sees in a campaign's waves just what its trials then report", async () => {
    const calibrate = {
      targets: "t.csv",
      ranges: { "config/Base_Infectivity": [0.002, 0.005] },
      members: 10,
      waves: 1,
    };
    const study = { ...COUNTRY, years: "1995-2002", set: { "config/x_Base_Population": { scale: 0.2 } }, calibrate };
    const targets = `${HEADER}\nPrevalence,Female,1998,8%,2%\nPrevalence,all,1993,0.03,0.01`;
    const { location, rows } = await runStudy(study, { "t.csv": targets });
    const [female] = readCsv(location, "calibration/fit.csv");
    expect(female).toMatchObject({ value: "0.08", sd: "0.02" });
    expect(Number(female.p50)).toBeCloseTo(
      Number(rows({ measure: "Prevalence", group: "Female", year: 1998 })[0].p50),
      12,
    );
  });
});
