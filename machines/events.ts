import type { JobDetails } from "./job-details.ts";
import type { MachineSet } from "./machine-set.ts";
import type { Setup } from "./setup.ts";
import type { ThresholdChartName, ThresholdStateName } from "./threshold-charts.ts";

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
  "priced",
  "stand-in",
  "max-wait",
  "codel",
  "cancelled",
] as const;
/** The rule that rejected a job. */
export type RejectionReason = (typeof REJECTION_REASONS)[number];

/** A phase that ends with `estimate-lowered` is called bad, and one with any other ending good. */
export const PHASE_ENDINGS = [
  "early-big-job",
  "too-many-rejections",
  "trim-too-costly",
  "estimate-lowered",
] as const;
/** Why a phase of `a` or `b` ended. */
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
/** A state of the phase chart. */
export type ChartState = (typeof CHART_STATES)[number];

export const CHART_CAUSES = [
  "first-job",
  "quota-reached",
  "next-phase",
  "ran-dry",
  ...PHASE_ENDINGS,
] as const;
/** Why the phase chart moved. */
export type ChartCause = (typeof CHART_CAUSES)[number];

export const STOP_CAUSES = ["preempted", "rejected", "shelved", "outage"] as const;
/** Why a machine stopped work on an unfinished job. */
export type StopCause = (typeof STOP_CAUSES)[number];

/** `ends-by-shadow` and `uses-extra` are the two ways in which `easy` backfills. */
export const START_CAUSES = ["head", "ends-by-shadow", "uses-extra", "booked", "recorded", "policy"] as const;
/** Why a batch job was allowed to start. */
export type StartCause = (typeof START_CAUSES)[number];

export const FAILURE_CAUSES = ["rejected", "timed-out"] as const;

/** `exhausted` and `throttled` end the request: it has had all its retries, or the throttle is closed. */
export const NEXT_STEPS = ["retry", "exhausted", "throttled"] as const;

/** The two sides of the inequality that decided something, in time units, weights or counts. */
export interface Comparison {
  readonly value: number;
  readonly limit: number;
}

/** The rule that rejected a job, and the comparison that it made. */
export interface Rejection extends Comparison {
  readonly reason: RejectionReason;
}

interface Envelope<Type extends string> {
  /** The event's number. `run.started` is 0. */
  readonly seq: number;
  /** The time in ticks since the setup's origin. Every length of time in an event is in ticks too, except in a Comparison. */
  readonly time: number;
  readonly type: Type;
}

interface OnMachine {
  /** The job's place in the order of arrival. */
  readonly job: number;
  readonly machine: number;
}

interface InSlot {
  /** In a service: which of the server's slots the job holds, from 0. */
  readonly slot?: number;
}

/** The first event of every run. */
export interface RunStarted extends Envelope<"run.started"> {
  readonly setup: Setup;
}

/** The last event of a run: no work is left. */
export type RunEnded = Envelope<"run.ended">;

/** A job is released. The cluster's other events refer to it by `job`, and not by its id. */
export interface JobArrived extends Envelope<"job.arrived">, JobDetails {
  readonly job: number;
  readonly id: string;
  readonly size: number;
  readonly weight: number;
  readonly machines?: MachineSet;
  /** Only a retry has these: the job that was its request's first attempt, and its own number, from 2. */
  readonly request?: number;
  readonly attempt?: number;
}

/** A job is sent to a machine, and stays there. */
export interface JobDispatched extends Envelope<"job.dispatched">, OnMachine {
  /** The live queue that it joined, under `a` and `b`. Jobs of weight 0 have the class null. */
  readonly class?: number | null;
  /** What the dispatch rule minimised, as it stood on this machine: see docs/log.md. */
  readonly cost?: number;
  /** The machine's unfinished work, before this job. */
  readonly backlog: number;
  /** How long it takes on this machine, when a speed makes that differ from its size. */
  readonly service?: number;
}

/** Under a batch policy, the job joined a partition's queue. */
export interface JobQueued extends Envelope<"job.queued"> {
  readonly job: number;
  /** The place of its group among the setup's, or 0 if there are none. */
  readonly partition: number;
  readonly processors: number;
  /** The time that the scheduler goes by. It is never less than the job's size. */
  readonly requested: number;
  /** Under a site: the tick at which it really joins, if its eligible time or a hold makes that later. */
  readonly joins?: number;
}

/**
 * A queued job was promised a start, in place of any earlier promise. Under `conservative` this is its booking.
 * Under `easy` it is the head's shadow, and a partition has only the latest. Under site rules it lapses at a pass
 * that finds the job blocked, or the capacity 0.
 */
export interface JobReserved extends Envelope<"job.reserved"> {
  readonly job: number;
  readonly start: number;
  /** Under `easy`: the processors that will be free then, beyond the head's. Each `uses-extra` start takes some. */
  readonly extra?: number;
  /** The same for GPUs, if the cluster has them. */
  readonly extraGpus?: number;
}

