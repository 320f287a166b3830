import { IllegalMove } from "../../errors.ts";
import { RequestTree } from "./request-tree.ts";
import type { BatchRequest, PartitionHandle, Scheduler } from "./scheduler.ts";

const startOf = (job: BatchRequest): number => Math.max(job.releaseTicks, job.recordedStart ?? 0);

/** Starts each job when its trace says that it started. The partition has been given the processors for that. */
export class Recorded implements Scheduler {
  private readonly queue = new RequestTree(startOf);

  constructor(private readonly partition: PartitionHandle) {}

  get nextStart(): number {
    const { first } = this.queue;
    return first ? startOf(first) : Infinity;
  }

  add(job: BatchRequest): void {
    this.queue.add(job);
  }

  withdraw(job: BatchRequest): void {
    this.queue.remove(job);
  }

  pass(): void {
    while (this.nextStart === this.partition.now) {
      const job = this.queue.first!;
      // Only a log that has been edited can come to this.
      if (job.processors > this.partition.free)
        throw new IllegalMove(`Job "${job.id}" does not fit.`, "No processor is held twice.");
      this.queue.remove(job);
      this.partition.start(job, "recorded");
    }
  }
}
