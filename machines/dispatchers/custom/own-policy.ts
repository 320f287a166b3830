import type { ByModel } from "../../models.ts";
import type { OwnName } from "../../policies.ts";
import type { BatchScheduler } from "./batch-scheduler.ts";
import type { PolicyParameters } from "./common.ts";
import type { Policy, ServerPolicy } from "./policy.ts";

/** A user's code, for any model of cluster. */
export type OwnPolicy = Policy | ServerPolicy | BatchScheduler;

/** A user's code, with the values of its parameters in one run. */
export interface OwnCode<Code = OwnPolicy> {
  readonly policy: Code;
  readonly parameters: PolicyParameters;
}

/** For each model, the policy name under which a user's code runs, and the method by which that code is recognised. */
export const OWN_POLICIES: ByModel<{ readonly name: OwnName; readonly method: string }> = {
  "one-job": { name: "custom", method: "dispatch" },
  batch: { name: "custom-batch", method: "schedule" },
  service: { name: "custom", method: "dispatch" },
};

/** Code with the methods of several models, or of none, is taken to be for the first. */
export function ownNameOf(policy: OwnPolicy): OwnName {
  return (Object.values(OWN_POLICIES).find(({ method }) => method in policy) ?? OWN_POLICIES["one-job"]).name;
}
