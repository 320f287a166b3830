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
  private joinedUpTo = -1;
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
    this.held.add(job);
  }

  withdraw(job: BatchRequest): void {
    // Jobs join just before the pass, so one that is due at this tick may still be held.
    if (job.joinTicks > this.joinedUpTo) this.held.remove(job);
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
    const { held, ledger, scheduler, partition } = this;
    const { now } = partition;
    for (let job = held.first; job && job.joinTicks <= now; job = held.first) {
      held.remove(job);
      scheduler.add(job);
      this.changedAt = now;
    }
    this.joinedUpTo = now;
    if (this.changedAt !== now && ledger.releasedAt !== now && this.nextRulePass !== now) return;
    ledger.advance();
    scheduler.pass();
    this.nextRulePass = scheduler.isEmpty
      ? Infinity
      : Math.min(ledger.nextPass(partition), scheduler.nextStart ?? Infinity);
  }
}
