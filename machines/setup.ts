import type { ClientSettings } from "./clients/settings.ts";
import type { PolicyParameters } from "./dispatchers/custom/common.ts";
import type { LogVersion } from "./log-version.ts";
import type { MachineRange, MachineSet } from "./machine-set.ts";
import {
  declarationOf,
  isIn,
  type NameIn,
  POLICY_KEYS,
  type SERVER_SERVES,
  type ServiceName,
  valuesOf,
} from "./policies.ts";
import type { Site } from "./site.ts";

/** Machines are numbered from 0, through the groups in order. */
export interface MachineGroup {
  readonly name: string;
  readonly count: number;
  readonly speed: number;
}

export interface ClusterShape {
  readonly machines: number;
  /** Empty when the machines are alike and unnamed. */
  readonly groups: readonly MachineGroup[];
  /** In a service: how many jobs each machine runs at once. It is absent in any other model. */
  readonly slots?: number;
}

/** One listed stretch of downtime, or downtime drawn from mean times to failure and to repair, in time units. */
export type Outage =
  | { readonly machines: MachineSet; readonly from: number; readonly to: number }
  | { readonly machines: MachineSet; readonly mttf: number; readonly mttr: number };

export const TIME_UNITS = ["ns", "us", "ms", "s", "min", "h", "d"] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

export const SECONDS_IN: Readonly<Record<TimeUnit, number>> = {
  ns: 1e-9,
  us: 1e-6,
  ms: 1e-3,
  s: 1,
  min: 60,
  h: 3600,
  d: 86_400,
};

interface PhaseConstants {
  readonly epsilon: number;
  /** The cap on the rejected share that ε was derived from, if it was. */
  readonly budget?: number;
  readonly alpha: number;
  readonly beta: number;
  readonly growth: number;
  readonly tolerance: number;
  readonly quantum?: number;
}

export interface AlgorithmA extends PhaseConstants {
  readonly name: "a";
}

export interface AlgorithmB extends PhaseConstants {
  readonly name: "b";
  readonly patience: number;
  readonly serve: "follow-plan" | "densest";
  /** When the plan rejects a job that has really completed, another goes in its place. */
  readonly standIns?: true;
}

export type PhasePolicy = AlgorithmA | AlgorithmB;

export const SHEDDERS = valuesOf(POLICY_KEYS.shed);

/** The ways in which any baseline or batch policy may reject. */
export interface Admission {
  /** The share of arrived weight that the shedder never exceeds. */
  readonly budget?: number;
  /** The most jobs that a machine may hold, or that may wait in a partition's queue. */
  readonly cap?: number;
  /** The longest that a job may stay, in time units. */
  readonly timeout?: number;
  readonly shed?: (typeof SHEDDERS)[number];
  /** The share of arrived work that the shedder never exceeds. A batch policy counts requested work. */
  readonly workBudget?: number;
}

/** Only a user's own policy has these. */
export interface OwnSettings {
  /** What it calls itself. */
  readonly title?: string;
  /** The parameters that were set for it. Lengths of time are in time units. */
  readonly parameters?: PolicyParameters;
}

export interface BaselinePolicy extends Admission, OwnSettings {
  readonly name: NameIn<"baseline">;
  readonly serve: "fifo" | "densest";
}

export const QUEUE_ORDERS = valuesOf(POLICY_KEYS.order);
export const BACKFILL_ORDERS = valuesOf(POLICY_KEYS.backfill);
export const KNOWN_TIMES = valuesOf(POLICY_KEYS.times);

/** A policy whose jobs hold several processors without a break, and wait in one queue for each partition. */
export interface BatchPolicy extends Admission, OwnSettings {
  readonly name: NameIn<"batch">;
  readonly order: (typeof QUEUE_ORDERS)[number];
  /** The order in which `easy` tries jobs for backfilling. No other policy has it. */
  readonly backfill?: (typeof BACKFILL_ORDERS)[number];
  readonly times: (typeof KNOWN_TIMES)[number];
  /** Under fair share: the time in which a user's usage halves, and the time between its updates. */
  readonly halfLife?: number;
  readonly period?: number;
}

/** A policy for servers, which run a job in each of their slots and never learn its size. Times are in time units. */
export interface ServicePolicy extends Admission, OwnSettings {
  readonly name: ServiceName;
  /** This tells the policy from the baseline of the same name. */
  readonly model: "service";
  readonly serve: (typeof SERVER_SERVES)[number];
  /** These two are present under `codel`. */
  readonly target?: number;
  readonly interval?: number;
  /** The longest that a job may wait for a slot. */
  readonly maxWait?: number;
}

/** A policy with every constant worked out. */
export type PolicySettings = PhasePolicy | BaselinePolicy | BatchPolicy | ServicePolicy;

