import type { MachineSet } from "./machine-set.ts";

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
}

/** One listed stretch of downtime, or downtime drawn from mean times to failure and to repair. In time units. */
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
}

export type PhasePolicy = AlgorithmA | AlgorithmB;

export const BASELINES = [
  "random",
  "round-robin",
  "shortest-queue",
  "power-of-two",
  "least-work",
  "greedy",
  "shed-largest",
] as const;

export interface BaselinePolicy {
  readonly name: (typeof BASELINES)[number] | "custom";
  /** What a custom policy calls itself. */
  readonly title?: string;
  readonly serve: "fifo" | "densest";
  /** For `shed-largest`: the share of arrived weight that it never exceeds. */
  readonly budget?: number;
  /** The most jobs that a machine may hold. */
  readonly cap?: number;
  /** The longest that a job may stay, in time units. */
  readonly timeout?: number;
}

/** A policy with every constant worked out. */
export type PolicySettings = PhasePolicy | BaselinePolicy;

export function hasPhases(policy: PolicySettings): policy is PhasePolicy {
  return policy.name === "a" || policy.name === "b";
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
  readonly workload: {
    /** Equal for equal jobs. */
    readonly fingerprint: string;
    /** Records of the input that are not jobs of this run, by cause. */
    readonly skipped: Readonly<Record<string, number>>;
  };
}

export function speedsOf({ machines, groups }: ClusterShape): number[] {
  if (groups.length === 0) return new Array<number>(machines).fill(1);
  return groups.flatMap((group) => new Array<number>(group.count).fill(group.speed));
}

/** The work that the whole cluster does in one unit of time. */
export function capacityOf({ machines, groups }: ClusterShape): number {
  return groups.length === 0 ? machines : groups.reduce((sum, group) => sum + group.count * group.speed, 0);
}
