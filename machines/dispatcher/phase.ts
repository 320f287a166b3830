import type { Job } from "../job.ts";
import type { MachineView } from "../machine/machine.ts";
import { byArrival, type Task } from "../machine/task.ts";
import type { Rules } from "./rules.ts";

/** What a good phase leaves on the stack. */
export interface StackEntry {
  readonly phase: number;
  readonly level: number;
  readonly tasks: readonly Task[];
  /** As it was when pushed. */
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
  /** Only what DispatchJob rejected. */
  rejected = 0;

  readonly index: number;
  readonly estimate: number;
  readonly loadLimit: number;
  readonly patienceTicks: number;
  readonly before: number;
  readonly carried: readonly Task[];
  readonly carriedWeight: number;
  readonly charged: StackEntry | undefined;
  readonly quota: number;

  /** The machines that may hold live tasks. Ending a phase visits these and no others. */
  private readonly used: Map<number, MachineView>;

  constructor(
    private readonly rules: Rules,
    readonly level: number,
    top: StackEntry | undefined,
    previous: Phase | undefined,
    follows: "good" | "bad",
  ) {
    this.index = previous ? previous.index + 1 : 0;
    this.estimate = rules.estimate(level);
    this.loadLimit = rules.loadLimit(level);
    this.patienceTicks = rules.patienceTicks(level);
    this.before = follows === "bad" ? previous!.arrived : 0;
    this.carried = follows === "bad" ? previous!.liveTasks() : [];
    this.used = new Map(
      follows === "bad" ? previous!.loadedMachines().map((machine) => [machine.number, machine]) : [],
    );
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

  /** Counts an arrival, with the machine that it went to, or none if it was rejected. */
  count(job: Job, machine: MachineView | undefined): void {
    this.arrived += job.weight;
    if (machine) this.used.set(machine.number, machine);
    else this.rejected += job.weight;
  }

  /** The machines whose live queues are not empty. */
  loadedMachines(): MachineView[] {
    return [...this.used.values()].filter((machine) => machine.queued!.discipline.live.length > 0);
  }

  /** Every task in a live queue, in order of arrival. */
  liveTasks(): Task[] {
    const tasks: Task[] = [];
    for (const machine of this.used.values()) machine.queued!.discipline.liveTasks(tasks);
    return tasks.sort(byArrival);
  }
}
