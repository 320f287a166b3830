import type { StartCause } from "../../events.ts";
import type { QueueKey } from "../../queue-order.ts";
import { ByWidth } from "./by-width.ts";
import { ExpectedEnds } from "./expected-ends.ts";
import { Fcfs } from "./fcfs.ts";
import { RequestTree } from "./request-tree.ts";
import { type BatchRequest, expectedEnd, type PartitionHandle } from "./scheduler.ts";

/** EASY backfilling: a job may start out of turn if that does not delay the first in the queue. */
export class Easy extends Fcfs {
  private readonly running = new ExpectedEnds();
  /**
   * The waiting jobs are also indexed by width, so that a pass finds those that can start without looking at the
   * rest.
   */
  private readonly waiting: ByWidth<{ readonly width: number; readonly jobs: RequestTree }>;
  /** Many jobs start as they arrive, so the latest are indexed only if a pass leaves them waiting. */
  private unindexed: BatchRequest[] = [];
  private lastIndexed = -1;
  /** The reservation that was last logged. It serves only to avoid logging the same one twice. */
  private announced = { head: -1, shadow: 0, extra: 0 };

  constructor(
    partition: PartitionHandle,
    order: QueueKey,
    private readonly backfillOrder: QueueKey,
  ) {
    super(partition, order);
    this.waiting = new ByWidth((width) => ({ width, jobs: new RequestTree(backfillOrder) }));
  }

  override add(job: BatchRequest): void {
    super.add(job);
    this.unindexed.push(job);
  }

  override withdraw(job: BatchRequest): void {
    super.withdraw(job);
    if (job.index > this.lastIndexed) return;
    const { jobs } = this.waiting.at(job.processors);
    jobs.remove(job);
    if (jobs.isEmpty) this.waiting.delete(job.processors);
  }

  release(job: BatchRequest): void {
    this.running.add(expectedEnd(job), -job.processors);
  }

  override pass(): void {
    super.pass();
    if (this.unindexed.length > 0) this.index();
    const head = this.queue.first;
    if (!head) return;
    const { partition } = this;
    let { shadow, extra } = this.running.freeing(head.processors - partition.free);
    this.announce(head, shadow, extra);

    // Free processors only decrease in a pass, so repeatedly taking the first job that can start equals one walk
    // of the queue.
    const window = shadow - partition.now;
    for (let job = this.nextBackfill(window, extra); job; job = this.nextBackfill(window, extra)) {
      const endsInTime = job.requestedTicks <= window;
      if (!endsInTime) extra -= job.processors;
      this.start(job, endsInTime ? "ends-by-shadow" : "uses-extra");
    }
  }

  protected override start(job: BatchRequest, cause: StartCause): void {
    super.start(job, cause);
    this.running.add(expectedEnd(job), job.processors);
  }

  private index(): void {
    for (const job of this.unindexed) {
      if (job.isWaiting) this.waiting.at(job.processors).jobs.add(job);
      this.lastIndexed = job.index;
    }
    this.unindexed = [];
  }

  private nextBackfill(window: number, extra: number): BatchRequest | undefined {
    let best: BatchRequest | undefined;
    const { free } = this.partition;
    for (const { width, jobs } of this.waiting.entries) {
      if (width > free) break;
      const job = width <= extra ? jobs.first : jobs.firstWithin(window);
      if (
        job &&
        (!best || (this.backfillOrder(job) - this.backfillOrder(best) || job.index - best.index) < 0)
      )
        best = job;
    }
    return best;
  }

  private announce(head: BatchRequest, shadow: number, extra: number): void {
    const last = this.announced;
    if (last.head === head.index && last.shadow === shadow && last.extra === extra) return;
    this.announced = { head: head.index, shadow, extra };
    this.partition.reserve(head, shadow, extra);
  }
}
