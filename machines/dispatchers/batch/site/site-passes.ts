import { RequestTree } from "../request-tree.ts";
import type { BatchRequest, PartitionHandle, Scheduler } from "../scheduler.ts";
import type { SiteLedger } from "./site-ledger.ts";

/**
 * Stands between a partition and its scheduler under site rules. It holds each job back until it joins the queue,
 * and decides when a pass happens. An extra pass could change the result, since time alone can block a job.
 */
export class SitePasses implements Scheduler {
  private readonly held = new RequestTree<BatchRequest>((job) => job.joinTicks);
  /** The last tick at which a job joined the queue or was taken out of it. */
  private changedAt = -1;
  /** Every job that was due to join by this tick has joined. */
  private joinedUntil = -1;
  private nextRulePass = Infinity;

  constructor(
    private readonly scheduler: Scheduler & { readonly isEmpty: boolean },
    private readonly partition: PartitionHandle,
    private readonly ledger: SiteLedger,
  ) {}

  get nextStart(): number {
    return Math.min(this.held.first?.joinTicks ?? Infinity, this.nextRulePass);
  }

  add(job: BatchRequest): void {
    // Jobs that were released earlier and join at this tick go first.
    this.joinHeld();
    if (job.joinTicks > this.joinedUntil) this.held.add(job);
    else this.join(job);
  }

  withdraw(job: BatchRequest): void {
    if (job.joinTicks > this.joinedUntil) this.held.remove(job);
    else {
      this.scheduler.withdraw(job);
      this.changedAt = this.partition.now;
    }
  }

  release(job: BatchRequest): void {
    this.ledger.release(job);
    this.scheduler.release?.(job);
  }

  pass(): void {
    const { ledger, scheduler, partition } = this;
    const { now } = partition;
    this.joinHeld();
    if (this.changedAt !== now && ledger.releasedAt !== now && this.nextRulePass !== now) return;
    ledger.advance();
    scheduler.pass();
    this.nextRulePass = scheduler.isEmpty
      ? Infinity
      : Math.min(ledger.nextPass(partition), scheduler.nextStart ?? Infinity);
  }

  private joinHeld(): void {
    const { held } = this;
    this.joinedUntil = this.partition.now;
    for (let job = held.first; job && job.joinTicks <= this.joinedUntil; job = held.first) {
      held.remove(job);
      this.join(job);
    }
  }

  private join(job: BatchRequest): void {
    this.scheduler.add(job);
    this.changedAt = this.partition.now;
  }
}
