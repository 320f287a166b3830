import fc from "fast-check";
import { initialState } from "../../src/analysis/state/initial-state.ts";
import { Explainer } from "../../src/replay/explain/explain.ts";
import { batchScenario } from "../support/arbitrary-batch.ts";
import { anyScenario } from "../support/logs.ts";
import { eventsOf } from "../support/runs.ts";

/** Of either kind of cluster. */
export const anyCluster = fc.oneof(
  { arbitrary: anyScenario, weight: 2 },
  { arbitrary: batchScenario(), weight: 1 },
);

export function accountsOf(events, only = -1) {
  const explainer = new Explainer(initialState(events[0].setup), ({ job }) => only < 0 || job === only);
  for (const event of events) explainer.add(event);
  return explainer.accounts;
}

/** The steps of one kind in a job's explanation, as one text. */
export function told(scenario, job, kind, options = {}) {
  const { steps } = accountsOf(eventsOf(scenario, options), job)[0];
  return steps.flatMap((step) => (step.kind === kind ? step.text : [])).join("\n");
}
