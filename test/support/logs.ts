import { createHash } from "node:crypto";
import fc from "fast-check";
import { evolve } from "../../src/analysis/state/evolve.ts";
import { initialState } from "../../src/analysis/state/initial-state.ts";
import { LogWriter } from "../../src/log/writer.ts";
import { baseline, imperfect, policyA, policyB, scenarios } from "./arbitrary-scenarios.ts";
import { workspace } from "./command.ts";
import { eventsOf } from "./runs.ts";

const anyPolicy = fc.oneof(policyA, policyB, baseline);

export const anyScenario = fc.oneof(scenarios(anyPolicy), imperfect(scenarios(anyPolicy)));

export function logOf(events) {
  const writer = new LogWriter(createHash("sha256"));
  for (const event of events) writer.add(event);
  return Buffer.concat(writer.take());
}

export const stateAfter = (events) => events.reduce(evolve, initialState(events[0].setup));

/** A workspace in which `save` writes bytes, and `record` the log of a scenario. Both return the path. */
export function logSpace() {
  const space = workspace();
  function save(content, name = "run.jsonl") {
    space.write(name, content);
    return space.path(name);
  }
  const record = (scenario, name = "run.jsonl", options = {}) =>
    save(logOf(eventsOf(scenario, options)), name);
  return { ...space, save, record };
}

/** Parameters for a costly property: a share of the usual number of runs. */
export const runsAt = (share) => ({ numRuns: Math.ceil(share * fc.readConfigureGlobal().numRuns) });
