import type { JobArrived, JobQueued, RunEvent } from "../../../../../machines/events.ts";
import type { BatchPolicy, Setup } from "../../../../../machines/setup.ts";
import { Timescale } from "../../../../../machines/timescale.ts";
import type { Fold } from "../../../events/fold.ts";
import type { Ignored, OutageType, PhaseType, PlanType, RunType, WorkType } from "../../../events/ignored.ts";
import { ensure } from "../../invariant.ts";
import { SiteBooks } from "./site-books.ts";
import { SitePartition } from "./site-partition.ts";
import type { SiteJob } from "./site-queue.ts";

/**
 * Checks a run against its site's rules. It comes after `BatchCheck`, which has already refused any event about a job
 * or a partition that cannot have one.
 */
export class SiteCheck implements Fold {
  private readonly books: SiteBooks;
  private readonly partitions: readonly SitePartition[];
  private readonly jobs = new Map<number, SiteJob & { readonly partition: number }>();
  /** The ticks by which a job may join late. Which of them it draws is checked by simulating again. */
  private readonly holds: ReadonlySet<number>;
  private arrival: JobArrived | undefined;
  /** How many partitions have finished this instant's pass. They take their turns in order. */
  private passed = 0;

  constructor(
    private readonly setup: Setup,
    policy: BatchPolicy,
  ) {
    const { groups, machines, added, site } = setup;
    const timescale = new Timescale(setup);
    this.books = new SiteBooks(setup, policy, timescale);
    this.partitions = (groups.length > 0 ? groups : [{ count: machines }]).map(
      ({ count }, i) => new SitePartition(count - (added?.[i] ?? 0), policy, this.books),
    );
    this.holds = new Set(site?.holds.length ? site.holds.map((hold) => timescale.ticks(hold)) : [0]);
  }

  add(event: RunEvent): void {
    // A pass can be due between two events, and must then have had nothing to start.
    while (this.books.now < event.time) {
      this.endPassesBefore(this.partitions.length);
      this.moveTo(Math.min(this.nextPass(), event.time));
    }
    switch (event.type) {
      case "job.arrived":
        this.books.firstRelease ??= event.time;
        this.arrival = event;
        break;
      case "job.queued":
        this.queue(this.arrival!, event);
        break;
      case "job.reserved":
      case "job.allocated": {
        const job = this.jobs.get(event.job)!;
        const partition = this.partitions[job.partition]!;
        this.endPassesBefore(job.partition);
        if (event.type === "job.reserved") partition.reserve(job, event);
        else partition.start(job, event);
        break;
      }
      case "job.completed":
      case "job.rejected":
        this.leave(event.job);
        break;
      default:
        event.type satisfies Ignored<
          RunType | WorkType | PlanType | PhaseType | OutageType | "job.dispatched" | "job.shelved"
        >;
    }
  }

  private queue(arrival: JobArrived, event: JobQueued): void {
    const { books, setup } = this;
    const { job, time, partition, processors, requested, joins = time } = event;
    const { gpus = 0, eligible = time } = arrival;
    const ready = setup.site ? Math.max(time, eligible) : time;
    ensure(joins >= ready, "The job joins the queue before it is eligible.", "joining");
    ensure(
      this.holds.has(joins - ready),
      "The job joins late by a time that is none of the holds.",
      "joining",
    );
    ensure(gpus <= (setup.gpus ?? Infinity), "The job needs more GPUs than the cluster has.", "gpus");
    const [user, queue] = [books.accountOf("user", arrival.user), books.accountOf("queue", arrival.queue)];
    const kind = JSON.stringify([user.name, queue.name, processors, gpus]);
    const status = "held" as const;
    const record = {
      job,
      partition,
      kind,
      user,
      queue,
      processors,
      gpus,
      requested,
      joins,
      status,
      expectedEnd: 0,
    };
    this.jobs.set(job, record);
    this.partitions[partition]!.queue.hold(record);
  }

  private leave(number: number): void {
    const job = this.jobs.get(number);
    if (!job) return;
    // Limits span the partitions, so the end of a running job calls for a pass in all of them.
    if (job.status === "running") this.callForPasses();
    this.partitions[job.partition]!.leave(job);
    this.jobs.delete(number);
  }

  /** A new order cannot start a job in an idle partition, where every job that waits is blocked. */
  private nextPass(): number {
    const { rules, nextUpdate } = this.books;
    let next = Infinity;
    for (const { queue, isIdle } of this.partitions) {
      next = Math.min(next, queue.nextJoin);
      if (!queue.isEmpty) next = Math.min(next, rules.nextEdge, isIdle ? Infinity : nextUpdate);
    }
    return next;
  }

  private moveTo(tick: number): void {
    this.books.moveTo(tick);
    this.passed = 0;
    if (this.books.callsForPass) this.callForPasses();
  }

  private callForPasses(): void {
    for (const partition of this.partitions) partition.isPassDue = true;
  }

  private endPassesBefore(partition: number): void {
    while (this.passed < partition) this.partitions[this.passed++]!.endPass();
  }
}
