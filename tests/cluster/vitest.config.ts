import { defineConfig } from "vitest/config";
import main from "../../vitest.config.ts";

export default defineConfig({
  resolve: main.resolve,
  test: {
    ...main.test,
    projects: undefined,
    include: ["tests/cluster/*.test.ts"],
    globalSetup: "tests/cluster/unpack-packages.ts",
    setupFiles: "tests/support/stop-after-file.ts",
  },
});
