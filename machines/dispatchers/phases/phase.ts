import type { Job } from "../../job.ts";
import type { Task, TaskSettings } from "../../machine/task.ts";
import type { Rules } from "./rules.ts";

/** What a good phase leaves on the stack. */
export interface StackEntry {
  readonly phase: number;
  readonly level: number;
  /** These are dropped, to free memory, when the phase that popped the entry ends. */
  tasks: readonly Task[];
  /** The weight of the tasks when the entry was pushed. */
  readonly weight: number;
}

export function weightOf(tasks: readonly Task[]): number {
  let weight = 0;
  for (const task of tasks) weight += task.weight;
  return weight;
}

/** One phase's accounts, and the tests on them that the chart's guards apply. */
export class Phase {
  arrived = 0;
  /** This counts only the weight that DispatchJob rejected. */
  rejected = 0;

  readonly estimate: number;
  readonly loadLimit: number;
  readonly settings: TaskSettings;
  readonly carriedWeight: number;
  readonly charged: StackEntry | undefined;
  readonly quota: number;

  constructor(
    private readonly rules: Rules,
    readonly index: number,
    readonly level: number,
    /** The weight that arrived in the phase before, if that one was bad. */
    readonly before: number,
    /** The tasks that were in the live queues at its start. They are dropped when it ends, to free memory. */
    public carried: readonly Task[],
    top: StackEntry | undefined,
  ) {
    this.estimate = rules.estimate(level);
    this.loadLimit = rules.loadLimit(level);
    this.settings = { patienceTicks: rules.patienceTicks(level), level };
    this.carriedWeight = weightOf(this.carried);
    this.charged = top?.level === level || top?.level === level - 1 ? top : undefined;
    this.quota = (this.carriedWeight + (this.charged?.weight ?? 0)) * rules.n;
  }

  isBig(job: Job): boolean {
    return this.rules.bigness(job) >= this.estimate;
  }

  isEarlyBigJob(job: Job): boolean {
    return this.arrived <= job.weight * this.rules.n && this.isBig(job);
  }

  get hasTooManyRejections(): boolean {
    const { n, tolerance } = this.rules;
    return this.rejected > 0 && this.rejected * n >= tolerance * (this.arrived + this.before);
  }

  get hasReachedQuota(): boolean {
    return this.arrived > 0 && this.arrived >= this.quota;
  }

  canAfford(excessWeight: number): boolean {
    return excessWeight * this.rules.n <= this.rules.tolerance * this.arrived;
  }

  count(job: Job, wasRejected: boolean): void {
    this.arrived += job.weight;
    if (wasRejected) this.rejected += job.weight;
  }
}
