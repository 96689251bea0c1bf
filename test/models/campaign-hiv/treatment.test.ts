import { describe, expect, it } from "vitest";
import { hivOf } from "../../../lib/models/campaign/diseases/hiv.js";
import {
  broadcast,
  constant,
  expectShare,
  give,
  HIGH_RISK,
  INFECT,
  type Keys,
  simulate,
} from "../campaign/campaigns.js";

const ART = { class: "AntiretroviralTherapy" };
const ANSWERS = { Positive_Diagnosis_Event: "Yes", Negative_Diagnosis_Event: "No" };
const from = (year: number, value: number) => ({ Times: [year], Values: [value] });
const ask = (day: number, event: string, Targeting_Config: Keys) => give(day, broadcast(event), { Targeting_Config });

describe("ART", () => {
  it("starts once, and only in the infected", async () => {
    const { who, days } = await simulate([give(0, INFECT, HIGH_RISK), give(2, ART), give(4, ART)]);
    expect(who("StartedART")).toEqual(who("NewInfectionEvent"));
    expect(Object.keys(days("StartedART"))).toEqual(["2"]);
  });

  it("stops on dropout, and can start again", async () => {
    const dropout = { class: "ARTDropout" };
    const { of, who } = await simulate([
      give(0, INFECT),
      give(1, dropout),
      give(2, ART),
      give(4, dropout),
      give(6, ART),
    ]);
    const dead = new Set(who("DiseaseDeaths"));
    const daysOf = (event: string, person: number) =>
      of(event).flatMap((one) => (one.person === person ? one.day : []));
    const living = who("NewInfectionEvent").filter((person) => !dead.has(person));
    expect(living.length).toBeGreaterThan(150);
    for (const person of living)
      expect([daysOf("StartedART", person), daysOf("StoppedART", person)]).toEqual([[2, 6], [4]]);
  });

  it("brings infectiousness down in a line, to its multiplier", async () => {
    const regimen = { ...ART, Days_To_Achieve_Viral_Suppression: 10, ART_Multiplier_On_Transmission_Prob_Per_Act: 0.2 };
    const seen: number[][] = [];
    const { who, world } = await simulate([give(0, INFECT), give(5, regimen)], { people: 20 }, (now) =>
      seen.push(Array.from({ length: 20 }, (_, person) => now.disease.infectiousness(person))),
    );
    const well = who("StartedART").find((person) => !who("HIVInfectionStageEnteredAIDS").includes(person))!;
    const { Base_Infectivity } = world.plan.settings;
    const multipliers = [4, 9, 14, 30].map((day) => seen[day][well] / Base_Infectivity);
    expect(multipliers).toEqual([26, 0.6, 0.2, 0.2].map((value) => expect.closeTo(value, 6)));
  });

  it("saves most of the lives that HIV would take", async () => {
    const deaths = async (...events: Keys[]) =>
      (await simulate([give(0, INFECT), ...events], { days: 7300, config: { Simulation_Timestep: 30 } })).of(
        "DiseaseDeaths",
      ).length;
    expect(await deaths()).toBeGreaterThan(150);
    expect(await deaths(give(30, ART))).toBeLessThan(75);
  });

  it("in its full form stops by itself", async () => {
    const full = { class: "AntiretroviralTherapyFull", ...constant(7, "Time_On_ART"), Stop_ART_Event: "Stopped" };
    const { days, who } = await simulate([give(0, INFECT, HIGH_RISK), give(2, full)]);
    expect(who("StartedART")).toEqual(who("NewInfectionEvent"));
    expect(Object.keys(days("Stopped"))).toEqual(["9"]);
    expect(days("StoppedART")).toEqual(days("Stopped"));
  });

  it("can be targeted, as can the time on it", async () => {
    const months = (More_Or_Less: string) => ({
      class: "HasBeenOnArtMoreOrLessThanNumMonths",
      Num_Months: 1,
      More_Or_Less,
    });
    const { who } = await simulate([
      give(0, INFECT),
      give(1, ART, HIGH_RISK),
      give(20, ART),
      ask(10, "OnArt", { class: "IsOnART" }),
      ask(38, "Long", months("MORE")),
      ask(38, "Short", months("LESS")),
      give(10, broadcast("Early"), HIGH_RISK),
      give(38, broadcast("StillEarly"), HIGH_RISK),
      give(38, broadcast("Late"), { Property_Restrictions: ["Risk:LOW"] }),
    ]);
    expect([who("OnArt"), who("Long"), who("Short")]).toEqual([who("Early"), who("StillEarly"), who("Late")]);
  });
});

