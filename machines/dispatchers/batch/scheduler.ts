import type { StartCause } from "../../events.ts";

/** A job as a batch scheduler knows it, which is without its true size. */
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
  /** False once it has started or been rejected. */
  readonly isWaiting: boolean;
  /** Undefined while it waits. */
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
  /** Tells the log of a promised start. */
  reserve(job: BatchRequest, start: number, extra?: number): void;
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
  /** When it wants a pass though nothing changes. */
  readonly nextStart?: number;
}
