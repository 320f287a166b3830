import type { JobDetails } from "./job-details.ts";
import type { MachineSet } from "./machine-set.ts";

/** The fields of a job that are still needed after it has been dispatched. */
export interface JobFacts {
  /** Its place in the order of arrival, from 0. Events name a job by this, since ids may repeat. */
  readonly index: number;
  readonly releaseTicks: number;
  readonly sizeTicks: number;
  readonly weight: number;
}

export interface Job extends JobFacts {
  readonly id: string;
  /** Where it may run; undefined means anywhere. */
  readonly machines: MachineSet | undefined;
  /** The times among these are in ticks. */
  readonly details: JobDetails | undefined;
  /** Only a retry has these: the index of its request's first attempt, and its own number, from 2. */
  readonly request?: number;
  readonly attempt?: number;
}

/** Whether a job or its arrival is part of the run's input. A retry is not: a rerun's clients make their own. */
export function isInput({ request }: Pick<Job, "request">): boolean {
  return request === undefined;
}

/** How long a job of this size takes on a machine of this speed. */
export function serviceTicks(sizeTicks: number, speed: number): number {
  return speed === 1 ? sizeTicks : Math.max(1, Math.round(sizeTicks / speed));
}
