import type { JobArrived, RejectionReason, RunEvent } from "../../../machines/events.ts";
import type { Admission, PhasePolicy } from "../../../machines/setup.ts";
import { InvariantError, SLACK } from "./invariant.ts";

/** Whether a budget covers each kind of rejection. None covers an expiry, a fixed limit, CoDel or a custom policy. */
const IS_COVERED: Readonly<Record<RejectionReason, boolean>> = {
  "too-big": true,
  "queues-full": true,
  "carried-over": true,
  shelved: true,
  trimmed: true,
  "stand-in": true,
  largest: true,
  priced: true,
  expired: false,
  "queue-cap": false,
  "timed-out": false,
  policy: false,
  cancelled: false,
  "max-wait": false,
  codel: false,
};

/** The most weight that a phase policy rejects, as a share. The paper proves a bound only for its default constants. */
export function provenShare(policy: PhasePolicy, norm: number): number {
  const n = 1 / policy.epsilon;
  const near = (value: number, expected: number): boolean => Math.abs(value / expected - 1) < 1e-9;
  const hasDefaults =
    near(policy.alpha, 16 * n ** 3) &&
    near(policy.beta, 2 * n) &&
    near(policy.growth, (2 * n) ** (1 / norm)) &&
    policy.tolerance === 7;
  return hasDefaults ? 24 * policy.epsilon : Infinity;
}

/** Checks that at every moment, what has been rejected is within the promised shares of what has arrived. */
export class BudgetCheck {
  private readonly weight: { readonly share: number; arrived: number; rejected: number };
  private readonly work: typeof this.weight;
  /** The work of each job in flight. It is kept only if work has a budget. */
  private readonly works = new Map<number, number>();

  constructor(
    { budget = Infinity, workBudget = Infinity }: Admission,
    private readonly workOf: (arrival: JobArrived) => number,
  ) {
    this.weight = { share: budget, arrived: 0, rejected: 0 };
    this.work = { share: workBudget, arrived: 0, rejected: 0 };
  }

  add(event: RunEvent): void {
    const { weight, work, works } = this;
    if (event.type === "job.arrived") {
      weight.arrived += event.weight;
      if (work.share === Infinity) return;
      works.set(event.job, this.workOf(event));
      work.arrived += works.get(event.job)!;
    } else if (event.type === "job.rejected" && IS_COVERED[event.reason]) {
      weight.rejected += event.weight;
      work.rejected += works.get(event.job) ?? 0;
      if (weight.rejected > weight.share * weight.arrived * SLACK)
        throw new InvariantError(
          "rejected-share",
          `More than ${weight.share} of the arrived weight is rejected.`,
        );
      if (work.rejected > work.share * work.arrived * SLACK)
        throw new InvariantError("rejected-work", `More than ${work.share} of the arrived work is rejected.`);
    }
    if (event.type === "job.rejected" || event.type === "job.completed") works.delete(event.job);
  }
}
