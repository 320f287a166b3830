import type { Rejection } from "../events.ts";

/** What a shedder is told of an arriving job, and of the queue that it would join. */
export interface AdmissionRequest {
  readonly weight: number;
  /** This is the job's true size or, under a batch policy, its requested time times its processors. */
  readonly workTicks: number;
  /** How many machines share the work that it would join. */
  readonly machines: number;
  /** The work that is there already, per machine. */
  readonly backlogTicks: number;
  /** Whether it could start now, with nobody waiting. */
  canStartNow(): boolean;
}

/** A rule that spends a budget of rejections. It must see every arrival. */
export interface Shedder {
  rejectionFor(job: AdmissionRequest): Rejection | undefined;
}
