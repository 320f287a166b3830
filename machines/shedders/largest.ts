import type { Rejection } from "../events.ts";
import type { Budget } from "./budgets.ts";
import type { AdmissionRequest, Shedder } from "./shedder.ts";
import { SizeRanking } from "./size-ranking.ts";

/**
 * The share of the largest jobs that may be rejected is this many times the unspent share. In a steady run,
 * 1/REACH of the budget goes unspent.
 */
const REACH = 32;

/**
 * Rejects the jobs with the most work per weight, whether or not the cluster is busy. Its threshold falls as the
 * unspent budget grows, so it spends the budget even when sizes tie or drift, and keeps a little for larger jobs.
 */
export class Largest implements Shedder {
  private readonly rankings: readonly SizeRanking[];

  constructor(private readonly budgets: readonly Budget[]) {
    this.rankings = budgets.map(() => new SizeRanking());
  }

  rejectionFor(job: AdmissionRequest): Rejection | undefined {
    let [value, limit] = [0, Infinity];
    for (const [i, budget] of this.budgets.entries()) {
      const larger = this.rankings[i]!.add(job.workTicks / job.weight, budget.amountOf(job));
      const ahead = larger === 0 ? 0 : larger / budget.arrived;
      const reach = Math.min(REACH * budget.leftAfter(job), 1);
      // The budget that comes nearest to refusing is the one that decides.
      if (reach - ahead < limit - value) [value, limit] = [ahead, reach];
    }
    return value <= limit ? { reason: "largest", value, limit } : undefined;
  }
}
