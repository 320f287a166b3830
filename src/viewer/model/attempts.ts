import type { RunEvent } from "../../../machines/events.ts";
import type { Fold } from "../../analysis/events/fold.ts";

/** Which jobs are attempts at one request, and which of them failed. It stays empty in a run without clients. */
export class Attempts implements Fold {
  /** The `attempt.failed` event of each job that has one. */
  readonly failureSeq = new Map<number, number>();
  /** Each job of a request that was retried gives the same list. */
  private readonly siblings = new Map<number, number[]>();

  add(event: RunEvent): void {
    if (event.type === "attempt.failed") this.failureSeq.set(event.job, event.seq);
    if (event.type !== "job.arrived" || event.request === undefined) return;
    const jobs = this.siblings.get(event.request) ?? [event.request];
    jobs.push(event.job);
    this.siblings.set(event.request, jobs).set(event.job, jobs);
  }

  /** Every attempt at the request that this job is an attempt at, in order. */
  of(job: number): readonly number[] {
    return this.siblings.get(job) ?? [job];
  }
}