/** A queued job started. It holds these processors until it completes or is rejected. */
export interface JobAllocated extends Envelope<"job.allocated"> {
  readonly job: number;
  readonly machines: MachineSet;
  readonly cause: StartCause;
}

/** A job is finished, and no `work.stopped` follows. Under a batch policy, `machine` is the lowest of its processors. */
export interface JobCompleted extends Envelope<"job.completed">, OnMachine, InSlot {
  readonly flow: number;
  readonly weight: number;
}

/** A job is turned away, on arrival or later. */
export interface JobRejected extends Envelope<"job.rejected">, Rejection {
  readonly job: number;
  /** This is absent if the job was never dispatched, or under a batch policy if it never started. */
  readonly machine?: number;
  readonly size: number;
  readonly weight: number;
  /** For a `stand-in`: the job that the plan rejected, and that had really completed. */
  readonly insteadOf?: number;
}

/** A client gives up on an attempt. Whatever the cluster does with the job after this means nothing to the client. */
export interface AttemptFailed extends Envelope<"attempt.failed"> {
  readonly job: number;
  readonly id: string;
  readonly cause: (typeof FAILURE_CAUSES)[number];
  readonly next: (typeof NEXT_STEPS)[number];
  /** How long it is until the retry, if one follows. */
  readonly backoff?: number;
}

/** A job leaves its live queue for the stack's top entry. */
export interface JobShelved extends Envelope<"job.shelved" | "plan.shelved">, OnMachine {}

/** A machine starts or resumes a job, really or in the plan of `b`. */
export interface WorkStarted extends Envelope<"work.started" | "plan.started">, OnMachine, InSlot {}

/** A machine stops work on a job that is unfinished, really or in the plan of `b`. */
export interface WorkStopped extends Envelope<"work.stopped" | "plan.stopped">, OnMachine, InSlot {
  readonly cause: StopCause;
  readonly remaining: number;
}

/** The job is finished in the plan of `b`. Other events tell what really happens to it. */
export interface PlanFinished extends Envelope<"plan.finished">, OnMachine {}

/** The plan rejected the job. A `job.rejected` follows if the job is really unfinished. */
export interface PlanDropped extends Envelope<"plan.dropped">, OnMachine {
  readonly reason: RejectionReason;
}

/** One transition of the phase chart. */
export interface ChartMoved extends Envelope<"chart.moved"> {
  readonly from: ChartState;
  readonly to: ChartState;
  readonly cause: ChartCause;
}

/** One transition of any other state chart, with the comparison that caused it. */
export interface ChartSwitched extends Envelope<"chart.switched">, Comparison {
  readonly chart: ThresholdChartName;
  /** This is absent for a chart that the whole cluster shares. */
  readonly machine?: number;
  readonly from: ThresholdStateName;
  readonly to: ThresholdStateName;
}

/** A phase of `a` or `b` opens, with a new estimate. */
export interface PhaseStarted extends Envelope<"phase.started"> {
  readonly phase: number;
  readonly level: number;
  /** The phase's estimate, T, in time units. */
  readonly estimate: number;
  /** These four are weights. */
  readonly before: number;
  readonly carried: number;
  readonly charged: number;
  readonly quota: number;
}

/** A phase of `a` or `b` closes, with the comparison that closed it. */
export interface PhaseEnded extends Envelope<"phase.ended">, Comparison {
  readonly phase: number;
  readonly ending: PhaseEnding;
  readonly arrived: number;
  readonly rejected: number;
  readonly nextLevel: number;
}

/** An entry of shelved jobs goes on the stack, or comes off it. */
export interface StackChanged extends Envelope<"stack.pushed" | "stack.popped"> {
  /** The phase that pushed the entry, its level, and the weight that the entry held then. */
  readonly phase: number;
  readonly level: number;
  readonly weight: number;
}

/** An outage starts or ends on one machine. */
export interface MachineChanged extends Envelope<"machine.failed" | "machine.recovered"> {
  readonly machine: number;
}

/** Anything that happens in a run. Test `type` to narrow it. */
export type RunEvent =
  | RunStarted
  | RunEnded
  | JobArrived
  | JobDispatched
  | JobQueued
  | JobReserved
  | JobAllocated
  | JobCompleted
  | JobRejected
  | AttemptFailed
  | JobShelved
  | WorkStarted
  | WorkStopped
  | PlanFinished
  | PlanDropped
  | ChartMoved
  | ChartSwitched
  | PhaseStarted
  | PhaseEnded
  | StackChanged
  | MachineChanged;

/** The `type` of any event, such as `job.rejected`. */
export type EventType = RunEvent["type"];
