import type { Rejection } from "../events.ts";

/** An arriving job, and what it meets, as a real dispatcher would know them. */
export interface AdmissionRequest {
  readonly weight: number;
  /** Under a batch policy: requested time times processors. */
  readonly workTicks: number;
  /** How many machines share the work that it would join. */
  readonly machines: number;
  /** The work that stands there already, for each machine. */
  readonly backlogTicks: number;
  /** Whether it could start now, with nobody waiting. */
  canStartNow(): boolean;
}

/** A rule that spends a budget of rejections. It must see every arrival. */
export interface Shedder {
  rejectionFor(job: AdmissionRequest): Rejection | undefined;
}
