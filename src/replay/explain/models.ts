import type { JobArrived, RunEvent } from "../../../machines/events.ts";
import { matchModel, type PolicyOf } from "../../../machines/models.ts";
import type { ClusterState } from "../../analysis/state/state.ts";
import type { Ruler } from "../../base/ruler.ts";
import { BatchLifecycle } from "./batch/lifecycle.ts";
import { whyStarted } from "./batch/why-started.ts";
import type { Lifecycle } from "./lifecycle.ts";
import { OneJobLifecycle } from "./one-job/lifecycle.ts";
import { ServiceLifecycle } from "./service/lifecycle.ts";
import { whyMachine } from "./why-machine.ts";

/** How the runs of one model are explained. Both methods read the cluster as it is just before the event. */
export interface ExplainModel {
  follow(arrival: JobArrived, keptAtEachEnd: number): Lifecycle;
  /** Why a job was given its machine or its processors, if the event gives it any. */
  whyPlaced(event: RunEvent): string | undefined;
}

export function explainModelOf(state: ClusterState, ruler: Ruler): ExplainModel {
  const whyDispatched =
    (policy: PolicyOf<"one-job" | "service">) =>
    (event: RunEvent): string | undefined =>
      event.type === "job.dispatched" && state.arriving
        ? whyMachine({ state, policy, ruler }, state.arriving, event)
        : undefined;
  return matchModel<ExplainModel>(state.setup.policy, {
    "one-job": (policy) => ({
      follow: (arrival, kept) => new OneJobLifecycle(arrival, { state, policy, ruler }, kept),
      whyPlaced: whyDispatched(policy),
    }),
    service: (policy) => ({
      follow: (arrival, kept) => new ServiceLifecycle(arrival, { state, policy, ruler }, kept),
      whyPlaced: whyDispatched(policy),
    }),
    batch: (policy) => ({
      follow: (arrival, kept) => new BatchLifecycle(arrival, { state, policy, ruler }, kept),
      whyPlaced: (event) => (event.type === "job.allocated" ? whyStarted(state, event, ruler) : undefined),
    }),
  });
}
