import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect, it } from "vitest";
import { ROOT } from "../support/files.js";

it("keeps functions whose last bit may vary, the clock and the locale out of everything that makes results", () => {
  const varying =
    /Math\.(exp|expm1|log\w*|pow|a?(sin|cos|tan)h?|atan2|cbrt|hypot|random)\(|[\w)] \*\* |Date\.now|localeCompare|toLocale/;
  const files = ["lib/fit", "lib/random", "lib/stats", "lib/value", "lib/models"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
      .filter((file) => file.endsWith(".ts"))
      .map((file) => join(folder, file)),
  );
  const withoutComments = (file: string) =>
    transformSync(readFileSync(join(ROOT, file), "utf8"), { loader: "ts" }).code.replaceAll(
      /\/\*[^]*?\*\/|\/\/.*/g,
      "",
    );
  expect(files.length).toBeGreaterThan(30);
  expect(files.filter((file) => varying.test(withoutComments(file)))).toEqual([]);
});