describe("CD4 counts", () => {
  const staging = (keys: Keys) => ({
    class: "HIVARTStagingByCD4Diagnostic",
    Threshold: from(1990, 450),
    If_Pregnant: from(1990, 0),
    If_Active_TB: from(1990, 0),
    ...ANSWERS,
    ...keys,
  });
  const DRAW = { class: "HIVDrawBlood", Positive_Diagnosis_Event: "Drawn" };

  it("divide people alike in staging, the CD4 diagnostic and targeting", async () => {
    const CD4_Thresholds = [
      { Low: 0, High: 450, Event: "Low" },
      { Low: 450, High: 3000, Event: "High" },
    ];
    const low: number[] = [];
    const { who } = await simulate(
      [
        give(0, INFECT),
        give(2, DRAW),
        give(3, { class: "CD4Diagnostic", CD4_Thresholds }),
        give(3, staging({})),
        ask(3, "Targeted", { class: "HasCd4BetweenMinAndMax", Max_CD4: 450 }),
      ],
      { config: { Custom_Individual_Events: ["Drawn", "Low", "High", "Yes", "No", "Targeted"] } },
      (world) => {
        if (world.step === 2) low.push(...world.infectedPeople().filter((person) => hivOf(world).cd4(person) < 450));
      },
    );
    expect(low.length).toBeGreaterThan(30);
    expect([who("Low"), who("Yes"), who("Targeted")]).toEqual([low, low, low]);
    expect(who("High")).toEqual(who("No"));
  });

  it("make nobody eligible before blood is drawn, or before the threshold's first year", async () => {
    const { days } = await simulate([
      give(0, INFECT),
      give(1, staging({})),
      give(2, DRAW),
      give(3, staging({ Threshold: from(2010, 2000) })),
    ]);
    expect([days("Yes"), days("No")]).toEqual([{}, { 1: 200, 3: 200 }]);
  });

  it("have a threshold of their own for people with TB", async () => {
    const tb = { Individual_Property_Active_TB_Key: "Risk", Individual_Property_Active_TB_Value: "HIGH" };
    const { who } = await simulate([
      give(0, INFECT),
      give(1, DRAW),
      give(2, staging({ ...tb, Threshold: from(1990, 0), If_Active_TB: from(1990, 2500) })),
      give(2, broadcast("HasTb"), HIGH_RISK),
    ]);
    expect(who("Yes")).toEqual(who("HasTb"));
  });
});

describe("staging without a CD4 count", () => {
  it("passes children by age, and adults by WHO stage", async () => {
    const staging = {
      class: "HIVARTStagingCD4AgnosticDiagnostic",
      Adult_Treatment_Age: 20,
      Adult_By_WHO_Stage: from(1990, 3),
      Adult_By_TB: from(1990, 0),
      Adult_By_Pregnant: from(1990, 0),
      Child_Treat_Under_Age_In_Years_Threshold: from(1990, 15),
      Child_By_WHO_Stage: from(1990, 5),
      Child_By_TB: from(1990, 0),
      ...ANSWERS,
    };
    const stages = new Map<number, number>();
    const { of } = await simulate(
      [give(0, { ...INFECT, Incubation_Period_Override: 0 }, HIGH_RISK), give(2, staging)],
      { days: 3, people: 400 },
      (world) => world.infectedPeople().forEach((person) => stages.set(person, hivOf(world).whoStage(person))),
    );
    const isEligible = ({ person, years, isInfected }: ReturnType<typeof of>[number]) =>
      isInfected && (years < 20 ? years <= 15 : stages.get(person)! >= 3);
    expect(of("Yes").length).toBeGreaterThan(30);
    expect([of("Yes").filter((one) => !isEligible(one)), of("No").filter(isEligible)]).toEqual([[], []]);
  });
});

describe("a mother with HIV", () => {
  const config = {
    Simulation_Timestep: 10,
    Enable_Birth: 1,
    Birth_Rate_Dependence: "INDIVIDUAL_PREGNANCIES",
    Enable_Maternal_Infection_Transmission: 1,
    Maternal_Infection_Transmission_Probability: 0.6,
    Maternal_Transmission_ART_Multiplier: 0.25,
    x_Birth: 0.005,
  };
  const pmtct = { class: "PMTCT", Efficacy: 0.5 };

  it.each([
    ["nothing", [], 0.6],
    ["PMTCT", [give(200, pmtct)], 0.3],
    ["PMTCT that has run out", [give(0, pmtct)], 0.6],
    ["ART, to which PMTCT adds nothing", [give(10, ART), give(200, pmtct)], 0.15],
  ])("infects her baby by the chance that goes with %s", async (_, events, chance) => {
    const { of } = await simulate([give(0, INFECT), ...events], { days: 470, people: 2000, config });
    const babies = of("Births").filter(({ day }) => day >= 290);
    expect(babies.length).toBeGreaterThan(200);
    expectShare(babies.filter(({ isInfected }) => isInfected).length, babies.length, chance);
  });
});

describe("a decision by year and sex", () => {
  it.each([
    [{ class: "HIVPiecewiseByYearAndSexDiagnostic", Time_Value_Map: { Times: [1990, 2010], Values: [0.2, 1] } }, 0.2],
    [
      {
        class: "HIVPiecewiseByYearAndSexDiagnostic",
        Time_Value_Map: { Times: [1990, 2010], Values: [0.2, 1] },
        Interpolation_Order: 1,
      },
      0.6,
    ],
    [{ class: "HIVPiecewiseByYearAndSexDiagnostic", Time_Value_Map: from(2010, 1), Default_Value: 0.4 }, 0.4],
    [{ class: "HIVSigmoidByYearAndSexDiagnostic", Ramp_Min: 0.2, Ramp_Max: 0.8, Ramp_MidYear: 2000 }, 0.5],
  ])("follows its curve: %j", async (keys, chance) => {
    const { of } = await simulate([give(0, { ...keys, ...ANSWERS, Female_Multiplier: 0.5 })], {
      days: 1,
      people: 3000,
    });
    for (const female of [false, true]) {
      const [yes, no] = ["Yes", "No"].map((event) => of(event).filter(({ isFemale }) => isFemale === female).length);
      expectShare(yes, yes + no, female ? chance / 2 : chance);
    }
  });
});
