import type { Located } from "../../../../input/located.js";
import { personIntervention } from "../../compile/interventions.js";
import { calendarYear, number, share, type Values, whole } from "../../parameters/parameters.js";
import type { Scope } from "../../compile/scope.js";
import { sigmoidAt, valueMap } from "../../parameters/value-map.js";
import type { Behaviour } from "../../world/hooks.js";
import { decision, EITHER } from "./outcomes.js";

const BY_SEX = { Female_Multiplier: number(1), ...EITHER };

function byChance(
  values: Values<typeof BY_SEX>,
  scope: Scope,
  source: Located,
  keys: readonly string[],
  chanceIn: (year: number) => number,
): Behaviour {
  scope.overTime(keys, (step) => chanceIn(scope.clock.years[step]));
  const draw = scope.decision("chance");
  return decision(values, scope, source, (world, person) =>
    world.happens(chanceIn(world.year) * (world.people.female[person] ? values.Female_Multiplier : 1), draw, person),
  );
}

export const HIVPiecewiseByYearAndSexDiagnostic = personIntervention({
  names: ["HIVPiecewiseByYearAndSexDiagnostic"],
  summary: "Positive by a chance that follows a map of years. HIV status plays no part.",
  needs: "HIV_SIM",
  cost: 1,
  parameters: { Time_Value_Map: valueMap(), Interpolation_Order: whole(0, 0, 1), Default_Value: share(0), ...BY_SEX },
  create: (values, scope, source) =>
    byChance(values, scope, source, ["Time_Value_Map", "Interpolation_Order", "Default_Value"], (year) =>
      values.Time_Value_Map[values.Interpolation_Order === 0 ? "stepAt" : "linearAt"](year, values.Default_Value),
    ),
});

export const HIVSigmoidByYearAndSexDiagnostic = personIntervention({
  names: ["HIVSigmoidByYearAndSexDiagnostic"],
  summary: "Positive by a chance that follows a sigmoid of the year. HIV status plays no part.",
  needs: "HIV_SIM",
  cost: 1,
  parameters: {
    Ramp_Min: number(0, -1, 1),
    Ramp_Max: number(1, -1, 1),
    Ramp_MidYear: calendarYear(2000),
    Ramp_Rate: number(1, -100, 100),
    ...BY_SEX,
  },
  create: (values, scope, source) =>
    byChance(values, scope, source, ["Ramp_Min", "Ramp_Max", "Ramp_MidYear", "Ramp_Rate"], (year) =>
      sigmoidAt({ Min: values.Ramp_Min, Max: values.Ramp_Max, Mid: values.Ramp_MidYear, Rate: values.Ramp_Rate }, year),
    ),
});
