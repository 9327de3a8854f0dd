import { defineConfig } from "vitest/config";

// Generous, because these only end a test that hangs; none measures speed.
const TIMEOUT_MS = 120_000;

export default defineConfig({
  resolve: {
    alias: [
      { find: "@", replacement: import.meta.dirname },
      { find: /^@outlay\/sdk(\/.+)?$/, replacement: `${import.meta.dirname}/sdk/typescript/src$1/index.ts` },
    ],
  },
  test: {
    testTimeout: TIMEOUT_MS,
    hookTimeout: TIMEOUT_MS,
    expect: { poll: { timeout: 30_000 } },
    projects: [
      { extends: true, test: { name: "unit", include: ["tests/unit/**/*.test.ts"] } },
      {
        extends: true,
        test: {
          name: "api",
          include: ["tests/api/**/*.test.ts"],
          globalSetup: "tests/support/setup-api.ts",
          setupFiles: ["tests/support/wait-before-file.ts", "tests/support/stop-after-file.ts"],
        },
      },
    ],
  },
});
