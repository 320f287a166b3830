import { defineConfig } from "vitest/config";

// Apart from `npm test`, because installing needs the registry and takes minutes.
export default defineConfig({
  test: { include: ["test/package/*.check.ts"], testTimeout: 120_000, hookTimeout: 900_000 },
});
