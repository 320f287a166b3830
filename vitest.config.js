import { defineConfig } from "vitest/config";
import { NODE_FLAGS } from "./test/support/node-flags.js";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/build.ts",
    setupFiles: "test/support/seed.ts",
    maxWorkers: "100%",
    // Each worker starts with a large heap, since every step of growth would cost a full collection.
    execArgv: [
      ...NODE_FLAGS,
      "--min-semi-space-size=32",
      "--max-semi-space-size=32",
      "--initial-old-space-size=1024",
    ],
    // Node reads these certificates at every start, and the tests start it hundreds of times.
    env: { NODE_EXTRA_CA_CERTS: "" },
    // A worker's test files share their modules, and so what the compiler has learnt of the hot loops.
    // So a helper's top level runs once, and is no place for a hook.
    isolate: false,
    // Node loads the built library itself, as it does for users. That spares it Vite's slow, live imports.
    server: { deps: { external: [/\/dist\/lib\//] } },
    restoreMocks: true,
    unstubEnvs: true,
    // Only a guard against hangs: speed is the benchmarks' business.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
