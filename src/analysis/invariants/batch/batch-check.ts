import type {
  JobAllocated,
  JobArrived,
  JobCompleted,
  JobQueued,
  JobRejected,
  RunEvent,
} from "../../../../machines/events.ts";
import type { BatchPolicy, Setup } from "../../../../machines/setup.ts";
import type { Ignored, OutageType, PhaseType, PlanType, WorkType } from "../../events/ignored.ts";
import { Arrivals, checkOutcome, isEligible, requestedOf } from "../arrivals.ts";
import { Broken, insist } from "../invariant.ts";
import { FreeList } from "./free-list.ts";
import { BackfillRules, QueueRules } from "./queue-rules.ts";
import { BookingRules, type Entry, RECORDED_RULES, type StartRules } from "./start-rules.ts";

const RULES: Record<BatchPolicy["name"], (free: FreeList, policy: BatchPolicy) => StartRules> = {
  fcfs: (free, policy) => new QueueRules(free, policy),
  easy: (free, policy) => new BackfillRules(free, policy),
  conservative: () => new BookingRules(),
  recorded: () => RECORDED_RULES,
  "custom-batch": () => ({}),
};

interface Partition {
  readonly free: FreeList;
  readonly rules: StartRules;
}

interface Open extends Entry {
  readonly partition: Partition;
}

/** Every job holds the right processors for exactly its size, and starts when its policy lets it. */
export class BatchCheck {
  private readonly arrivals = new Arrivals();
  private readonly open = new Map<number, Open>();
  private readonly partitions: Partition[] = [];
  /** Those that changed in this instant. */
  private readonly unsettled = new Set<Partition>();
  private now = 0;

  constructor(
    { groups, machines }: Setup,
    private readonly policy: BatchPolicy,
  ) {
    for (const { count } of groups.length > 0 ? groups : [{ count: machines }]) {
      const first = (this.partitions.at(-1)?.free.last ?? -1) + 1;
      const free = new FreeList(first, first + count - 1);
      this.partitions.push({ free, rules: RULES[policy.name](free, policy) });
    }
  }

  add(event: RunEvent): void {
    insist(event.time >= this.now, "Time runs backwards.");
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
        insist(job.isWaiting, "A start is reserved for a job that has started.");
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
      case "run.ended":
        insist(
          this.open.size === 0 && !this.arrivals.undecided,
          "The run ends with a job that has no outcome.",
        );
        break;
      default:
        event.type satisfies Ignored<
          WorkType | PlanType | PhaseType | OutageType | "job.dispatched" | "job.shelved"
        >;
        throw new Broken("service", "A batch policy has no such event.");
    }
  }

  private decide(job: number): JobArrived {
    const { undecided } = this.arrivals;
    insist(undecided?.job === job, "The job is not the one that has just arrived.");
    this.arrivals.undecided = undefined;
    return undecided;
  }

  private find(job: number): Open {
    const open = this.open.get(job);
    insist(open !== undefined, "The job has not been queued, or already has an outcome.");
    this.unsettled.add(open.partition);
    return open;
  }

  private queue(arrival: JobArrived, { processors, requested, partition: number }: JobQueued): void {
    const partition = this.partitions[number];
    insist(
      partition !== undefined && isEligible(arrival, partition.free.first),
      "The job joins a partition that is not eligible.",
    );
    insist(processors === (arrival.processors ?? 1), "The job's count of processors has changed.");
    insist(
      processors <= partition.free.last - partition.free.first + 1,
      "The job is wider than its partition.",
    );
    insist(
      requested === requestedOf(arrival, this.policy.times === "exact"),
      "The job's requested time has changed.",
    );
    const job: Open = {
      arrival,
      processors,
      requested,
      partition,
      isWaiting: true,
      allocation: undefined,
      booking: undefined,
    };
    partition.rules.join?.(job);
    this.open.set(arrival.job, job);
    this.unsettled.add(partition);
  }

  private start(job: Open, event: JobAllocated): void {
    const { free, rules } = job.partition;
    insist(job.isWaiting, "The job starts twice.");
    rules.start?.(job, event);
    const before = free.count;
    free.take(event.machines);
    insist(
      before - free.count === job.processors,
      "The job does not get as many processors as it needs.",
      "processors",
    );
    job.isWaiting = false;
    job.allocation = event;
  }

  private leave(job: Open, event: JobCompleted | JobRejected): void {
    const { arrival, allocation, partition } = job;
    const lowest = allocation?.machines[0];
    insist(
      event.machine === (typeof lowest === "object" ? lowest[0] : lowest),
      "The job is not where the event says that it is.",
    );
    const served = allocation ? event.time - allocation.time : 0;
    if (event.type === "job.rejected")
      insist(served < arrival.size, "The job is rejected after it has had all its service.");
    else insist(served === arrival.size, "The job completes without having had exactly its size in service.");
    checkOutcome(arrival, event);
    partition.rules.leave?.(job, event.time);
    if (allocation) partition.free.giveBack(allocation.machines);
    job.isWaiting = false;
    this.open.delete(arrival.job);
  }

  private endInstant(): void {
    this.arrivals.endInstant();
    for (const { rules } of this.unsettled) rules.settle?.();
    this.unsettled.clear();
  }
}
