import type { JobArrived, JobCompleted, JobRejected } from "../../../machines/events.ts";
import { ensure } from "./invariant.ts";

/** The rules of arriving and leaving, which are the same in any cluster. */
export class Arrivals {
  /** The job that has arrived, and is not yet placed or rejected. */
  undecided: JobArrived | undefined;
  private count = 0;

  add(event: JobArrived): void {
    ensure(event.job === this.count++, "Jobs are not numbered in order of arrival.");
    ensure(!this.undecided, "A job arrives before the last was placed or rejected.");
    this.undecided = event;
  }

  endInstant(): void {
    ensure(!this.undecided, "Time passes with a job neither placed nor rejected.");
  }
}

export function checkOutcome(arrival: JobArrived, event: JobCompleted | JobRejected): void {
  ensure(event.weight === arrival.weight, "The job's weight has changed.");
  if (event.type === "job.rejected") ensure(event.size === arrival.size, "The job's size has changed.");
  else
    ensure(
      event.flow === event.time - arrival.time,
      "The job's flow is not its completion less its release.",
    );
}

export function isEligible({ machines }: JobArrived, machine: number): boolean {
  if (!machines) return true;
  return machines.some((part) =>
    typeof part === "number" ? part === machine : part[0] <= machine && machine <= part[1],
  );
}
