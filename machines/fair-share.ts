import type { BatchPolicy } from "./setup.ts";
import type { Timescale } from "./timescale.ts";

/** When the users' usage is updated, and how much of it each update keeps. */
export class FairShare {
  readonly periodTicks: number;
  readonly decay: number;

  /** The policy's order must be `fair-share`. The updates count from the run's first release. */
  constructor(
    { halfLife, period }: BatchPolicy,
    readonly timescale: Timescale,
    private readonly firstRelease: number,
  ) {
    this.periodTicks = timescale.positiveTicks(period!);
    this.decay = 0.5 ** (timescale.units(this.periodTicks) / halfLife!);
  }

  /** The first update after this tick. */
  updateAfter(tick: number): number {
    return tick + this.periodTicks - ((tick - this.firstRelease) % this.periodTicks);
  }
}

/**
 * One user's decayed processor-time. It catches up on updates only when it is asked, and then takes them one by
 * one, since a formula for several would round differently and break ties between users with the same history.
 */
export class Usage {
  private value = 0;
  private processors = 0;
  /** The processor-ticks from the last update until `countedUntil`. */
  private counted = 0;
  private countedUntil: number;
  private nextUpdate: number;

  constructor(
    private readonly fairShare: FairShare,
    now: number,
  ) {
    this.countedUntil = now;
    this.nextUpdate = fairShare.updateAfter(now);
  }

  /** The usage as of the last update, in processors times time units. Time may not go backwards between calls. */
  at(now: number): number {
    if (this.nextUpdate <= now) this.catchUp(now);
    return this.value;
  }

  /** The user's jobs take this many processors more, or with a negative count give them back. */
  add(processors: number, now: number): void {
    this.at(now);
    this.counted += this.processors * (now - this.countedUntil);
    this.countedUntil = now;
    this.processors += processors;
  }

  copy(): Usage {
    return Object.assign(new Usage(this.fairShare, 0), this);
  }

  private catchUp(now: number): void {
    const { decay, periodTicks, timescale } = this.fairShare;
    const first = this.counted + this.processors * (this.nextUpdate - this.countedUntil);
    const perPeriod = timescale.units(this.processors * periodTicks);
    let value = this.value * decay + timescale.units(first);
    for (let update = this.nextUpdate + periodTicks; update <= now; update += periodTicks) {
      const next = value * decay + perPeriod;
      if (next === value) break;
      value = next;
    }
    this.value = value;
    this.counted = 0;
    this.nextUpdate = this.fairShare.updateAfter(now);
    this.countedUntil = this.nextUpdate - periodTicks;
  }
}
