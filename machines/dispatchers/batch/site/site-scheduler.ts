import type { StartCause } from "../../../events.ts";
import type { BatchPolicy } from "../../../setup.ts";
import { ExpectedEnds } from "../expected-ends.ts";
import { type BatchRequest, expectedEnd, type PartitionHandle, type Scheduler } from "../scheduler.ts";
import type { Need, SiteLedger } from "./site-ledger.ts";
import { WaitingJobs } from "./waiting-jobs.ts";

/** When the head of the queue is expected to fit, and the processors and GPUs that it will then leave over. */
interface Reservation {
  readonly head: BatchRequest;
  readonly shadow: number;
  readonly extra: number;
  readonly extraGpus: number;
}

const ANY_LENGTH = (): number => Infinity;

/**
 * `fcfs` and `easy` under site rules. Within a pass a job that is blocked or does not fit stays so, and therefore
 * repeatedly taking the first job that can start equals one walk of the queue.
 */
export class SiteScheduler implements Scheduler {
  private readonly waiting: WaitingJobs;
  private readonly processorEnds = new ExpectedEnds();
  private readonly gpuEnds = new ExpectedEnds();
  /** The reservation of the last pass. It serves only to avoid logging the same one twice. */
  private announced: Reservation | undefined = undefined;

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
    this.expect(job, -1);
  }

  pass(): void {
    const head = this.ledger.lost < this.partition.processors ? this.startInOrder() : undefined;
    const reservation = head && this.policy.name === "easy" ? this.reservationFor(head) : undefined;
    this.announce(reservation);
    if (reservation) this.backfill(reservation);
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

  private reservationFor(head: BatchRequest): Reservation {
    const { ledger, processorEnds, gpuEnds } = this;
    const processors = ledger.shortfall(head, this.partition);
    const gpus = head.gpus - ledger.freeGpus;
    const shadow = Math.max(
      processors > 0 ? processorEnds.freeing(processors).shadow : 0,
      gpus > 0 ? gpuEnds.freeing(gpus).shadow : 0,
    );
    const extra = processorEnds.freedBy(shadow) - processors;
    return { head, shadow, extra, extraGpus: gpuEnds.freedBy(shadow) - gpus };
  }

  private backfill({ shadow, extra, extraGpus }: Reservation): void {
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
    this.expect(job, 1);
  }

  private expect(job: BatchRequest, sign: number): void {
    this.processorEnds.add(expectedEnd(job), sign * job.processors);
    if (job.gpus > 0) this.gpuEnds.add(expectedEnd(job), sign * job.gpus);
  }

  private announce(reservation: Reservation | undefined): void {
    const last = this.announced;
    this.announced = reservation;
    if (!reservation) return;
    const { head, shadow, extra, extraGpus } = reservation;
    if (last?.head === head && last.shadow === shadow && last.extra === extra && last.extraGpus === extraGpus)
      return;
    this.partition.reserve(head, shadow, extra, extraGpus < Infinity ? extraGpus : undefined);
  }
}
