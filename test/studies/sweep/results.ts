import { gridOf } from "../../../src/studies/sweep/grid.ts";
import { Results } from "../../../src/studies/sweep/results.ts";
import { figureNames } from "../../../src/studies/sweep/run-result.ts";

const ZEROS = Object.fromEntries(figureNames(false).map((name) => [name, 0]));

/** A sweep's results with no simulation. Unless `outcome` says otherwise, a run's mean flow is its number, from 1. */
export function resultsOf(axes, outcome = (_run) => ({})) {
  const grid = gridOf(
    Object.entries(axes).map(([key, values]) => ({ key, values })),
    1,
  );
  const results = new Results({
    flowshed: "1",
    input: "<i>.csv",
    scenario: {},
    grid,
    traces: [],
    policies: [],
  });
  for (const run of results.runs) {
    const { error, figures, ...rest } = outcome(run);
    const all = { ...ZEROS, "jobs.completed": 1, "flow.mean": run + 1, ...figures };
    results.add(error ? { run, error } : { run, figures: all, notes: [], ...rest });
  }
  return results;
}
