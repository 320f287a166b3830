import type { Rejection } from "../events.ts";
import type { JobFacts } from "../job.ts";
import { Threshold } from "../threshold.ts";
import type { World } from "../world.ts";

export interface CodelSettings {
  readonly targetTicks: number;
  readonly intervalTicks: number;
}

/**
 * CoDel, in the form that Facebook's servers use. A queue that never got short during a whole window is a standing
 * queue and not a burst, so during the next window the server rejects the jobs that have waited long.
 */
export class Codel {
  private readonly chart: Threshold;
  private windowEnd = -1;
  /** This starts at 0, so that a server is not overloaded in its first window. */
  private leastWait = 0;

  constructor(
    private readonly settings: CodelSettings,
    private readonly world: World,
    server: number,
  ) {
    this.chart = new Threshold("codel", world, server);
  }

  /** Looks at the job that a free slot has taken from the queue. */
  rejectionFor({ releaseTicks }: Pick<JobFacts, "releaseTicks">): Rejection | undefined {
    const { clock, timescale } = this.world;
    const { targetTicks, intervalTicks } = this.settings;
    const wait = clock.now - releaseTicks;
    if (clock.now > this.windowEnd) {
      this.chart.measure(timescale.units(this.leastWait), timescale.units(targetTicks));
      this.windowEnd = clock.now + intervalTicks;
      this.leastWait = wait;
      return undefined;
    }
    this.leastWait = Math.min(this.leastWait, wait);
    if (!this.chart.isTripped || wait <= 2 * targetTicks) return undefined;
    return { reason: "codel", value: timescale.units(wait), limit: timescale.units(2 * targetTicks) };
  }
}
