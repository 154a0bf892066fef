import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { LongestFirst } from "./tests/support/longest-first.ts";

const unitTests = ["tests/unit/**/*.test.ts", "src/**/*.test.ts"];

/** Each walks through one feature's screens. A bare `npm test` skips them, to keep the checks well under 20 minutes. */
const tours =
  "tests/browser/{audiences,channels,consent,contacts,recipes,results,settings,stores,templates,versions}.test.ts";

export default defineConfig({
  resolve: { alias: { "@": fileURLToPath(new URL("src", import.meta.url)) } },
  test: {
    // Most tests spend their time waiting on other processes.
    maxWorkers: 3,
    // Loading the server takes longer than most files' tests, so a worker loads it once. Each file has its own database.
    isolate: false,
    sequence: { sequencer: LongestFirst },
    // These limits only end a test that hangs. No test's result depends on speed.
    testTimeout: 120_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 60_000, interval: 100 } },
    projects: [
      { extends: true, test: { name: "unit", include: unitTests } },
      {
        extends: true,
        test: {
          name: "integration",
          include: ["tests/**/*.test.ts"],
          exclude: process.env.SKIP_TOURS ? [...unitTests, tours] : unitTests,
          globalSetup: "tests/support/global-setup.ts",
        },
      },
    ],
  },
});
