import { backfillKey, QUEUE_KEYS, type QueueKey } from "../../../queue-order.ts";
import type { BatchPolicy } from "../../../setup.ts";
import { RequestTree } from "../request-tree.ts";
import type { BatchRequest } from "../scheduler.ts";
import type { Account, Need, SiteLedger } from "./site-ledger.ts";

/** The order in which a pass looks for the head of the queue, and the one in which it looks for jobs to backfill. */
type Order = "queueOrder" | "backfillOrder";

/** The waiting jobs of one user and queue that have the same needs. A limit blocks all of them or none. */
interface Kind extends Need, Readonly<Record<Order, Line>> {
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

/** One kind's jobs in one order. Most searches need only the first, so it is kept at hand. */
class Line {
  front: Entry | undefined = undefined;
  private readonly tree: RequestTree<Entry>;

  constructor(private readonly keyOf: QueueKey) {
    this.tree = new RequestTree<Entry>(keyOf);
  }

  add(entry: Entry): void {
    this.tree.add(entry);
    if (!this.front || this.keyOf(entry) < this.keyOf(this.front)) this.front = entry;
  }

  remove(entry: Entry): void {
    this.tree.remove(entry);
    if (entry === this.front) this.front = this.tree.first;
  }

  firstWithin(ticks: number): Entry | undefined {
    return this.front!.requestedTicks <= ticks ? this.front : this.tree.firstWithin(ticks);
  }
}

function precedes(a: Entry, b: Entry, keyOf: QueueKey, now: number): boolean {
  const { usage } = a.kind.user;
  return (
    (keyOf(a) - keyOf(b) || (usage && usage.at(now) - b.kind.user.usage!.at(now)) || a.index - b.index) < 0
  );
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
    if (!kind.queueOrder.front) this.kinds.splice(this.kinds.lastIndexOf(kind), 1);
  }

  /** The first job that is not blocked, of those whose request is at most what `longestFor` allows for their needs. */
  first(order: Order, now: number, longestFor: (need: Need) => number): BatchRequest | undefined {
    const { ledger } = this;
    const { longestRequest } = ledger;
    const keyOf = this.keys[order];
    let best: Entry | undefined;
    for (const kind of this.kinds) {
      const longest = Math.min(longestFor(kind), longestRequest);
      if (longest <= 0) continue;
      const line = order === "queueOrder" ? kind.queueOrder : kind.backfillOrder;
      if (best && !precedes(line.front!, best, keyOf, now)) continue;
      if (ledger.isAtLimit(kind.user, kind) || ledger.isAtLimit(kind.queue, kind)) continue;
      const entry = line.firstWithin(longest);
      if (entry && (!best || precedes(entry, best, keyOf, now))) best = entry;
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
    const queueOrder = new Line(keys.queueOrder);
    const backfillOrder = keys.backfillOrder === keys.queueOrder ? queueOrder : new Line(keys.backfillOrder);
    const kind = { user, queue, processors, gpus, queueOrder, backfillOrder };
    this.kinds.push(kind);
    return kind;
  }
}
