import type { ClusterShape, PolicySettings } from "../../../machines/setup.ts";
import type { Trace, Workload } from "../../workload/workload.ts";
import type { ResolvedScenario, ValidScenario } from "../schema.ts";

/** The scenario and its trace as a model takes them, and what the user should be told before any answer. */
export interface Reading {
  readonly scenario: ResolvedScenario;
  readonly trace: Trace | undefined;
  readonly notices: readonly string[];
}

/** A run's cluster, and what the user should be told about how it was chosen. */
export interface Sizing {
  readonly cluster: ClusterShape;
  /** The cluster that a batch policy would have taken, if the trace alone decided and that one differs. */
  readonly batchCluster?: ClusterShape;
  readonly notices: readonly string[];
}

/** The jobs and the cluster that the input asks for, before the policy is considered. */
export interface Offered {
  readonly scenario: ResolvedScenario;
  /** Undefined if the jobs are generated. */
  readonly trace: Trace | undefined;
  readonly cluster: ClusterShape;
  readonly workload: Workload;
  readonly origin: number;
}

/** The jobs and the cluster as the policy can run them, and what the user should be told about the difference. */
export interface Runnable {
  readonly cluster: ClusterShape;
  readonly workload: Workload;
  /** The processors that were added to each partition. */
  readonly added?: readonly number[];
  readonly notices: readonly string[];
}

/** Everything about preparing a run that depends on the model of its cluster. */
export interface ModelRules<Policy extends PolicySettings = PolicySettings> {
  /** Whether the jobs' details can change the result. If they cannot, they do not change the run's id. */
  readonly readsDetails: boolean;
  /** Whether a policy of the user's own has each job's queue logged without asking for it. */
  readonly logsQueues: boolean;
  /** Whether `read` takes the count of machines from the servers that a request log names. */
  readonly countsNamedServers: boolean;
  read(scenario: ResolvedScenario, trace: Trace | undefined): Reading;
  sizeCluster(scenario: ValidScenario, trace: Trace | undefined): Sizing;
  makeRunnable(offered: Offered, policy: Policy): Runnable;
  /** How far past the last release the run may have to count time, if its jobs run one after another. */
  serialTime(workload: Workload, cluster: ClusterShape): number;
}
