import { defineConfig } from "vitest/config";

// Suites that need more than Node have a script of their own.
const SEPARATE_SUITES = ["package"];

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 300_000,
    projects: [
      {
        extends: true,
        test: {
          name: "core",
          include: ["test/**/*.test.ts"],
          exclude: SEPARATE_SUITES.map((name) => `test/${name}/**`),
        },
      },
      ...SEPARATE_SUITES.map((name) => ({
        extends: true as const,
        test: { name, include: [`test/${name}/**/*.test.ts`], testTimeout: 300_000, fileParallelism: false },
      })),
    ],
  },
});
