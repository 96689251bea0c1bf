import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { defineConfig } from "vitest/config";

// Suites that need more than Node have a script of their own.
const SEPARATE_SUITES = ["package", "aws", "node-versions", "emod", "browser"];
// These need only Node, but are too slow for `npm test`.
const LONG_TESTS = [
  "test/calibration/runs.test.ts",
  "test/cloud/stages.test.ts",
  "test/conformance/emod-cases.test.ts",
  "test/docs/examples.test.ts",
  "test/examples/campaigns.test.ts",
  "test/faults/kills.test.ts",
  "test/faults/store.test.ts",
  "test/fit/smoother.test.ts",
  "test/input/properties.test.ts",
  "test/models/campaign/common-draws.test.ts",
  "test/models/campaign/sharing.test.ts",
  "test/models/linked/queue.test.ts",
  "test/models/linked/rationing.test.ts",
  "test/models/one-folder.test.ts",
  "test/project/labs.test.ts",
  "test/promises/other-versions.test.ts",
  "test/promises/stored-runs.test.ts",
  "test/run/local.test.ts",
  "test/study/properties.test.ts",
  "test/study/sharing.test.ts",
];

export default defineConfig({
  test: {
    // No test may find a real AWS account.
    env: {
      AWS_EC2_METADATA_DISABLED: "true",
      AWS_ENDPOINT_URL: "http://127.0.0.1:9",
      AWS_REGION: "",
      AWS_DEFAULT_REGION: "",
      AWS_PROFILE: "",
      AWS_ACCESS_KEY_ID: "test",
      AWS_SECRET_ACCESS_KEY: "test",
      AWS_CONFIG_FILE: "/nonexistent",
      AWS_SHARED_CREDENTIALS_FILE: "/nonexistent",
      // Nor may one leave notes in the developer's home.
      XDG_STATE_HOME: join(tmpdir(), "carecast-test-state"),
    },
    // Vitest would keep a core free, which on two cores means one file at a time.
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
    hookTimeout: 300_000,
    projects: [
      {
        extends: true,
        test: {
          name: "core",
          include: ["test/**/*.test.ts"],
          exclude: [...SEPARATE_SUITES.map((name) => `test/${name}/**`), ...LONG_TESTS],
        },
      },
      { extends: true, test: { name: "long", include: LONG_TESTS, testTimeout: 300_000, fileParallelism: false } },
      ...SEPARATE_SUITES.map((name) => ({
        extends: true as const,
        test: { name, include: [`test/${name}/**/*.test.ts`], testTimeout: 300_000, fileParallelism: false },
      })),
    ],
  },
});
