import type { Rejection } from "../events.ts";
import type { World } from "../world.ts";
import type { Budget } from "./budgets.ts";
import type { AdmissionRequest, Shedder } from "./shedder.ts";

/** With half of a budget spent, a unit of it costs this share of the harm that an average unit does. */
const HALF_SPENT = 1 / 4;

/**
 * Rejects a job when the waiting that it would cause others is worth more than the budget that it would use. The
 * price rises as a budget runs out, so what is saved in quiet times is spent on the worst jobs of an overload.
 */
export class Priced implements Shedder {
  private arrivals = 0;
  private firstRelease: number | undefined = undefined;
  private totalHarm = 0;

  constructor(
    private readonly budgets: readonly Budget[],
    private readonly machines: number,
    private readonly world: Pick<World, "clock" | "timescale">,
  ) {}

  rejectionFor(job: AdmissionRequest): Rejection | undefined {
    const harm = this.harmOf(job);
    this.arrivals++;
    this.totalHarm += harm;
    if (harm === 0) return undefined;
    let price = 0;
    for (const budget of this.budgets) price += this.priceOf(job, budget);
    if (!(harm >= price) || job.canStartNow()) return undefined;
    const { timescale } = this.world;
    return { reason: "priced", value: timescale.units(harm), limit: timescale.units(price) };
  }

  /** The harm is the delay that the job adds to another, times the arrivals expected while it waits or runs. */
  private harmOf({ workTicks, machines, backlogTicks }: AdmissionRequest): number {
    const { now } = this.world.clock;
    this.firstRelease ??= now;
    const delay = workTicks / machines;
    const blockingTicks = backlogTicks + delay / 2;
    const rate = ((machines / this.machines) * this.arrivals) / (now - this.firstRelease + blockingTicks);
    const delayed = rate * blockingTicks;
    return delayed < 1 ? 0 : delayed * delay;
  }

  private priceOf(job: AdmissionRequest, budget: Budget): number {
    const left = budget.leftAfter(job);
    const amount = budget.amountOf(job);
    if (left < 0) return Infinity;
    if (amount === 0) return 0;
    return HALF_SPENT * (this.totalHarm / budget.arrived) * amount * Math.sqrt((budget.share - left) / left);
  }
}
