import { expect, it } from "vitest";
import { validate } from "../../../lib/index.js";
import { aStudy, COUNTRY, WORKFORCE } from "../../study/support.js";

const TESTED = { event: "TestedForHIV", task: "HIVTest" };

it.each([
  [[TESTED, TESTED], [/counted twice/]],
  [[TESTED, { intervention: "HIVRapidHIVDiagnostic", task: "HIVTest" }], [/counted twice/]],
  [["FoundPositive", "FoundNegative"].map((event) => ({ event, task: "HIVTest" })), []],
  [[{ personYears: "ART", task: "ART" }], [/one visit a year/]],
])("warns of a likely slip in the links %j, and of nothing else", async (links, expected) => {
  const found = await validate(aStudy({ ...WORKFORCE, ...COUNTRY, years: "2020-2030", links }));
  const warned = found.filter(({ level }) => level !== "note").map(({ problem }) => problem);
  expect(warned).toEqual(expected.map((message) => expect.stringMatching(message)));
});
