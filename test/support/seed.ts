import fc from "fast-check";

// FLOWSHED_SEED and FLOWSHED_RUNS widen the search; a failure prints its seed either way.
fc.configureGlobal({
  seed: Number(process.env.FLOWSHED_SEED ?? 1),
  numRuns: Number(process.env.FLOWSHED_RUNS ?? 100),
});
