import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/build.ts",
    setupFiles: "test/support/seed.ts",
    maxWorkers: "100%",
    // Tests are short, so V8 should wait longer before it optimises a function. Later Nodes may not know the flag.
    execArgv: process.version.startsWith("v20.") ? ["--interrupt-budget=1000000"] : [],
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
