import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => {
  const long = mode === "long";
  return {
    test: {
      include: [long ? "test/**/*.long.ts" : "test/**/*.test.ts"],
      globalSetup: "test/support/get-browser.ts",
      testTimeout: long ? 3_600_000 : 300_000,
      hookTimeout: long ? 3_600_000 : 300_000,
      // The engines already use every core.
      maxWorkers: long ? 1 : 2,
    },
  };
});
