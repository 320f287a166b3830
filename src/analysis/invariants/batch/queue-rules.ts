import TinyQueue from "tinyqueue";
import type { JobAllocated, JobReserved } from "../../../../machines/events.ts";
import type { BatchPolicy } from "../../../../machines/setup.ts";
import { countWhile } from "../../../base/search.ts";
import { ensure } from "../invariant.ts";
import type { FreeList } from "./free-list.ts";
import type { BatchRecord, StartRules } from "./start-rules.ts";

/** The lowest key goes first. This repeats the engine's table on purpose, so that each tests the other. */
const QUEUE_KEYS: Readonly<Record<BatchPolicy["order"], (job: BatchRecord) => number>> = {
  arrival: () => 0,
  shortest: (job) => job.requested,
  "fair-share": () => 0,
};

/** Under `fcfs`, jobs start in the order of the queue, each as soon as it fits. */
export class QueueRules implements StartRules {
  private readonly order: (a: BatchRecord, b: BatchRecord) => number;
  /**
   * Deletion is lazy: jobs that have stopped waiting stay in the heap until they reach the top or outnumber the rest.
   */
  private heap: TinyQueue<BatchRecord>;
  private waiting = 0;

  constructor(
    protected readonly free: FreeList,
    { order }: BatchPolicy,
  ) {
    const keyOf = QUEUE_KEYS[order];
    this.order = (a, b) => keyOf(a) - keyOf(b) || a.arrival.job - b.arrival.job;
    this.heap = new TinyQueue<BatchRecord>([], this.order);
  }

  join(job: BatchRecord): void {
    if (this.heap.length > 2 * this.waiting + 64)
      this.heap = new TinyQueue(
        this.heap.data.filter(({ isWaiting }) => isWaiting),
        this.order,
      );
    this.heap.push(job);
    this.waiting++;
  }

  start(job: BatchRecord, event: JobAllocated): void {
    if (job !== this.head) this.overtake(job, event);
    else ensure(event.cause === "head", "The head of the queue is said to start out of turn.", "queue-order");
    this.waiting--;
  }

  leave(job: BatchRecord): void {
    if (job.isWaiting) this.waiting--;
  }

  endInstant(): void {
    const needed = this.head?.processors ?? Infinity;
    ensure(
      needed > this.free.count,
      "The head of the queue was left waiting although it fitted.",
      "queue-order",
    );
  }

  protected get head(): BatchRecord | undefined {
    while (this.heap.peek()?.isWaiting === false) this.heap.pop();
    return this.heap.peek();
  }

  protected overtake(_job: BatchRecord, _event: JobAllocated): void {
    ensure(false, "The job starts before the head of the queue.", "queue-order");
  }
}

interface ExpectedEnd {
  readonly end: number;
  readonly job: BatchRecord;
}

/** Under `easy` a job may also overtake the head, if that leaves the head's earliest start where it was. */
export class BackfillRules extends QueueRules {
  /** The running jobs, by expected end and then by number. */
  private readonly running: ExpectedEnd[] = [];

  reserve(job: BatchRecord, { start, extra }: JobReserved): void {
    ensure(job === this.head, "A start is reserved for a job that is not the head.", "backfill");
    const due = this.shadow();
    ensure(
      start === due.start && extra === due.extra,
      "The reservation is not what the running jobs imply.",
      "backfill",
    );
  }

  override start(job: BatchRecord, event: JobAllocated): void {
    super.start(job, event);
    const end = event.time + job.requested;
    this.running.splice(this.placeOf(end, job), 0, { end, job });
  }

  override leave(job: BatchRecord): void {
    super.leave(job);
    if (job.allocation) this.running.splice(this.placeOf(job.allocation.time + job.requested, job), 1);
  }

  protected override overtake({ requested, processors }: BatchRecord, { time, cause }: JobAllocated): void {
    ensure(this.head!.processors > this.free.count, "The job overtakes a head that fits.", "queue-order");
    const { start, extra } = this.shadow();
    const endsInTime = time + requested <= start;
    ensure(endsInTime || processors <= extra, "The backfill delays the head of the queue.", "backfill");
    ensure(
      cause === (endsInTime ? "ends-by-shadow" : "uses-extra"),
      "The backfill gives a false cause.",
      "backfill",
    );
  }

  /** When the head will fit, if every running job takes all that it asked for, and what will be spare then. */
  private shadow(): { start: number; extra: number } {
    let [start, extra] = [-1, this.free.count - this.head!.processors];
    for (const { end, job } of this.running) {
      if (extra >= 0 && end > start) break;
      start = end;
      extra += job.processors;
    }
    return { start, extra };
  }

  private placeOf(end: number, { arrival }: BatchRecord): number {
    const { running } = this;
    return countWhile(
      running.length,
      (i) => (running[i]!.end - end || running[i]!.job.arrival.job - arrival.job) < 0,
    );
  }
}
