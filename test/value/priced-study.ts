import { aStudy } from "../study/support.js";

const MODEL = `import { defineModel } from "carecast";
export default defineModel({
  name: "fever",
  parameters: { doses: 0, harm: 10 },
  trial({ parameters: { doses, harm }, random, record }) {
    const cases = 50 + random.stream("cases").poisson(20) - doses / 10;
    for (const year of [2030, 2031]) {
      record("Infections", year, cases);
      record("DALYs", year, harm * cases);
      record("Doses", year, doses);
    }
  },
});`;

export const PRICES = {
  currency: "USD",
  source: "Made up",
  discount: 0,
  threshold: 50,
  measures: { Doses: 12, Infections: 20 },
};

/** In each of two years, 100 doses cost 1,200 and avert 10 cases, which are 100 DALYs and 200 in care. */
export function aPricedStudy(more: object = {}) {
  const scenarios = { today: {}, vaccine: { "parameters/doses": 100 } };
  return aStudy({ model: "fever.mjs", trials: 40, scenarios, economics: PRICES, ...more }, { "fever.mjs": MODEL });
}
