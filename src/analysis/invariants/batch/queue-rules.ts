import TinyQueue from "tinyqueue";
import type { JobAllocated, JobReserved } from "../../../../machines/events.ts";
import type { BatchPolicy } from "../../../../machines/setup.ts";
import { countWhile } from "../../../base/search.ts";
import { insist } from "../invariant.ts";
import type { FreeList } from "./free-list.ts";
import type { Entry, StartRules } from "./start-rules.ts";

/** Under `fcfs`, jobs start in the order of the queue, each as soon as it fits. */
export class QueueRules implements StartRules {
  private readonly order: (a: Entry, b: Entry) => number;
  /** Jobs that have stopped waiting stay in it until they reach the top, or outnumber the rest. */
  private heap: TinyQueue<Entry>;
  private waiting = 0;

  constructor(
    protected readonly free: FreeList,
    { order }: BatchPolicy,
  ) {
    this.order = (a, b) =>
      (order === "shortest" ? a.requested - b.requested : 0) || a.arrival.job - b.arrival.job;
    this.heap = new TinyQueue<Entry>([], this.order);
  }

  join(job: Entry): void {
    if (this.heap.length > 2 * this.waiting + 64)
      this.heap = new TinyQueue(
        this.heap.data.filter(({ isWaiting }) => isWaiting),
        this.order,
      );
    this.heap.push(job);
    this.waiting++;
  }

  start(job: Entry, event: JobAllocated): void {
    if (job !== this.head) this.overtake(job, event);
    else insist(event.cause === "head", "The head of the queue is said to start out of turn.", "queue-order");
    this.waiting--;
  }

  leave(job: Entry): void {
    if (job.isWaiting) this.waiting--;
  }

  settle(): void {
    const needed = this.head?.processors ?? Infinity;
    insist(
      needed > this.free.count,
      "The head of the queue was left waiting although it fitted.",
      "queue-order",
    );
  }

  protected get head(): Entry | undefined {
    while (this.heap.peek()?.isWaiting === false) this.heap.pop();
    return this.heap.peek();
  }

  protected overtake(_job: Entry, _event: JobAllocated): void {
    insist(false, "The job starts before the head of the queue.", "queue-order");
  }
}

interface Hold {
  readonly end: number;
  readonly job: Entry;
}

/** Under `easy` a job may also overtake the head, if that leaves the head's earliest start where it was. */
export class BackfillRules extends QueueRules {
  /** The running jobs, by expected end and then by number. */
  private readonly holds: Hold[] = [];

  reserve(job: Entry, { start, extra }: JobReserved): void {
    insist(job === this.head, "A start is reserved for a job that is not the head.", "backfill");
    const due = this.shadow();
    insist(
      start === due.start && extra === due.extra,
      "The reservation is not what the running jobs imply.",
      "backfill",
    );
  }

  override start(job: Entry, event: JobAllocated): void {
    super.start(job, event);
    const end = event.time + job.requested;
    this.holds.splice(this.placeOf(end, job), 0, { end, job });
  }

  override leave(job: Entry): void {
    super.leave(job);
    if (job.allocation) this.holds.splice(this.placeOf(job.allocation.time + job.requested, job), 1);
  }

  protected override overtake({ requested, processors }: Entry, { time, cause }: JobAllocated): void {
    insist(this.head!.processors > this.free.count, "The job overtakes a head that fits.", "queue-order");
    const { start, extra } = this.shadow();
    const endsInTime = time + requested <= start;
    insist(endsInTime || processors <= extra, "The backfill delays the head of the queue.", "backfill");
    insist(
      cause === (endsInTime ? "ends-by-shadow" : "uses-extra"),
      "The backfill gives a false cause.",
      "backfill",
    );
  }

  /** When the head will fit, if every running job takes all that it asked for, and what will be spare then. */
  private shadow(): { start: number; extra: number } {
    let [start, extra] = [-1, this.free.count - this.head!.processors];
    for (const { end, job } of this.holds) {
      if (extra >= 0 && end > start) break;
      start = end;
      extra += job.processors;
    }
    return { start, extra };
  }

  private placeOf(end: number, { arrival }: Entry): number {
    const { holds } = this;
    return countWhile(
      holds.length,
      (i) => (holds[i]!.end - end || holds[i]!.job.arrival.job - arrival.job) < 0,
    );
  }
}
