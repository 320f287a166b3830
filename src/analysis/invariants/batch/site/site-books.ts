import type { BatchPolicy, Setup } from "../../../../../machines/setup.ts";
import type { Amounts, GroupKind } from "../../../../../machines/site.ts";
import type { Timescale } from "../../../../../machines/timescale.ts";
import { RulesInForce } from "./rules-in-force.ts";

/** What a user or a queue has running, and what it has used. */
export class Account {
  jobs = 0;
  processors = 0;
  gpus = 0;
  /** Its limit, and the edge of the rules after which that was looked up. */
  limit: Amounts | undefined;
  limitEdge = Number.NaN;
  /** Its usage after `updates` periods, and the processor-ticks that the next will add if nothing starts or ends. */
  usage = 0;
  updates = 0;
  pending = 0;

  constructor(
    readonly kind: GroupKind,
    readonly name: string,
  ) {}
}

/** What decides whether a job is blocked by a limit, and whether it fits. */
export interface Needs {
  readonly user: Account;
  readonly queue: Account;
  readonly processors: number;
  readonly gpus: number;
}

/** The rules that hold now and what counts against them, over all the partitions. */
export class SiteBooks {
  now = 0;
  freeGpus: number;
  /** The periods of fair share count from here. */
  firstRelease: number | undefined;
  readonly rules: RulesInForce;
  private readonly accounts = new Map<string, Account>();
  /** This is Infinity without fair share, where no usage ever leaves 0. */
  private readonly period: number;
  private readonly decay: number;

  constructor(
    setup: Setup,
    { order, period = 0, halfLife = 0 }: BatchPolicy,
    private readonly timescale: Timescale,
  ) {
    this.rules = new RulesInForce(setup, timescale);
    this.rules.moveTo(0);
    this.freeGpus = setup.gpus ?? Infinity;
    this.period = order === "fair-share" ? timescale.positiveTicks(period) : Infinity;
    this.decay = 0.5 ** (timescale.units(this.period) / halfLife);
  }

  get nextUpdate(): number {
    return (this.firstRelease ?? 0) + (this.updates + 1) * this.period;
  }

  /** Whether a rule begins or ends now, or the usage is updated. */
  get callsForPass(): boolean {
    return this.rules.lastEdge === this.now || this.nextUpdate - this.period === this.now;
  }

  private get updates(): number {
    const elapsed = this.now - (this.firstRelease ?? 0);
    // The remainder is taken off first, since a quotient of large numbers can round up to a whole one.
    return (elapsed - (elapsed % this.period)) / this.period;
  }

  moveTo(tick: number): void {
    this.now = tick;
    this.rules.moveTo(tick);
  }

  accountOf(kind: GroupKind, name = ""): Account {
    const key = `${kind} ${name}`;
    return this.accounts.get(key) ?? this.accounts.set(key, new Account(kind, name)).get(key)!;
  }

  /** The measure in which a job would take a group past its limit. A group with nothing running may start any job. */
  excess(account: Account, { processors, gpus }: Needs): keyof Amounts | undefined {
    if (account.jobs === 0) return undefined;
    if (account.limitEdge !== this.rules.lastEdge) {
      account.limit = this.rules.limitOn(account.kind, account.name);
      account.limitEdge = this.rules.lastEdge;
    }
    const limit = account.limit!;
    if (account.jobs + 1 > limit.jobs) return "jobs";
    if (account.processors + processors > limit.processors) return "processors";
    return account.gpus + gpus > limit.gpus ? "gpus" : undefined;
  }

  /** Applies the updates one at a time, as the rule states them, since ties between users depend on the last bit. */
  usageOf(user: Account): number {
    const { updates, period, decay, timescale } = this;
    while (user.updates < updates) {
      const usage = user.usage * decay + timescale.units(user.pending);
      const isSteady = usage === user.usage && user.pending === user.processors * period;
      user.usage = usage;
      user.pending = user.processors * period;
      user.updates = isSteady ? updates : user.updates + 1;
    }
    return user.usage;
  }

  /** Counts a job in with a sign of 1, and out with -1. */
  count({ user, queue, processors, gpus }: Needs, sign: number): void {
    if (this.period < Infinity) {
      this.usageOf(user);
      user.pending += sign * processors * (this.nextUpdate - this.now);
    }
    this.freeGpus -= sign * gpus;
    for (const account of [user, queue]) {
      account.jobs += sign;
      account.processors += sign * processors;
      account.gpus += sign * gpus;
    }
  }
}
