import type { OwnName } from "../../policies.ts";
import type { BatchScheduler } from "./batch-scheduler.ts";
import type { Policy } from "./policy.ts";

/** A user's code, for either kind of cluster. */
export type OwnPolicy = Policy | BatchScheduler;

function isBatchScheduler(policy: OwnPolicy): policy is BatchScheduler {
  return !("dispatch" in policy) && "schedule" in policy;
}

export function ownNameOf(policy: OwnPolicy): OwnName {
  return isBatchScheduler(policy) ? "custom-batch" : "custom";
}
