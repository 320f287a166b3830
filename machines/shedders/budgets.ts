import type { Admission } from "../setup.ts";
import type { AdmissionRequest } from "./shedder.ts";

/** So far, the job at hand included. Rejections for any reason use up a budget. */
export interface Totals {
  readonly arrivedWeight: number;
  readonly rejectedWeight: number;
  readonly arrivedTicks: number;
  readonly rejectedTicks: number;
}

/** A cap on the rejected share of one quantity: weight or work. */
export interface Budget {
  readonly share: number;
  readonly arrived: number;
  amountOf(job: AdmissionRequest): number;
  /** The share of what has arrived that would be left to spend if the job were rejected. Below 0, it may not be. */
  leftAfter(job: AdmissionRequest): number;
}

function budget(
  share: number,
  amountOf: Budget["amountOf"],
  arrived: () => number,
  rejected: () => number,
): Budget {
  return {
    share,
    amountOf,
    get arrived(): number {
      return arrived();
    },
    leftAfter(job) {
      const spent = rejected() + amountOf(job);
      return share - (spent === 0 ? 0 : spent / arrived());
    },
  };
}

/** Those that a policy sets: one or both. */
export function budgetsOf(policy: Admission, totals: Totals): Budget[] {
  const budgets = [];
  if (policy.budget !== undefined) {
    budgets.push(
      budget(
        policy.budget,
        (job) => job.weight,
        () => totals.arrivedWeight,
        () => totals.rejectedWeight,
      ),
    );
  }
  if (policy.workBudget !== undefined) {
    budgets.push(
      budget(
        policy.workBudget,
        (job) => job.workTicks,
        () => totals.arrivedTicks,
        () => totals.rejectedTicks,
      ),
    );
  }
  return budgets;
}
