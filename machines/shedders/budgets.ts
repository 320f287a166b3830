import type { Admission } from "../setup.ts";
import type { AdmissionRequest } from "./shedder.ts";

/** The totals so far, including the job that is arriving. Rejections for any reason use up a budget. */
export interface Totals {
  readonly arrivedWeight: number;
  readonly rejectedWeight: number;
  readonly arrivedTicks: number;
  readonly rejectedTicks: number;
}

/** A cap on the rejected share of the arrived weight, or of the arrived work. */
export class Budget {
  constructor(
    readonly share: number,
    private readonly of: "weight" | "work",
    private readonly totals: Totals,
  ) {}

  get arrived(): number {
    return this.of === "weight" ? this.totals.arrivedWeight : this.totals.arrivedTicks;
  }

  amountOf(job: AdmissionRequest): number {
    return this.of === "weight" ? job.weight : job.workTicks;
  }

  /** The share that would be left to spend if the job were rejected. If it is negative, the job must be admitted. */
  leftAfter(job: AdmissionRequest): number {
    const spent =
      (this.of === "weight" ? this.totals.rejectedWeight : this.totals.rejectedTicks) + this.amountOf(job);
    return this.share - (spent === 0 ? 0 : spent / this.arrived);
  }
}

export function budgetsOf({ budget, workBudget }: Admission, totals: Totals): Budget[] {
  const budgets = [];
  if (budget !== undefined) budgets.push(new Budget(budget, "weight", totals));
  if (workBudget !== undefined) budgets.push(new Budget(workBudget, "work", totals));
  return budgets;
}
