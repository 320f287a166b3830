import { BUILT_IN_POLICIES, type Family, POLICIES } from "./policies.ts";
import {
  type BaselinePolicy,
  type BatchPolicy,
  isService,
  type PhasePolicy,
  type PolicySettings,
  type ServicePolicy,
} from "./setup.ts";

/** The models of a cluster, each with the policies that run under it. */
interface PoliciesByModel {
  /** A machine works on one job at a time, and has queues of its own. */
  "one-job": PhasePolicy | BaselinePolicy;
  /** A machine is a processor. A job holds several without a break, and waits in its partition's queue. */
  batch: BatchPolicy;
  /** A machine is a server. A job holds one of its slots without a break, and waits in its one queue. */
  service: ServicePolicy;
}

export type Model = keyof PoliciesByModel;

export type PolicyOf<Of extends Model> = PoliciesByModel[Of];

/** A table with a row for each model. Whatever differs by model goes in one, so that a new model fails to compile there. */
export type ByModel<Row> = { readonly [Of in Model]: Row };

interface ModelTraits {
  /** Whether a job holds as many machines as it has processors, for the time that it requests. Otherwise it holds one. */
  readonly holdsProcessors: boolean;
  /** Whether a machine runs several jobs at once, each in a slot. */
  readonly hasSlots: boolean;
  readonly hasOutages: boolean;
  /** The noun for what an event's `machine` names, as in "on server 3". */
  readonly host: string;
}

/** Reports list the models in the order of these rows. */
export const MODELS: ByModel<ModelTraits> = {
  batch: { holdsProcessors: true, hasSlots: false, hasOutages: false, host: "machine" },
  service: { holdsProcessors: false, hasSlots: true, hasOutages: true, host: "server" },
  "one-job": { holdsProcessors: false, hasSlots: false, hasOutages: true, host: "machine" },
};

const MODEL_OF_FAMILY: Readonly<Record<Family, Model>> = {
  phases: "one-job",
  baseline: "one-job",
  batch: "batch",
  service: "service",
};

/** The model that a policy of this name runs under, unless the scenario makes its machines servers. */
export const usualModelOf = (name: PolicySettings["name"]): Model => MODEL_OF_FAMILY[POLICIES[name].family];

export const ONE_JOB_POLICIES = BUILT_IN_POLICIES.filter((name) => usualModelOf(name) === "one-job");

export function modelOf(policy: PolicySettings): Model {
  return isService(policy) ? policy.model : usualModelOf(policy.name);
}

export const traitsOf = (policy: PolicySettings): ModelTraits => MODELS[modelOf(policy)];

/** Groups items by the model of their policy, and leaves out the models that have none. */
export function groupByModel<Item>(
  items: readonly Item[],
  policyOf: (item: Item) => PolicySettings,
): { model: Model; members: Item[] }[] {
  return (Object.keys(MODELS) as Model[])
    .map((model) => ({ model, members: items.filter((item) => modelOf(policyOf(item)) === model) }))
    .filter(({ members }) => members.length > 0);
}

/** A table whose rows need the policy's own keys. */
export type ByPolicyModel<Result> = { readonly [Of in Model]: (policy: PolicyOf<Of>) => Result };

/** Calls the row of the policy's model. */
export function matchModel<Result>(policy: PolicySettings, rows: ByPolicyModel<Result>): Result {
  return (rows[modelOf(policy)] as (policy: PolicySettings) => Result)(policy);
}
