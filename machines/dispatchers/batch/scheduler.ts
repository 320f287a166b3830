import type { Rejection, StartCause } from "../../events.ts";

/**
 * A job as a batch scheduler sees it. It has no field for the true size, but `requestedTicks` is never less than
 * that size, and equals it when the input's request is missing or too short, or under `times: exact`.
 */
export interface BatchRequest {
  /** Its place in the order of arrival. */
  readonly index: number;
  readonly id: string;
  readonly releaseTicks: number;
  readonly weight: number;
  readonly user: string | undefined;
  readonly processors: number;
  readonly requestedTicks: number;
  readonly recordedStart: number | undefined;
  readonly gpus: number;
  readonly queue: string | undefined;
  readonly attempt: number;
  /** When it joins the queue. Only under a site can that be after its release. */
  readonly joinTicks: number;
  /** This is false once it has started or been rejected. */
  readonly isWaiting: boolean;
  /** This is undefined while it waits. */
  readonly startTicks: number | undefined;
}

export const expectedEnd = (job: BatchRequest): number => job.startTicks! + job.requestedTicks;

/** What a scheduler may see and do in its partition. */
export interface PartitionHandle {
  readonly now: number;
  readonly processors: number;
  readonly free: number;
  /** The job must fit in the free processors. */
  start(job: BatchRequest, cause: StartCause): void;
  /** Rejects a job. During a pass, that takes effect when the pass is over. */
  cancel(job: BatchRequest, rejection: Rejection): void;
  /** Logs a promised start. */
  reserve(job: BatchRequest, start: number, extra?: number, extraGpus?: number): void;
}

/** One partition's queue, and the rule by which jobs leave it. */
export interface Scheduler {
  add(job: BatchRequest): void;
  /** A waiting job was rejected. */
  withdraw(job: BatchRequest): void;
  /** A running job completed or was rejected. */
  release?(job: BatchRequest): void;
  /** Called once in each instant at which a job left, before its arrivals. */
  replan?(): void;
  /** Starts jobs. Called once in each instant at which anything changed, after its arrivals. */
  pass(): void;
  /** The tick at which `pass` must be called even if nothing changes. */
  readonly nextStart?: number;
}
