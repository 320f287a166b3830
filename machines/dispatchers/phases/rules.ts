import type { Job } from "../../job.ts";
import type { ServiceRules } from "../../machine/class-queues.ts";
import { Powers } from "../../powers.ts";
import { hasStandIns, type PhasePolicy } from "../../setup.ts";
import type { Timescale } from "../../timescale.ts";

/** The algorithm's constants and the quantities defined from them. Formulas are in time units, not ticks. */
export class Rules implements ServiceRules {
  /** 1/ε */
  readonly n: number;
  /** τ */
  readonly tolerance: number;
  readonly quantumTicks: number;
  readonly hasStandIns: boolean;
  private readonly classes: Powers;
  private readonly estimates: Powers;

  constructor(
    private readonly policy: PhasePolicy,
    private readonly timescale: Timescale,
  ) {
    this.n = 1 / policy.epsilon;
    this.tolerance = policy.tolerance;
    this.quantumTicks = policy.quantum === undefined ? Infinity : timescale.positiveTicks(policy.quantum);
    this.hasStandIns = hasStandIns(policy);
    this.classes = new Powers(policy.beta);
    this.estimates = new Powers(policy.growth);
  }

  /** T = c^level */
  estimate(level: number): number {
    return this.estimates.at(level);
  }

  /** α·T, the most that a live queue may hold. */
  loadLimit(level: number): number {
    return this.policy.alpha * this.estimate(level);
  }

  /** K·T, the longest that a job may stay under `b`. */
  patienceTicks(level: number): number {
    if (this.policy.name === "a") return Infinity;
    return this.timescale.ticksCovering(this.policy.patience * this.estimate(level));
  }

  /** p·2n. A job is big at any estimate up to this. */
  bigness(job: Pick<Job, "sizeTicks">): number {
    return this.timescale.units(job.sizeTicks) * (2 * this.n);
  }

  /** The lowest level at which the job is not big. */
  fit(job: Pick<Job, "sizeTicks">): number {
    return this.estimates.floorLog(this.bigness(job)) + 1;
  }

  /** The k with β^k ≤ p/w < β^(k+1). */
  classOf({ sizeTicks, weight }: Pick<Job, "sizeTicks" | "weight">): number {
    return weight === 0 ? Infinity : this.classes.floorLog(this.timescale.units(sizeTicks) / weight);
  }

  /** load/β^k, by which ProcessJob picks a class. */
  score(loadTicks: number, jobClass: number): number {
    return jobClass === Infinity ? 0 : this.timescale.units(loadTicks) / this.classes.at(jobClass);
  }
}
