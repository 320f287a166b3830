import type { JobArrived } from "../../../machines/events.ts";
import { FairShare, Usage } from "../../../machines/fair-share.ts";
import { isFairShare, type Setup } from "../../../machines/setup.ts";
import { type Amounts, GROUP_KINDS, type GroupKind, UNKNOWN_GROUP } from "../../../machines/site.ts";
import { SiteRules } from "../../../machines/site-rules.ts";
import { Timescale } from "../../../machines/timescale.ts";

const NOTHING: Amounts = { jobs: 0, processors: 0, gpus: 0 };

/** What counts against a site's rules. No event marks a change of the rules or the usage, so those are read by tick. */
export class SiteState {
  gpusInUse = 0;
  /** This is set at the first release, if the policy's order is fair share. */
  fairShare: FairShare | undefined = undefined;
  /** What each user and each queue has running. Those with nothing are left out. */
  readonly running: Readonly<Record<GroupKind, Map<string, Amounts>>> = { user: new Map(), queue: new Map() };
  /** Each user's usage when one of their jobs last began or ended. Copies of the state share these, so none changes. */
  private readonly usages = new Map<string, Usage>();
  /** The usages as they were last read, so that reading them tick after tick does not repeat the updates. */
  private readonly readings = new Map<string, { readonly usage: Usage; tick: number }>();

  constructor(
    private readonly setup: Setup,
    readonly rules = new SiteRules(setup),
  ) {}

  /** The users who have run a job, under fair share. */
  get users(): string[] {
    return [...this.usages.keys()];
  }

  /** In processors times time units, as of the last update. The tick may not be before the latest event. */
  usageOf(user: string | undefined, tick: number): number {
    return this.readingOf(user ?? UNKNOWN_GROUP, tick)?.at(tick) ?? 0;
  }

  arrive({ time }: JobArrived): void {
    const { setup } = this;
    if (isFairShare(setup.policy)) this.fairShare ??= new FairShare(setup.policy, new Timescale(setup), time);
  }

  /** Counts a job in as it starts, with a sign of 1, and out as it ends, with -1. */
  count(arrival: JobArrived, sign: number, tick: number): void {
    const { user = UNKNOWN_GROUP, processors = 1, gpus = 0 } = arrival;
    this.gpusInUse += sign * gpus;
    for (const kind of GROUP_KINDS) {
      const name = arrival[kind] ?? UNKNOWN_GROUP;
      const before = this.running[kind].get(name) ?? NOTHING;
      const after = {
        jobs: before.jobs + sign,
        processors: before.processors + sign * processors,
        gpus: before.gpus + sign * gpus,
      };
      if (after.jobs === 0) this.running[kind].delete(name);
      else this.running[kind].set(name, after);
    }
    if (!this.fairShare) return;
    const usage = this.readingOf(user, tick) ?? new Usage(this.fairShare, tick);
    usage.add(sign * processors, tick);
    this.usages.set(user, usage);
    this.readings.delete(user);
  }

  copy(): SiteState {
    const copy = new SiteState(this.setup, this.rules);
    copy.gpusInUse = this.gpusInUse;
    copy.fairShare = this.fairShare;
    for (const kind of GROUP_KINDS)
      for (const [name, amounts] of this.running[kind]) copy.running[kind].set(name, amounts);
    for (const [user, usage] of this.usages) copy.usages.set(user, usage);
    return copy;
  }

  private readingOf(user: string, tick: number): Usage | undefined {
    const reading = this.readings.get(user);
    if (reading && reading.tick <= tick) {
      reading.tick = tick;
      return reading.usage;
    }
    const usage = this.usages.get(user)?.copy();
    if (usage) this.readings.set(user, { usage, tick });
    return usage;
  }
}
