import { REJECTION_REASONS, type RejectionReason } from "../../../machines/events.ts";
import type { Timescale } from "../../../machines/timescale.ts";
import { ratio, tidy } from "../../base/numbers.ts";
import type { RejectedJob } from "../jobs/outcomes.ts";
import { Amount } from "./amount.ts";
import type { Summary, WhoPays } from "./summary.ts";

/** Counts the rejected jobs of a run, and gives them as shares of all that have arrived. */
export class Rejections {
  private readonly total = new Amount();
  private readonly wasted = new Amount();
  private readonly byReason = new Map<RejectionReason, Amount>();
  private peakShare = 0;

  constructor(private readonly arrived: Amount) {}

  get jobs(): number {
    return this.total.jobs;
  }

  add({ reason, weight, work, wasted }: RejectedJob): void {
    const { total, arrived, byReason } = this;
    if (!byReason.has(reason)) byReason.set(reason, new Amount());
    byReason.get(reason)!.add(weight, work);
    total.add(weight, work);
    if (wasted > 0) this.wasted.add(weight, wasted);
    if (arrived.weight > 0) this.peakShare = Math.max(this.peakShare, total.weight / arrived.weight);
  }

  summary(timescale: Timescale): Omit<Summary["rejected"], keyof WhoPays> {
    const { total, arrived, wasted, byReason } = this;
    const reasons = REJECTION_REASONS.filter((reason) => byReason.has(reason));
    const perReason = (figure: (amount: Amount) => number): Summary["rejected"]["byReason"] =>
      Object.fromEntries(reasons.map((reason) => [reason, figure(byReason.get(reason)!)]));
    return {
      countShare: ratio(total.jobs, arrived.jobs),
      weightShare: ratio(total.weight, arrived.weight),
      workShare: ratio(total.work, arrived.work),
      peakWeightShare: tidy(this.peakShare),
      expiredWeightShare: ratio(byReason.get("expired")?.weight ?? 0, arrived.weight),
      byReason: perReason(({ jobs }) => jobs),
      weightShareByReason: perReason(({ weight }) => ratio(weight, arrived.weight)),
      workShareByReason: perReason(({ work }) => ratio(work, arrived.work)),
      wasted: {
        jobs: wasted.jobs,
        work: tidy(timescale.units(wasted.work)),
        workShare: ratio(wasted.work, arrived.work),
      },
    };
  }
}
