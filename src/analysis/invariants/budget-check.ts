import type { JobArrived, RejectionReason, RunEvent } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import { requestedOf } from "./arrivals.ts";
import { Broken, SLACK } from "./invariant.ts";

/** Whether a promise covers rejections of each kind. None covers a limit of time or length, or a user's code. */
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
};

/** The share of weight that the policy promises never to pass; Infinity where it promises none. */
function promisedShare({ policy, norm }: Setup): number {
  if (!("epsilon" in policy)) return policy.budget ?? Infinity;
  const n = 1 / policy.epsilon;
  const near = (value: number, expected: number): boolean => Math.abs(value / expected - 1) < 1e-9;
  const hasDefaults =
    near(policy.alpha, 16 * n ** 3) &&
    near(policy.beta, 2 * n) &&
    near(policy.growth, (2 * n) ** (1 / norm)) &&
    policy.tolerance === 7;
  return hasDefaults ? 24 * policy.epsilon : Infinity;
}

/** At every moment, what has been rejected is within the promised shares of what has arrived. */
export class BudgetCheck {
  private readonly weight: { readonly share: number; arrived: number; rejected: number };
  private readonly work: typeof this.weight;
  /** Of the jobs in flight, if work has a budget. */
  private readonly works = new Map<number, number>();

  constructor(private readonly setup: Setup) {
    const { policy } = setup;
    this.weight = { share: promisedShare(setup), arrived: 0, rejected: 0 };
    this.work = {
      share: ("workBudget" in policy ? policy.workBudget : undefined) ?? Infinity,
      arrived: 0,
      rejected: 0,
    };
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
        throw new Broken("rejected-share", `More than ${weight.share} of the arrived weight is rejected.`);
      if (work.rejected > work.share * work.arrived * SLACK)
        throw new Broken("rejected-work", `More than ${work.share} of the arrived work is rejected.`);
    }
    if (event.type === "job.rejected" || event.type === "job.completed") works.delete(event.job);
  }

  /** A batch policy knows only what was requested. */
  private workOf(arrival: JobArrived): number {
    const { policy } = this.setup;
    if (!("times" in policy)) return arrival.size;
    return (arrival.processors ?? 1) * requestedOf(arrival, policy.times === "exact");
  }
}
