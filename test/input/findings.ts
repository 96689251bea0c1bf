import { expect } from "vitest";
import { validate } from "../../lib/index.js";
import type { PlanOptions } from "../../lib/run/prepare.js";

/** Each problem as a line, such as `error TaskValues!G2: StartingRateInPop is …`. */
export async function findings(input: string, options: PlanOptions = {}) {
  return (await validate(input, options)).map(({ level, at, problem, remedy }) => {
    const inFile =
      at.sheet === undefined ? [at.file, at.line].filter(Boolean).join(":") : `${at.sheet}!${at.cell ?? ""}`;
    const place = at.option === undefined ? inFile : [at.option, at.path].filter(Boolean).join(" ");
    return `${level} ${place}: ${problem} ${remedy}`;
  });
}

/** The input gives these problems and no others. Each is its level and place, a colon, and some words of the message. */
export async function expectFindings(input: string, wanted: readonly string[], options?: PlanOptions) {
  const escaped = (text: string) => text.replaceAll(/[^\w\s]/g, "\\$&");
  const patterns = wanted.map((line) =>
    expect.stringMatching(new RegExp(`^${escaped(line).replace("\\: ", ": .*")}`, "s")),
  );
  expect(await findings(input, options)).toEqual(patterns);
}
