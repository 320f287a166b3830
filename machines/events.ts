import type { MachineSet } from "./machine-set.ts";
import type { Setup } from "./setup.ts";

export const REJECTION_REASONS = [
  "too-big",
  "queues-full",
  "carried-over",
  "shelved",
  "trimmed",
  "expired",
  "largest",
  "queue-cap",
  "timed-out",
  "policy",
] as const;
export type RejectionReason = (typeof REJECTION_REASONS)[number];

/** All are good but `estimate-lowered`. */
export const PHASE_ENDINGS = [
  "early-big-job",
  "too-many-rejections",
  "trim-too-costly",
  "estimate-lowered",
] as const;
export type PhaseEnding = (typeof PHASE_ENDINGS)[number];

export const CHART_STATES = [
  "waiting",
  "afterGood",
  "afterBad",
  "lowering",
  "endedGood",
  "endedBad",
  "drained",
] as const;
export type ChartState = (typeof CHART_STATES)[number];

export const CHART_CAUSES = [
  "first-job",
  "quota-reached",
  "next-phase",
  "ran-dry",
  ...PHASE_ENDINGS,
] as const;
export type ChartCause = (typeof CHART_CAUSES)[number];

export const STOP_CAUSES = ["preempted", "rejected", "shelved", "outage"] as const;
export type StopCause = (typeof STOP_CAUSES)[number];

/** The two sides of the inequality that decided something, in time units, weights or counts. */
export interface Comparison {
  readonly value: number;
  readonly limit: number;
}

export interface Rejection extends Comparison {
  readonly reason: RejectionReason;
}

interface Envelope<Type extends string> {
  /** Counts up from 0, the run's start. */
  readonly seq: number;
  /** In ticks since the setup's origin. Every length of time in an event is in ticks too, bar a Comparison. */
  readonly time: number;
  readonly type: Type;
}

interface OnMachine {
  /** The job's place in the order of arrival. */
  readonly job: number;
  readonly machine: number;
}

export interface RunStarted extends Envelope<"run.started"> {
  readonly setup: Setup;
}

export type RunEnded = Envelope<"run.ended">;

export interface JobArrived extends Envelope<"job.arrived"> {
  readonly job: number;
  readonly id: string;
  readonly size: number;
  readonly weight: number;
  readonly machines?: MachineSet;
}

export interface JobDispatched extends Envelope<"job.dispatched">, OnMachine {
  /** The live queue that it joined, under `a` and `b`. Null is the class of weight 0. */
  readonly class?: number | null;
  /** What the dispatch rule minimised, as it stood on this machine: see docs/log.md. */
  readonly cost?: number;
  /** The machine's unfinished work, before this job. */
  readonly backlog: number;
  /** How long it takes on this machine, when a speed makes that differ from its size. */
  readonly service?: number;
}

/** Also ends the machine's work on the job. */
export interface JobCompleted extends Envelope<"job.completed">, OnMachine {
  readonly flow: number;
  readonly weight: number;
}

export interface JobRejected extends Envelope<"job.rejected">, Rejection {
  readonly job: number;
  /** Absent if it was never dispatched. */
  readonly machine?: number;
  readonly size: number;
  readonly weight: number;
}

/** It left its live queue for the stack's top entry. */
export interface JobShelved extends Envelope<"job.shelved" | "plan.shelved">, OnMachine {}

export interface WorkStarted extends Envelope<"work.started" | "plan.started">, OnMachine {}

export interface WorkStopped extends Envelope<"work.stopped" | "plan.stopped">, OnMachine {
  readonly cause: StopCause;
  readonly remaining: number;
}

/** The plan has worked the job off. What really happens to it is told by other events. */
export interface PlanFinished extends Envelope<"plan.finished">, OnMachine {}

/** The plan rejected the job. A `job.rejected` follows if the job is really unfinished. */
export interface PlanDropped extends Envelope<"plan.dropped">, OnMachine {
  readonly reason: RejectionReason;
}

export interface ChartMoved extends Envelope<"chart.moved"> {
  readonly from: ChartState;
  readonly to: ChartState;
  readonly cause: ChartCause;
}

export interface PhaseStarted extends Envelope<"phase.started"> {
  readonly phase: number;
  readonly level: number;
  /** T, in time units. */
  readonly estimate: number;
  /** These four are weights. */
  readonly before: number;
  readonly carried: number;
  readonly charged: number;
  readonly quota: number;
}

export interface PhaseEnded extends Envelope<"phase.ended">, Comparison {
  readonly phase: number;
  readonly ending: PhaseEnding;
  readonly arrived: number;
  readonly rejected: number;
  readonly nextLevel: number;
}

export interface StackChanged extends Envelope<"stack.pushed" | "stack.popped"> {
  /** The phase that pushed the entry, its level, and the weight that the entry held then. */
  readonly phase: number;
  readonly level: number;
  readonly weight: number;
}

export interface MachineChanged extends Envelope<"machine.failed" | "machine.recovered"> {
  readonly machine: number;
}

export type RunEvent =
  | RunStarted
  | RunEnded
  | JobArrived
  | JobDispatched
  | JobCompleted
  | JobRejected
  | JobShelved
  | WorkStarted
  | WorkStopped
  | PlanFinished
  | PlanDropped
  | ChartMoved
  | PhaseStarted
  | PhaseEnded
  | StackChanged
  | MachineChanged;

export type EventType = RunEvent["type"];
