import type {
  JobAllocated,
  JobArrived,
  JobCompleted,
  JobQueued,
  JobRejected,
  RunEvent,
} from "../../../../machines/events.ts";
import { type BatchPolicy, followsSiteRules, type Setup } from "../../../../machines/setup.ts";
import type { Ignored, OutageType, PhaseType, PlanType, WorkType } from "../../events/ignored.ts";
import { Arrivals, checkOutcome, isEligible } from "../arrivals.ts";
import { ensure, InvariantError } from "../invariant.ts";
import { FreeList } from "./free-list.ts";
import { BackfillRules, QueueRules } from "./queue-rules.ts";
import { type BatchRecord, BookingRules, RecordedRules, type StartRules } from "./start-rules.ts";

const RULES: Record<BatchPolicy["name"], (free: FreeList, policy: BatchPolicy) => StartRules> = {
  fcfs: (free, policy) => new QueueRules(free, policy),
  easy: (free, policy) => new BackfillRules(free, policy),
  conservative: () => new BookingRules(),
  recorded: () => new RecordedRules(),
  "custom-batch": () => ({}),
};

/** The running time that the scheduler plans with. */
export function requestedOf({ size, requested = size }: JobArrived, { times }: BatchPolicy): number {
  return { exact: size, requested: Math.max(size, requested) }[times];
}

interface Partition {
  readonly free: FreeList;
  readonly rules: StartRules;
}

interface JobRecord extends BatchRecord {
  readonly partition: Partition;
}

/** Checks that every job holds the right processors for exactly its size, and starts when its policy lets it. */
export class BatchCheck {
  private readonly arrivals = new Arrivals();
  private readonly jobs = new Map<number, JobRecord>();
  private readonly partitions: Partition[] = [];
  /** The partitions that changed in this instant, which are checked when time moves on. */
  private readonly changed = new Set<Partition>();
  private now = 0;
  /** Under site rules it is `SiteCheck` that says when a job may start. */
  private readonly isRuled: boolean;

  constructor(
    setup: Setup,
    private readonly policy: BatchPolicy,
  ) {
    const { groups, machines } = setup;
    this.isRuled = followsSiteRules(setup);
    for (const { count } of groups.length > 0 ? groups : [{ count: machines }]) {
      const first = (this.partitions.at(-1)?.free.last ?? -1) + 1;
      const free = new FreeList(first, first + count - 1);
      this.partitions.push({ free, rules: this.isRuled ? {} : RULES[policy.name](free, policy) });
    }
  }

  add(event: RunEvent): void {
    ensure(event.time >= this.now, "Time runs backwards.");
    if (event.time > this.now) this.endInstant();
    this.now = event.time;

    switch (event.type) {
      case "run.started":
        break;
      case "job.arrived":
        this.arrivals.add(event);
        break;
      case "job.queued":
        this.queue(this.decide(event.job), event);
        break;
      case "job.reserved": {
        const job = this.find(event.job);
        ensure(job.isWaiting, "A start is reserved for a job that has started.");
        job.partition.rules.reserve?.(job, event);
        break;
      }
      case "job.allocated":
        this.start(this.find(event.job), event);
        break;
      case "job.completed":
        this.leave(this.find(event.job), event);
        break;
      case "job.rejected":
        if (this.arrivals.undecided?.job === event.job) checkOutcome(this.decide(event.job), event);
        else this.leave(this.find(event.job), event);
        break;
      case "chart.switched":
        break;
      case "run.ended":
        ensure(
          this.jobs.size === 0 && !this.arrivals.undecided,
          "The run ends with a job that has no outcome.",
        );
        break;
      default:
        event.type satisfies Ignored<
          WorkType | PlanType | PhaseType | OutageType | "job.dispatched" | "job.shelved"
        >;
        throw new InvariantError("service", "A batch policy has no such event.");
    }
  }

  private decide(job: number): JobArrived {
    const { undecided } = this.arrivals;
    ensure(undecided?.job === job, "The job is not the one that has just arrived.");
    this.arrivals.undecided = undefined;
    return undecided;
  }

  private find(job: number): JobRecord {
    const record = this.jobs.get(job);
    ensure(record !== undefined, "The job has not been queued, or already has an outcome.");
    this.changed.add(record.partition);
    return record;
  }

  private queue(arrival: JobArrived, { processors, requested, partition: number, joins }: JobQueued): void {
    const partition = this.partitions[number];
    ensure(
      partition !== undefined && isEligible(arrival, partition.free.first),
      "The job joins a partition that is not eligible.",
    );
    ensure(processors === (arrival.processors ?? 1), "The job's count of processors has changed.");
    ensure(
      processors <= partition.free.last - partition.free.first + 1,
      "The job is wider than its partition.",
    );
    ensure(requested === requestedOf(arrival, this.policy), "The job's requested time has changed.");
    ensure(joins === undefined || this.isRuled, "The job joins late in a run with no site rules.", "joining");
    const job: JobRecord = {
      arrival,
      processors,
      requested,
      partition,
      isWaiting: true,
      allocation: undefined,
      booking: undefined,
    };
    partition.rules.join?.(job);
    this.jobs.set(arrival.job, job);
    this.changed.add(partition);
  }

  private start(job: JobRecord, event: JobAllocated): void {
    const { free, rules } = job.partition;
    ensure(job.isWaiting, "The job starts twice.");
    rules.start?.(job, event);
    const before = free.count;
    free.take(event.machines);
    ensure(
      before - free.count === job.processors,
      "The job does not get as many processors as it needs.",
      "processors",
    );
    job.isWaiting = false;
    job.allocation = event;
  }

  private leave(job: JobRecord, event: JobCompleted | JobRejected): void {
    const { arrival, allocation, partition } = job;
    const lowest = allocation?.machines[0];
    ensure(
      event.machine === (typeof lowest === "object" ? lowest[0] : lowest),
      "The job is not where the event says that it is.",
    );
    const served = allocation ? event.time - allocation.time : 0;
    if (event.type === "job.rejected")
      ensure(served < arrival.size, "The job is rejected after it has had all its service.");
    else ensure(served === arrival.size, "The job completes without having had exactly its size in service.");
    checkOutcome(arrival, event);
    partition.rules.leave?.(job, event.time);
    if (allocation) partition.free.release(allocation.machines);
    job.isWaiting = false;
    this.jobs.delete(arrival.job);
  }

  private endInstant(): void {
    this.arrivals.endInstant();
    for (const { rules } of this.changed) rules.endInstant?.();
    this.changed.clear();
  }
}
