import type { Rejection } from "../events.ts";
import type { Totals } from "./budgets.ts";
import type { AdmissionRequest, Shedder } from "./shedder.ts";
import { SizeRanking } from "./size-ranking.ts";

/** The rule of the policy `shed-largest`: reject a job that is among the budget's share of the largest seen. */
export class ShedLargest implements Shedder {
  private readonly ranking = new SizeRanking();

  constructor(
    private readonly budget: number,
    private readonly totals: Totals,
  ) {}

  rejectionFor({ workTicks, weight }: AdmissionRequest): Rejection | undefined {
    const { arrivedWeight, rejectedWeight } = this.totals;
    const share = (some: number): number => (some === 0 ? 0 : some / arrivedWeight);
    const value = share(this.ranking.add(workTicks / weight, weight) + weight);
    if (value > this.budget || share(rejectedWeight + weight) > this.budget) return undefined;
    return { reason: "largest", value, limit: this.budget };
  }
}