export function hasPhases(policy: PolicySettings): policy is PhasePolicy {
  return isIn("phases", policy.name);
}

export const hasStandIns = (policy: PolicySettings): boolean =>
  policy.name === "b" && policy.standIns === true;

/** Use this only to reach a service's own keys. A decision that every model must make belongs in a table by model. */
export function isService(policy: PolicySettings): policy is ServicePolicy {
  return "model" in policy;
}

export function isFairShare(policy: PolicySettings): policy is BatchPolicy & { order: "fair-share" } {
  return "order" in policy && policy.order === "fair-share";
}

/** Whether a run has any site rule. Only then do its jobs have GPUs, queues and eligible times. */
export function usesSite({ gpus, site, policy }: Pick<Setup, "gpus" | "site" | "policy">): boolean {
  return gpus !== undefined || site !== undefined || isFairShare(policy);
}

/** Whether those rules decide when jobs start. Under `recorded` the GPUs are only counted. */
export function followsSiteRules(setup: Setup): boolean {
  return usesSite(setup) && declarationOf(setup.policy.name)?.honoursSite === true;
}

/** Everything but the jobs that decides a run. It is the header of the run's log. */
export interface Setup extends ClusterShape {
  readonly id: string;
  readonly outages: readonly Outage[];
  /** The length of a tick, in time units. */
  readonly resolution: number;
  /** The time, on the input's clock, of tick 0. */
  readonly origin: number;
  /** Undefined when the input does not say. */
  readonly unit?: TimeUnit;
  readonly norm: number;
  readonly seed: number;
  readonly policy: PolicySettings;
  /** The policy's keys that the user set. A rerun keeps those and derives the others afresh. */
  readonly chosen: readonly string[];
  readonly clients?: ClientSettings;
  readonly workload: {
    /** A hash of the jobs, which is equal for equal jobs. */
    readonly fingerprint: string;
    /** Records of the input that are not jobs of this run, by cause. */
    readonly skipped: Readonly<Record<string, number>>;
    /** The fingerprint of the jobs' details, if they have any. */
    readonly details?: string;
    /** The fingerprint of their GPUs, queues and eligible times, if they have any and the run uses them. */
    readonly siteDetails?: string;
    /** The places in the input of the jobs that were left out, if the run draws holds, which go by place. */
    readonly omitted?: readonly number[];
  };
  /** How many of each partition's processors are there only because the record overlaps, or a capacity rule gives them. */
  readonly added?: readonly number[];
  /** The trace's cluster in processors, if this run counted nodes. A rerun under a batch policy takes it. */
  readonly batchCluster?: ClusterShape;
  /** The GPUs that jobs share. Without this key they do not bind. */
  readonly gpus?: number;
  /** A job's eligible time counts only if this key is there. */
  readonly site?: Site;
  /** The format of the run's log. It is absent for version 1, whose header has no such key. */
  readonly version?: Exclude<LogVersion, 1>;
}

export function speedsOf({ machines, groups }: ClusterShape): number[] {
  if (groups.length === 0) return new Array<number>(machines).fill(1);
  return groups.flatMap((group) => new Array<number>(group.count).fill(group.speed));
}

/** The machines of each partition: one for each group, or else the whole cluster. */
export function partitionsOf({ machines, groups }: ClusterShape): MachineRange[] {
  if (groups.length === 0) return [[0, machines - 1]];
  let end = 0;
  return groups.map(({ count }) => {
    end += count;
    return [end - count, end - 1];
  });
}

/** The cluster without the processors that were added for a record or a capacity rule. */
export function statedCluster({ machines, groups, slots, added = [] }: Setup): ClusterShape {
  return {
    machines: added.reduce((rest, count) => rest - count, machines),
    groups: groups.map((group, i) => ({ ...group, count: group.count - (added[i] ?? 0) })),
    ...(slots && { slots }),
  };
}

/** A service's servers as its events number them. A shared queue is one server that has all the slots. */
export function serversOf({
  machines,
  groups,
  slots = 1,
  policy,
}: Setup): ClusterShape & { readonly slots: number } {
  return policy.name === "shared-queue"
    ? { machines: 1, groups: [], slots: machines * slots }
    : { machines, groups, slots };
}

/** How many jobs the whole cluster can run at once, if each takes one machine or one slot. */
export function placesOf({ machines, slots = 1 }: Omit<ClusterShape, "groups">): number {
  return machines * slots;
}

/** The work that the whole cluster does in one unit of time. */
export function capacityOf({ machines, groups, slots = 1 }: ClusterShape): number {
  const speed =
    groups.length === 0 ? machines : groups.reduce((sum, group) => sum + group.count * group.speed, 0);
  return speed * slots;
}
