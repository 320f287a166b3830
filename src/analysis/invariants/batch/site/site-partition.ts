import type { JobAllocated, JobReserved, StartCause } from "../../../../../machines/events.ts";
import type { BatchPolicy } from "../../../../../machines/setup.ts";
import { countWhile } from "../../../../base/search.ts";
import { ensure, type Invariant } from "../../invariant.ts";
import type { Needs, SiteBooks } from "./site-books.ts";
import { type SiteJob, SiteQueue } from "./site-queue.ts";

interface Reservation {
  readonly head: SiteJob;
  readonly shadow: number;
  extra: number;
  extraGpus: number;
}

const MEASURE_NOUNS = { jobs: "jobs", processors: "processors", gpus: "GPUs" };

const byExpectedEnd = (a: SiteJob, b: SiteJob): number => a.expectedEnd - b.expectedEnd || a.job - b.job;

/** One partition under site rules. It works out what each pass of `fcfs` or `easy` must start, and compares. */
export class SitePartition {
  /** Whether anything in this instant calls for a pass. */
  isPassDue = false;
  readonly queue: SiteQueue;
  private readonly running: SiteJob[] = [];
  private inUse = 0;
  /** This is set once the pass has found a head that does not fit, and lasts until the pass ends. */
  private reservation: Reservation | undefined;

  constructor(
    private readonly size: number,
    private readonly policy: BatchPolicy,
    private readonly books: SiteBooks,
  ) {
    this.queue = new SiteQueue(policy, books);
  }

  get isIdle(): boolean {
    return this.inUse === 0;
  }

  private get capacity(): number {
    return this.books.rules.capacity ?? this.size;
  }

  /** A scheduler of one's own keeps to the site's rules, but starts jobs in any order. */
  private get isOrdered(): boolean {
    return this.policy.name !== "custom-batch";
  }

  reserve(job: SiteJob, { start, extra, extraGpus = Infinity }: JobReserved): void {
    this.nextStart();
    const due = this.reservation;
    ensure(job === due?.head, "A start is reserved for a job that is not the head.", "backfill");
    ensure(
      start === due.shadow && extra === due.extra && extraGpus === due.extraGpus,
      "The reservation is not what the running jobs imply.",
      "backfill",
    );
  }

  start(job: SiteJob, { cause }: JobAllocated): void {
    const due = this.nextStart();
    this.ensureAllowed(job);
    ensure(this.isPassDue, "The job starts at a time when nothing calls for a pass.", "queue-order");
    if (this.isOrdered) {
      const invariant = this.reservation ? "backfill" : this.invariantOfOrder(job, due?.job);
      ensure(
        job === due?.job,
        `The job starts, but ${due ? "another comes first" : "no job may"}.`,
        invariant,
      );
      ensure(cause === due.cause, "The start gives a false cause.", invariant);
    }
    if (cause === "uses-extra" && this.reservation) {
      this.reservation.extra -= job.processors;
      this.reservation.extraGpus -= job.gpus;
    }
    this.queue.remove(job);
    job.status = "running";
    job.expectedEnd = this.books.now + job.requested;
    this.running.splice(this.placeOf(job), 0, job);
    this.inUse += job.processors;
    this.books.count(job, 1);
  }

  leave(job: SiteJob): void {
    if (job.status === "running") {
      this.running.splice(this.placeOf(job), 1);
      this.inUse -= job.processors;
      this.books.count(job, -1);
    } else if (job.status === "queued") {
      this.queue.remove(job);
      this.isPassDue = true;
    }
    job.status = "gone";
  }

  endPass(): void {
    const due = this.nextStart();
    ensure(
      due?.cause !== "head",
      "The head of the queue was left waiting although it fitted.",
      "queue-order",
    );
    ensure(!due, "A job was left waiting although it could backfill.", "backfill");
    this.isPassDue = false;
    this.reservation = undefined;
  }

  private ensureAllowed(job: SiteJob): void {
    const { books } = this;
    ensure(job.status === "queued", "The job starts before it has joined the queue.", "joining");
    const isClear = books.now + job.requested <= books.rules.mustEndBy;
    ensure(isClear, "The job's requested time overlaps maintenance.", "maintenance");
    for (const account of [job.user, job.queue]) {
      const measure = books.excess(account, job);
      if (measure)
        ensure(
          false,
          `The job takes its ${account.kind} past a limit on ${MEASURE_NOUNS[measure]}.`,
          "limits",
        );
    }
    ensure(this.hasRoomFor(job), "The job takes processors beyond the capacity.", "capacity");
    ensure(job.gpus <= books.freeGpus, "The job takes more GPUs than are free.", "gpus");
  }

  private invariantOfOrder(job: SiteJob, due: SiteJob | undefined): Invariant {
    const { books } = this;
    return due && books.usageOf(due.user) < books.usageOf(job.user) ? "fair-share" : "queue-order";
  }

  /** The job that the pass must start next, if there is a pass and it must start any. */
  private nextStart(): { job: SiteJob; cause: StartCause } | undefined {
    const { queue, books } = this;
    if (queue.admit()) this.isPassDue = true;
    if (!this.isPassDue || !this.isOrdered || this.capacity === 0) return undefined;
    if (!this.reservation) {
      const head = queue.first(queue.inQueueOrder, () => Infinity);
      if (head && this.fits(head)) return { job: head, cause: "head" };
      if (!head || this.policy.name !== "easy") return undefined;
      this.reservation = this.reservationFor(head);
    }
    const { shadow, extra, extraGpus } = this.reservation;
    const job = queue.first(queue.inBackfillOrder, (needs) => {
      if (!this.fits(needs)) return 0;
      return needs.processors <= extra && needs.gpus <= extraGpus ? Infinity : shadow - books.now;
    });
    return job && { job, cause: books.now + job.requested <= shadow ? "ends-by-shadow" : "uses-extra" };
  }

  private reservationFor(head: SiteJob): Reservation {
    let [shadow, extra, extraGpus] = [-1, this.spareAfter(head), this.books.freeGpus - head.gpus];
    for (const { expectedEnd, processors, gpus } of this.running) {
      if (extra >= 0 && extraGpus >= 0 && expectedEnd > shadow) break;
      shadow = expectedEnd;
      extra += processors;
      extraGpus += gpus;
    }
    return { head, shadow, extra, extraGpus };
  }

  /** The processors that would be free if a job started now. One wider than the capacity needs only all of it. */
  private spareAfter({ processors }: Needs): number {
    return this.capacity - this.inUse - Math.min(processors, this.capacity);
  }

  private hasRoomFor(needs: Needs): boolean {
    return this.capacity > 0 && this.spareAfter(needs) >= 0;
  }

  private fits(needs: Needs): boolean {
    return this.hasRoomFor(needs) && needs.gpus <= this.books.freeGpus;
  }

  private placeOf(job: SiteJob): number {
    return countWhile(this.running.length, (i) => byExpectedEnd(this.running[i]!, job) < 0);
  }
}
