import { type Family, POLICIES } from "./policies.ts";
import type { BaselinePolicy, BatchPolicy, PhasePolicy, PolicySettings } from "./setup.ts";

/** The models of a cluster, each with the policies that run under it. */
interface PoliciesByModel {
  /** A machine works on one job at a time, and has queues of its own. */
  "one-job": PhasePolicy | BaselinePolicy;
  /** A machine is a processor. A job holds several without a break, and waits in its partition's queue. */
  batch: BatchPolicy;
}

export type Model = keyof PoliciesByModel;

export type PolicyOf<Of extends Model> = PoliciesByModel[Of];

/** A table with a row for each model. Whatever differs by model goes in one, so that a new model fails to compile there. */
export type ByModel<Row> = { readonly [Of in Model]: Row };

const MODEL_OF_FAMILY: Readonly<Record<Family, Model>> = {
  phases: "one-job",
  baseline: "one-job",
  batch: "batch",
};

/** This takes a whole resolved policy, so that a model may be told apart by a key as well as by a name. */
export function modelOf({ name }: PolicySettings): Model {
  return MODEL_OF_FAMILY[POLICIES[name].family];
}

/** A table whose rows need the policy's own keys. */
export type ByPolicyModel<Result> = { readonly [Of in Model]: (policy: PolicyOf<Of>) => Result };

/** Calls the row of the policy's model. */
export function matchModel<Result>(policy: PolicySettings, rows: ByPolicyModel<Result>): Result {
  return (rows[modelOf(policy)] as (policy: PolicySettings) => Result)(policy);
}
