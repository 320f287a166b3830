import type { StartCause } from "../../../events.ts";
import type { BatchPolicy } from "../../../setup.ts";
import { type BatchRequest, expectedEnd, type PartitionHandle, type Scheduler } from "../scheduler.ts";
import { RunningEnds, type Shadow } from "./running-ends.ts";
import type { Need, SiteLedger } from "./site-ledger.ts";
import { WaitingJobs } from "./waiting-jobs.ts";

const ANY_LENGTH = (): number => Infinity;

/**
 * `fcfs` and `easy` under site rules. Within a pass a job that is blocked or does not fit stays so, and therefore
 * repeatedly taking the first job that can start equals one walk of the queue.
 */
export class SiteScheduler implements Scheduler {
  private readonly waiting: WaitingJobs;
  private readonly ends = new RunningEnds();
  /** The reservation of the last pass. It serves only to avoid logging the same one twice. */
  private announced: { readonly head: BatchRequest; readonly promise: Shadow } | undefined = undefined;

  constructor(
    private readonly policy: BatchPolicy,
    private readonly partition: PartitionHandle,
    private readonly ledger: SiteLedger,
  ) {
    this.waiting = new WaitingJobs(policy, ledger);
  }

  get isEmpty(): boolean {
    return this.waiting.isEmpty;
  }

  add(job: BatchRequest): void {
    this.waiting.add(job);
  }

  withdraw(job: BatchRequest): void {
    this.waiting.remove(job);
  }

  release(job: BatchRequest): void {
    this.ends.add(expectedEnd(job), -job.processors, -job.gpus);
  }

  pass(): void {
    const { ledger, partition } = this;
    const head = ledger.lost < partition.processors ? this.startInOrder() : undefined;
    if (!head || this.policy.name !== "easy") {
      this.announced = undefined;
      return;
    }
    const promise = this.ends.freeing(ledger.shortfall(head, partition), head.gpus - ledger.freeGpus);
    this.announce(head, promise);
    this.backfill(promise);
  }

  /** Starts jobs until one that is not blocked does not fit, and returns that one. */
  private startInOrder(): BatchRequest | undefined {
    const { ledger, partition, waiting } = this;
    for (;;) {
      const job = waiting.first("queueOrder", partition.now, ANY_LENGTH);
      if (!job || !ledger.fits(job, partition)) return job;
      this.start(job, "head");
    }
  }

  private backfill({ shadow, extra, extraGpus }: Shadow): void {
    const { ledger, partition, waiting } = this;
    const window = shadow - partition.now;
    const longestFor = (need: Need): number => {
      if (!ledger.fits(need, partition)) return 0;
      return need.processors <= extra && need.gpus <= extraGpus ? Infinity : window;
    };
    while (partition.free > ledger.lost) {
      const job = waiting.first("backfillOrder", partition.now, longestFor);
      if (!job) return;
      const endsInTime = job.requestedTicks <= window;
      if (!endsInTime) {
        extra -= job.processors;
        extraGpus -= job.gpus;
      }
      this.start(job, endsInTime ? "ends-by-shadow" : "uses-extra");
    }
  }

  private start(job: BatchRequest, cause: StartCause): void {
    this.waiting.remove(job);
    this.ledger.start(job);
    this.partition.start(job, cause);
    this.ends.add(expectedEnd(job), job.processors, job.gpus);
  }

  private announce(head: BatchRequest, promise: Shadow): void {
    const { shadow, extra, extraGpus } = promise;
    const last = this.announced?.head === head ? this.announced.promise : undefined;
    if (last?.shadow === shadow && last.extra === extra && last.extraGpus === extraGpus) return;
    this.announced = { head, promise };
    this.partition.reserve(head, shadow, extra, extraGpus < Infinity ? extraGpus : undefined);
  }
}
