import type { Located } from "../../../../input/located.js";
import { duration } from "../../parameters/durations.js";
import { personIntervention } from "../../compile/interventions.js";
import { formerly, type Parameters, share, type Values } from "../../parameters/parameters.js";
import { raisedEvent } from "../../compile/references.js";
import type { Scope } from "../../compile/scope.js";
import { COX_MODEL, daysToLiveOnArt, type Regimen, SUPPRESSION } from "../../diseases/art-survival.js";
import { hivOf } from "../../diseases/hiv.js";
import { EVENT } from "../../basics/event-names.js";
import { DONE } from "../../world/interventions.js";

const ACTIVE = "ART_Is_Active_Against_Mortality_And_Transmission";
const FORMER_ACTIVE = "Viral_Suppression";
const REGIMEN = { ...SUPPRESSION, [ACTIVE]: formerly(FORMER_ACTIVE, SUPPRESSION[ACTIVE]), ...COX_MODEL };

/** Today's EMOD passes over the flag's former name. It refuses ARTBasic, so that class is written for an earlier one. */
function hasFormerFlag({ isForTodaysEmod }: Scope, source: Located): boolean {
  return source.child(FORMER_ACTIVE).isGiven && (!isForTodaysEmod || source.child("class").value === "ARTBasic");
}

function isActive(asRead: boolean, scope: Scope, source: Located): boolean {
  if (asRead || source.child(ACTIVE).isGiven || hasFormerFlag(scope, source)) return asRead;
  scope.problems.warning(
    source.child(FORMER_ACTIVE).at,
    `${FORMER_ACTIVE} is ignored, as it is by today's EMOD, for which the config is written. This ART works in full.`,
    `For ART that does not work, write "${ACTIVE}": 0.`,
  );
  return true;
}

/** Current EMOD reads these keys only beside a flag that is written out, although the flag's default is 1. */
export function warnOfKeysWithoutFlag(declared: Parameters, scope: Scope, source: Located): void {
  if (scope.settings.isLegacy || source.child(ACTIVE).isGiven || hasFormerFlag(scope, source)) return;
  const changed = Object.keys(declared).filter((key) => {
    const { value } = source.child(key);
    const fallback = Number(declared[key].fallback);
    return (
      /^(Days_To_Achieve|ART_CD4|ART_Survival)/.test(key) &&
      typeof value === "number" &&
      Math.abs(value - fallback) > 1e-5 * Math.abs(fallback)
    );
  });
  if (changed.length === 0) return;
  scope.problems.warning(
    source.child(changed[0]).at,
    `Carecast uses ${changed.join(" and ")}, but EMOD would use the default, since ${ACTIVE} is not written here.`,
    `Add "${ACTIVE}": 1 for the two to agree.`,
  );
}

/** EMOD 2.13 has two of the keys in its config, where later versions ignore them. */
function regimenOf(values: Values<typeof REGIMEN>, scope: Scope, source: Located): Regimen {
  const { settings } = scope;
  warnOfKeysWithoutFlag(REGIMEN, scope, source);
  const orConfig = (key: keyof typeof REGIMEN, configured: number): Partial<typeof values> =>
    settings.isLegacy && !source.child(key).isGiven ? { [key]: configured } : {};
  const merged = {
    ...values,
    [ACTIVE]: isActive(values[ACTIVE], scope, source),
    ...orConfig("ART_Multiplier_On_Transmission_Prob_Per_Act", settings.ART_Viral_Suppression_Multiplier),
    ...orConfig(
      "ART_CD4_at_Initiation_Saturating_Reduction_in_Mortality",
      settings.ART_CD4_at_Initiation_Saturating_Reduction_in_Mortality,
    ),
  };
  return { ...merged, daysToLive: (draw, patient) => daysToLiveOnArt(draw(0), merged, patient) };
}

export const AntiretroviralTherapy = personIntervention({
  names: ["AntiretroviralTherapy", "ARTBasic"],
  summary: "Starts ART at hand-out, if the person is infected and not on it. It is not held, so test with IsOnART.",
  needs: "HIV_SIM",
  cost: 1,
  parameters: REGIMEN,
  create(values, scope, source) {
    const regimen = regimenOf(values, scope, source);
    return {
      given(world, person) {
        if (scope.settings.isLegacy) world.raise(EVENT.HIVNonPreARTToART, person);
        hivOf(world).startArt(person, regimen);
      },
    };
  },
});

export const AntiretroviralTherapyFull = personIntervention({
  names: ["AntiretroviralTherapyFull"],
  summary:
    "Starts ART at its first update, and stops it after a drawn time. It is refused unless the person is infected and off ART.",
  needs: "HIV_SIM",
  cost: 1,
  parameters: { Time_On_ART_Distribution: duration(), Stop_ART_Event: raisedEvent(), ...REGIMEN },
  create(values, scope, source) {
    const regimen = regimenOf(values, scope, source);
    const decision = scope.decision("time on ART");
    return {
      lasts: true,
      admits: (world, person) => world.people.infected[person] === 1 && !hivOf(world).isOnArt(person),
      start(world, person, held) {
        const days = values.Time_On_ART_Distribution.sample(() => world.draw(decision, person), world.year);
        world.held.setMemo(held, world.step + scope.clock.stepsToZero(days));
        return 0;
      },
      // It is due at every step, since it starts ART again if something else has stopped it.
      resume(world, person, held) {
        hivOf(world).startArt(person, regimen);
        if (world.step < world.held.memoOf(held)) return 1;
        hivOf(world).stopArt(person);
        world.raise(values.Stop_ART_Event, person);
        return DONE;
      },
      interrupt: (world, held) => world.held.setMemo(held, world.step),
    };
  },
});

export const ARTDropout = personIntervention({
  names: ["ARTDropout"],
  summary: "Stops ART at hand-out, if the person is on it.",
  needs: "HIV_SIM",
  cost: 1,
  parameters: {},
  create: () => ({ given: (world, person) => hivOf(world).stopArt(person) }),
});

const PMTCT_DAYS = 280;

export const PMTCT = personIntervention({
  names: ["PMTCT"],
  summary: "Lowers a mother's transmission at birth for 280 days, unless she is on ART.",
  needs: "HIV_SIM",
  parameters: { Efficacy: share(0.5) },
  create: ({ Efficacy }, { clock }) => ({
    lasts: true,
    given: (world, person) => void (world.people.pmtct[person] = Efficacy),
    start: () => clock.stepsToZero(PMTCT_DAYS) - 1,
    resume(world, person) {
      world.people.pmtct[person] = 0;
      return DONE;
    },
  }),
});
