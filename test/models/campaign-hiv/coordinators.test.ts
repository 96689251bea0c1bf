import { describe, expect, it } from "vitest";
import {
  broadcast,
  constant,
  coordinate,
  give,
  HIGH_RISK,
  INFECT,
  type Keys,
  simulate,
} from "../campaign/campaigns.js";

describe("NChooser", () => {
  const ADULTS = { Age_Ranges_Years: [{ Min: 20, Max: 40 }] };
  const choose = (period: Keys, kind = "") =>
    coordinate(0, {
      class: `NChooserEventCoordinator${kind}`,
      Distributions: [period],
      Intervention_Config: broadcast("Chosen"),
    });

  it("spreads its number over the period, the earliest steps taking the remainder", async () => {
    const { days } = await simulate([choose({ Start_Day: 3, End_Day: 7, ...ADULTS, Num_Targeted: [22] })]);
    expect(days("Chosen")).toEqual({ 3: 6, 4: 6, 5: 5, 6: 5 });
  });

  it("fills each range of age and sex, scaled as the population is", async () => {
    const Age_Ranges_Years = [
      { Min: 10, Max: 30 },
      { Min: 30, Max: 60 },
    ];
    const { of } = await simulate(
      [
        choose({
          Start_Day: 0,
          End_Day: 1,
          Age_Ranges_Years,
          Num_Targeted_Males: [2, 4],
          Num_Targeted_Females: [7, 0],
        }),
      ],
      { config: { Population_Scale_Type: "FIXED_SCALING", x_Base_Population: 0.5 } },
    );
    const groups = of("Chosen").map(({ isFemale, years }) => `${isFemale ? "F" : "M"}${years < 30 ? 10 : 30}`);
    expect(groups.toSorted()).toEqual(["F10", "F10", "F10", "M10", "M30", "M30"]);
  });

  it("for HIV takes everyone in the disease state when they are too few", async () => {
    const period = {
      Start_Year: 2001,
      End_Year: 2002,
      Age_Ranges_Years: [{ Min: 0, Max: 100 }],
      Num_Targeted: [1000],
      Target_Disease_State: [["HIV_Negative"]],
    };
    const { who } = await simulate(
      [
        give(0, INFECT, HIGH_RISK),
        give(0, broadcast("Spared"), { Property_Restrictions: ["Risk:LOW"] }),
        choose(period, "HIV"),
      ],
      { days: 1095, config: { Simulation_Timestep: 365 } },
    );
    expect(who("Chosen")).toEqual(who("Spared"));
  });
});

describe("a community health worker", () => {
  const serve = (keys: Keys) =>
    simulate(
      [
        coordinate(0, {
          class: "CommunityHealthWorkerEventCoordinator",
          Trigger_Condition_List: ["Asks"],
          Max_Distributed_Per_Day: 8,
          ...constant(1000, "Initial_Amount"),
          Amount_In_Shipment: 0,
          Intervention_Config: broadcast("Served"),
          ...keys,
        }),
        give(2, broadcast("Asks")),
      ],
      { people: 20 },
    );

  it("serves the queue in order, at its pace, from the next step", async () => {
    const { days, who } = await serve({});
    expect(days("Served")).toEqual({ 3: 8, 4: 8, 5: 4 });
    expect(who("Served")).toEqual(who("Asks"));
  });

  it("waits for shipments, and holds no more than Max_Stock", async () => {
    const { days } = await serve({ Max_Stock: 6, Amount_In_Shipment: 50, Days_Between_Shipments: 10 });
    expect(days("Served")).toEqual({ 3: 6, 11: 6, 22: 6, 33: 2 });
  });

  it("loses those who wait too long", async () => {
    expect((await serve({ Waiting_Period: 1 })).days("Served")).toEqual({ 3: 8, 4: 8 });
  });

  it("stops after Duration", async () => {
    expect((await serve({ Duration: 4 })).days("Served")).toEqual({ 3: 8 });
  });

  it("spends no turn on those who do not qualify", async () => {
    const { of } = await serve({ ...HIGH_RISK, Max_Distributed_Per_Day: 2 });
    const asking = of("Asks").filter(({ properties }) => properties.includes("Risk:HIGH"));
    expect(of("Served").map(({ person, day }) => [person, day])).toEqual(
      asking.map(({ person }, place) => [person, 3 + Math.floor(place / 2)]),
    );
  });
});
