import TinyQueue from "tinyqueue";
import { byJoining, gpusOf, type PartitionAt } from "../../../analysis/state/partition-at.ts";
import type { QueuedJob } from "../../../analysis/state/state.ts";

/** Finds the head of a queue under `fcfs`, which logs no reservation to show it, without a search of every job. */
export class FirstInQueue {
  private readonly held = new TinyQueue<QueuedJob>([], byJoining);
  /**
   * Jobs with the same user, queue and needs keep their order among themselves, and a limit blocks all or none. Without
   * site rules all jobs are alike in that way. A job that has left stays in its heap until it reaches the top.
   */
  private readonly kinds = new Map<string, TinyQueue<QueuedJob>>();

  constructor(private at: PartitionAt) {
    for (const job of at.state.queue.values()) this.add(job);
  }

  /** When the next job joins, after the tick that `find` was last given. */
  get nextJoin(): number {
    return this.held.peek()?.joins ?? Infinity;
  }

  add(job: QueuedJob): void {
    this.held.push(job);
  }

  /** The first job that is not blocked. The ticks may only increase. */
  find(at: PartitionAt): QueuedJob | undefined {
    this.at = at;
    while (this.nextJoin <= at.tick) this.admit(this.held.pop()!);
    const isWaiting = ({ arrival }: QueuedJob): boolean => at.state.queue.has(arrival.job);
    let first: QueuedJob | undefined;
    for (const [kind, heap] of this.kinds) {
      while (heap.length > 0 && !isWaiting(heap.peek()!)) heap.pop();
      const top = heap.peek();
      if (!top) this.kinds.delete(kind);
      if (!top || (first && at.compare(first, top) < 0) || at.limitOn(top)) continue;
      const clear = at.maintenanceFor(top)
        ? heap.data.filter((job) => isWaiting(job) && !at.maintenanceFor(job))
        : [top];
      for (const job of clear) if (!first || at.compare(job, first) < 0) first = job;
    }
    return first;
  }

  private admit(job: QueuedJob): void {
    const { user, queue } = job.arrival;
    const kind = this.at.cluster.site ? JSON.stringify([user, queue, job.processors, gpusOf(job)]) : "";
    if (!this.kinds.has(kind))
      this.kinds.set(kind, new TinyQueue<QueuedJob>([], (a, b) => this.at.compare(a, b)));
    this.kinds.get(kind)!.push(job);
  }
}
