import { RequestTree } from "./request-tree.ts";
import type { BatchRequest, PartitionHandle, Scheduler } from "./scheduler.ts";

const startOf = (job: BatchRequest): number => Math.max(job.releaseTicks, job.recordedStart ?? 0);

/**
 * Starts each job when its trace says that it started. The partition has been given the processors for that, but
 * none for clients' retries. Where those leave too few, the jobs that are due start in order as they fit.
 */
export class Recorded implements Scheduler {
  private readonly queue = new RequestTree(startOf);

  constructor(private readonly partition: PartitionHandle) {}

  get nextStart(): number {
    const { first } = this.queue;
    return first && startOf(first) > this.partition.now ? startOf(first) : Infinity;
  }

  add(job: BatchRequest): void {
    this.queue.add(job);
  }

  withdraw(job: BatchRequest): void {
    this.queue.remove(job);
  }

  pass(): void {
    const { queue, partition } = this;
    for (let job = queue.first; job; job = queue.first) {
      if (startOf(job) > partition.now || job.processors > partition.free) return;
      queue.remove(job);
      partition.start(job, "recorded");
    }
  }
}
