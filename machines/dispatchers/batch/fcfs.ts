import type { StartCause } from "../../events.ts";
import { QUEUE_KEYS, type QueueKey } from "../../queue-order.ts";
import { ArrivalQueue } from "./arrival-queue.ts";
import { RequestTree } from "./request-tree.ts";
import type { BatchRequest, PartitionHandle, Scheduler } from "./scheduler.ts";

/** While the first job in the queue fits, start it. */
export class Fcfs implements Scheduler {
  protected readonly queue: Pick<RequestTree, "first" | "add" | "remove">;

  constructor(
    protected readonly partition: PartitionHandle,
    order: QueueKey,
  ) {
    this.queue = order === QUEUE_KEYS.arrival ? new ArrivalQueue() : new RequestTree(order);
  }

  add(job: BatchRequest): void {
    this.queue.add(job);
  }

  withdraw(job: BatchRequest): void {
    this.queue.remove(job);
  }

  pass(): void {
    for (let job = this.queue.first; job && job.processors <= this.partition.free; job = this.queue.first) {
      this.start(job, "head");
    }
  }

  protected start(job: BatchRequest, cause: StartCause): void {
    this.withdraw(job);
    this.partition.start(job, cause);
  }
}
