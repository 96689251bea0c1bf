// The names of the stored measures that health and prices are worked out from.

export const YLD = "YLD";
export const YLL = "YLL";
export const DALYS = "DALYs";
/** Its groups are `all`, and the states of HIV. */
export const PERSON_YEARS = "PersonYears";
export const ON_ART = "OnART";
/** Person-years, by the name of the intervention that was held. */
export const YEARS_COVERED = "YearsCovered";
/** Deaths from HIV, each under the years of life that it lost as its group, so that those can be discounted later. */
export const DEATHS_BY_LIFE_LOST = "DeathsByLifeLost";
