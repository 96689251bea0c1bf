// A line of surface.txt is a promise to users: add lines freely, but never change or remove one that has been released.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import * as cdk from "../../infra/index.js";
import { buildProgram } from "../../lib/cli/program.js";
import { newRun, plannedRun } from "../../lib/cloud/request.js";
import * as library from "../../lib/index.js";
import { SUMMARY_COLUMNS } from "../../lib/run/summary.js";
import { EXAMPLE, readJson, ROOT, scratch } from "../support/files.js";

function typesIn(file: string) {
  const text = readFileSync(join(ROOT, file), "utf8");
  const lists = [...text.matchAll(/export type \{([^}]*)\}/g)].flatMap(([, names]) => names.match(/\w+/g)!);
  return [...lists, ...[...text.matchAll(/\btype (\w+)/g)].map(([, name]) => name)].map((name) => `type ${name}`);
}

function commandLines() {
  return buildProgram().commands.flatMap((command) => [
    [command.name(), ...command.registeredArguments.map((one) => (one.required ? "<>" : "[]"))].join(" "),
    ...command.options.map(({ long, required, argChoices }) =>
      [command.name(), long, required && (argChoices?.join("|") ?? "<>")].filter(Boolean).join(" "),
    ),
  ]);
}

/** Only the command line and a schedule send these, and `PROTOCOL` covers them. */
const SENT_BY_CARECAST = new Set([
  "refresh",
  "reportBytes",
  "secondsPerTrial",
  "secondsPerMember",
  "secondsPerEarlyMember",
]);

function executionKeys() {
  return Object.keys({ ...newRun.shape, ...plannedRun.shape }).filter((key) => !SENT_BY_CARECAST.has(key));
}

async function plannedKeys() {
  let keys: string[] = [];
  const onPlanned = (planned: object) => void (keys = Object.keys(planned));
  await library.run(EXAMPLE, { trials: 1, workers: 1, out: scratch(), onPlanned });
  return keys;
}

it("offers exactly the exports, commands, flags and keys that are promised", async () => {
  const parts = {
    library: [...Object.keys(library), ...typesIn("lib/index.ts")],
    cdk: [...Object.keys(cdk), ...typesIn("infra/index.ts")],
    package: Object.keys(readJson(ROOT, "package.json").exports),
    carecast: commandLines(),
    study: Object.keys(readJson(ROOT, "schema/study.schema.json").properties),
    execution: executionKeys(),
    onPlanned: await plannedKeys(),
    "summary.csv": [SUMMARY_COLUMNS.join()],
  };
  const offered = Object.entries(parts).flatMap(([part, names]) => names.toSorted().map((name) => `${part} ${name}`));
  expect(offered).toEqual(
    readFileSync(join(import.meta.dirname, "surface.txt"), "utf8")
      .trim()
      .split("\n"),
  );
});
