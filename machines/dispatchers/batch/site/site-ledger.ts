import { FairShare, Usage } from "../../../fair-share.ts";
import type { Job } from "../../../job.ts";
import type { BatchPolicy, Setup } from "../../../setup.ts";
import { type Amounts, type GroupKind, UNKNOWN_GROUP, wouldExceed } from "../../../site.ts";
import { SiteRules } from "../../../site-rules.ts";
import { LAST_TICK } from "../../../timescale.ts";
import type { World } from "../../../world.ts";
import type { BatchRequest, PartitionHandle } from "../scheduler.ts";

/** What a job needs while it runs. */
export type Need = Pick<BatchRequest, "processors" | "gpus">;

/** What one user or one queue has running. */
export class Account implements Amounts {
  jobs = 0;
  processors = 0;
  gpus = 0;
  /** The limit that was last looked up, and the tick until which it is known to hold. */
  limit: Amounts = { jobs: Infinity, processors: Infinity, gpus: Infinity };
  limitUntil = -Infinity;

  /** Only users have a usage, and only under fair share. */
  constructor(
    readonly kind: GroupKind,
    readonly name: string,
    readonly usage: Usage | undefined,
  ) {}
}

/** The rules that hold now, and what counts against them. All of a cluster's partitions share one ledger. */
export class SiteLedger {
  /** This is Infinity in a cluster without GPUs, where they do not bind. */
  freeGpus: number;
  /** The processors that the capacity takes away. Only a cluster of one partition loses any. */
  lost = 0;
  /** The last tick at which a running job left. */
  releasedAt = -1;
  private maintenanceFrom = Infinity;
  private nextChange = -Infinity;
  private fairShare: FairShare | undefined = undefined;
  private readonly rules: SiteRules;
  private readonly accounts = { user: new Map<string, Account>(), queue: new Map<string, Account>() };

  constructor(
    private readonly setup: Setup,
    private readonly policy: BatchPolicy,
    private readonly world: World,
    private readonly holdRandom: (job: Job) => number,
  ) {
    this.rules = new SiteRules(setup);
    this.freeGpus = setup.gpus ?? Infinity;
  }

  /** The longest request that would end before the next maintenance. */
  get longestRequest(): number {
    return this.maintenanceFrom - this.world.clock.now;
  }

  /** Notes an arrival and returns the tick at which it joins the queue. Rejected jobs count too, as each draws a hold. */
  arrive(job: Job): number {
    const { releaseTicks, details } = job;
    const { timescale } = this.world;
    if (this.policy.order === "fair-share")
      this.fairShare ??= new FairShare(this.policy, timescale, releaseTicks);
    if (!this.setup.site) return releaseTicks;
    const { holds } = this.setup.site;
    const hold =
      holds.length > 0 ? timescale.ticks(holds[Math.floor(this.holdRandom(job) * holds.length)]!) : 0;
    return Math.max(releaseTicks, details?.eligible ?? 0) + hold;
  }

  /** Brings the rules up to the present. A pass begins with this. */
  advance(): void {
    const { now } = this.world.clock;
    if (now < this.nextChange) return;
    this.nextChange = this.rules.changeAfter(now);
    this.lost = this.setup.machines - this.rules.capacityAt(now);
    this.maintenanceFrom = this.rules.maintenanceAhead(now)?.from ?? Infinity;
  }

  /** The next tick at which the rules call for a pass. Fair share cannot start a job in an idle partition. */
  nextPass({ free, processors, now }: PartitionHandle): number {
    const update = this.fairShare && free < processors ? this.fairShare.updateAfter(now) : Infinity;
    // A rule may end later than the clock can count, as one that is dated 9999 does.
    const next = Math.min(this.nextChange, update);
    return next <= LAST_TICK ? next : Infinity;
  }

  accountOf(kind: GroupKind, name = UNKNOWN_GROUP): Account {
    let account = this.accounts[kind].get(name);
    if (!account) {
      const usage =
        kind === "user" ? this.fairShare && new Usage(this.fairShare, this.world.clock.now) : undefined;
      account = new Account(kind, name, usage);
      this.accounts[kind].set(name, account);
    }
    return account;
  }

  isAtLimit(account: Account, need: Need): boolean {
    if (account.jobs === 0) return false;
    if (account.limitUntil !== this.nextChange) {
      account.limit = this.rules.limitOn(account.kind, account.name, this.world.clock.now);
      account.limitUntil = this.nextChange;
    }
    return wouldExceed(account.limit, account, need);
  }

  isBlocked(job: BatchRequest): boolean {
    return (
      job.requestedTicks > this.longestRequest ||
      this.isAtLimit(this.accountOf("user", job.user), job) ||
      this.isAtLimit(this.accountOf("queue", job.queue), job)
    );
  }

  /** How many more processors must come free. A job wider than the capacity needs only all of the capacity. */
  shortfall({ processors }: Need, partition: PartitionHandle): number {
    return Math.min(processors + this.lost, partition.processors) - partition.free;
  }

  fits(need: Need, partition: PartitionHandle): boolean {
    return this.shortfall(need, partition) <= 0 && need.gpus <= this.freeGpus;
  }

  start(job: BatchRequest): void {
    this.count(job, 1);
  }

  release(job: BatchRequest): void {
    this.count(job, -1);
    this.releasedAt = this.world.clock.now;
  }

  private count(job: BatchRequest, sign: number): void {
    this.freeGpus -= sign * job.gpus;
    for (const account of [this.accountOf("user", job.user), this.accountOf("queue", job.queue)]) {
      account.jobs += sign;
      account.processors += sign * job.processors;
      account.gpus += sign * job.gpus;
      account.usage?.add(sign * job.processors, this.world.clock.now);
    }
  }
}
