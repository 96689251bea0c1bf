import { describe, expect, it } from "vitest";
import { broadcast, expectShare, give, INFECT, type Keys, repeat, simulate, vaccine } from "./campaigns.js";

const waning = (name: string, keys: Keys) => ({
  Waning_Config: { class: `WaningEffect${name}`, Initial_Effect: 0.8, ...keys },
});
const controlled = (keys: Keys) =>
  vaccine({
    class: "ControlledVaccine",
    Distributed_Event_Trigger: "Dosed",
    Expired_Event_Trigger: "Expired",
    ...keys,
  });
const MAP = { Durability_Map: { Times: [0, 2, 4], Values: [1, 0.5, 0.25] } };

/** One person's protection in each of six steps. */
async function effects(vaccines: Keys[], effect: "acquire" | "transmit" | "mortality" = "acquire") {
  const seen: number[] = [];
  await simulate(
    vaccines.map((one) => give(0, one)),
    { people: 1, days: 6 },
    ({ protection }) => seen.push(Number((1 - protection.multiplier(0, effect)).toFixed(6))),
  );
  return seen;
}

describe("a vaccine", () => {
  it.each<[string, Keys, number[]]>([
    ["Constant", {}, [0.8, 0.8, 0.8, 0.8, 0.8, 0.8]],
    ["Box", { Box_Duration: 3 }, [0.8, 0.8, 0.8, 0, 0, 0]],
    ["Exponential", { Decay_Time_Constant: 2 }, [0.4, 0.2, 0.1, 0.05, 0.025, 0.0125]],
    ["Exponential", { Decay_Time_Constant: 0 }, [0, 0, 0, 0, 0, 0]],
    ["BoxExponential", { Box_Duration: 2, Decay_Time_Constant: 2 }, [0.8, 0.8, 0.4, 0.2, 0.1, 0.05]],
    ["MapLinear", MAP, [0.8, 0.6, 0.4, 0.3, 0.2, 0.2]],
    ["MapPiecewise", MAP, [0.8, 0.8, 0.4, 0.4, 0.2, 0.2]],
    ["MapLinear", { ...MAP, Expire_At_Durability_Map_End: 1 }, [0.8, 0.6, 0.4, 0.3, 0.2, 0]],
    ["MapLinearAge", { Durability_Map: { Times: [0, 5, 125], Values: [0, 0.5, 0.5] } }, [0.4, 0.4, 0.4, 0.4, 0.4, 0.4]],
  ])("wanes as %s with %j", async (name, keys, wanted) => {
    expect(await effects([vaccine(waning(name, keys))])).toEqual(wanted);
  });

  it.each([
    ["Generic", [1, 1, 1]],
    ["AcquisitionBlocking", [1, 0, 0]],
    ["TransmissionBlocking", [0, 1, 0]],
    ["MortalityBlocking", [0, 0, 1]],
  ])("of type %s has only its own effects", async (Vaccine_Type, wanted) => {
    const kinds = ["acquire", "transmit", "mortality"] as const;
    const seen = await Promise.all(kinds.map((kind) => effects([vaccine({ Vaccine_Type })], kind)));
    expect(seen.map(([first]) => first)).toEqual(wanted);
  });

  it("with several effects wanes in each by itself", async () => {
    const multi = {
      class: "MultiEffectVaccine",
      Acquire_Config: waning("Box", { Box_Duration: 2 }).Waning_Config,
      Transmit_Config: waning("Constant", { Initial_Effect: 0.3 }).Waning_Config,
      Mortality_Config: waning("MapPiecewise", MAP).Waning_Config,
    };
    expect(await effects([multi], "acquire")).toEqual([0.8, 0.8, 0, 0, 0, 0]);
    expect(await effects([multi], "transmit")).toEqual([0.3, 0.3, 0.3, 0.3, 0.3, 0.3]);
    expect(await effects([multi], "mortality")).toEqual([0.8, 0.8, 0.4, 0.4, 0.2, 0.2]);
  });

  it.each([
    [1, 0.51],
    [0, 0.6],
  ])("with Efficacy_Is_Multiplicative %d combines two of 0.3 into %d", async (flag, wanted) => {
    const dose = vaccine({ Efficacy_Is_Multiplicative: flag, ...waning("Constant", { Initial_Effect: 0.3 }) });
    expect((await effects([dose, dose]))[0]).toBe(wanted);
  });

  it.each(["HIV_SIM", "GENERIC_SIM"])(
    "protects those in whom it takes in a %s, and is held by all",
    async (Simulation_Type) => {
      const { of } = await simulate(
        [
          give(0, vaccine({ Vaccine_Take: 0.7 })),
          give(2, { ...INFECT, Ignore_Immunity: 0 }),
          give(2, broadcast("Holds"), {
            Targeting_Config: { class: "HasIntervention", Intervention_Name: "SimpleVaccine" },
          }),
        ],
        { people: 2000, days: 3, config: { Simulation_Type, Base_Infectivity: 0 } },
      );
      expectShare(of("NewInfectionEvent").length, 2000, 0.3);
      expect(of("Holds")).toHaveLength(2000);
    },
  );
});

describe("a controlled vaccine", () => {
  it("is refused until the last dose is old enough", async () => {
    const { days } = await simulate([
      give(0, controlled({ Duration_To_Wait_Before_Revaccination: 15 }), repeat(-1, 1)),
    ]);
    expect(days("Dosed")).toEqual({ 0: 200, 15: 200, 30: 200 });
  });

  it("expires at the end of its map, but not at the end of a box", async () => {
    const expiries = async (keys: Keys) => (await simulate([give(1, controlled(keys))])).days("Expired");
    expect(await expiries(waning("MapPiecewise", { ...MAP, Expire_At_Durability_Map_End: 1 }))).toEqual({ 5: 200 });
    expect(await expiries(waning("Box", { Box_Duration: 3 }))).toEqual({});
  });

  it("in a random box is discarded after an exponential time", async () => {
    const { of } = await simulate([give(0, controlled(waning("RandomBox", { Expected_Discard_Time: 20 })))], {
      people: 4000,
    });
    for (const days of [5, 20, 40])
      expectShare(of("Expired").filter(({ day }) => day < days).length, 4000, 1 - Math.exp(-days / 20));
  });
});
