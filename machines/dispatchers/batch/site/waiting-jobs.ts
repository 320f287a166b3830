import { backfillKey, QUEUE_KEYS, type QueueKey } from "../../../queue-order.ts";
import type { BatchPolicy } from "../../../setup.ts";
import { RequestTree } from "../request-tree.ts";
import type { BatchRequest } from "../scheduler.ts";
import type { Account, Need, SiteLedger } from "./site-ledger.ts";

/** The order in which a pass looks for the head of the queue, and the one in which it looks for jobs to backfill. */
type Order = "queueOrder" | "backfillOrder";

/** The waiting jobs of one user and queue that have the same needs. A limit blocks all of them or none. */
interface Kind extends Need, Readonly<Record<Order, RequestTree<Entry>>> {
  readonly user: Account;
  readonly queue: Account;
}

interface Entry {
  /** The job's place in the order of joining. */
  readonly index: number;
  readonly requestedTicks: number;
  readonly job: BatchRequest;
  readonly kind: Kind;
}

/** A partition's queue, sorted into kinds so that a search costs the same however many jobs of each kind wait. */
export class WaitingJobs {
  private readonly kinds: Kind[] = [];
  private readonly entries = new Map<BatchRequest, Entry>();
  private readonly keys: Readonly<Record<Order, QueueKey>>;
  private joined = 0;

  constructor(
    policy: BatchPolicy,
    private readonly ledger: SiteLedger,
  ) {
    this.keys = { queueOrder: QUEUE_KEYS[policy.order], backfillOrder: backfillKey(policy) };
  }

  get isEmpty(): boolean {
    return this.kinds.length === 0;
  }

  add(job: BatchRequest): void {
    const kind = this.kindOf(job);
    const entry = { index: this.joined++, requestedTicks: job.requestedTicks, job, kind };
    this.entries.set(job, entry);
    kind.queueOrder.add(entry);
    if (kind.backfillOrder !== kind.queueOrder) kind.backfillOrder.add(entry);
  }

  remove(job: BatchRequest): void {
    const entry = this.entries.get(job)!;
    const { kind } = entry;
    this.entries.delete(job);
    kind.queueOrder.remove(entry);
    if (kind.backfillOrder !== kind.queueOrder) kind.backfillOrder.remove(entry);
    if (kind.queueOrder.isEmpty) this.kinds.splice(this.kinds.lastIndexOf(kind), 1);
  }

  /** The first job that is not blocked, of those whose request is at most what `longestFor` allows for their needs. */
  first(order: Order, now: number, longestFor: (need: Need) => number): BatchRequest | undefined {
    const { ledger } = this;
    const { longestRequest } = ledger;
    const keyOf = this.keys[order];
    const usageOf = ({ kind }: Entry): number => kind.user.usage?.at(now) ?? 0;
    let best: Entry | undefined;
    for (const kind of this.kinds) {
      const longest = Math.min(longestFor(kind), longestRequest);
      if (longest <= 0 || ledger.isAtLimit(kind.user, kind) || ledger.isAtLimit(kind.queue, kind)) continue;
      const entry = kind[order].firstWithin(longest);
      if (!entry) continue;
      if (
        !best ||
        (keyOf(entry) - keyOf(best) || usageOf(entry) - usageOf(best) || entry.index - best.index) < 0
      )
        best = entry;
    }
    return best?.job;
  }

  private kindOf(job: BatchRequest): Kind {
    const { processors, gpus } = job;
    const [user, queue] = [
      this.ledger.accountOf("user", job.user),
      this.ledger.accountOf("queue", job.queue),
    ];
    const known = this.kinds.findLast(
      (kind) =>
        kind.user === user && kind.queue === queue && kind.processors === processors && kind.gpus === gpus,
    );
    if (known) return known;
    const { keys } = this;
    const queueOrder = new RequestTree<Entry>(keys.queueOrder);
    const backfillOrder =
      keys.backfillOrder === keys.queueOrder ? queueOrder : new RequestTree<Entry>(keys.backfillOrder);
    const kind = { user, queue, processors, gpus, queueOrder, backfillOrder };
    this.kinds.push(kind);
    return kind;
  }
}
