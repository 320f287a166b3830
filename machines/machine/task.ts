import type { JobFacts } from "../job.ts";

/**
 * The settings common to all the tasks of a phase, or of a run. They share one object, which keeps a long queue
 * small.
 */
export interface TaskSettings {
  /** How long after its release a machine gives up on a job. */
  readonly patienceTicks: number;
  /** The level of the phase, or 0. */
  readonly level: number;
}

/** A job's place on a machine. Under `b` a job has two: one in the plan, and one that is real. */
export class Task implements JobFacts {
  // These are copied so that the job itself can be garbage-collected early, which is much cheaper.
  readonly index: number;
  readonly releaseTicks: number;
  readonly sizeTicks: number;
  readonly weight: number;

  /** This is true until the task finishes or is rejected. */
  held = true;
  shelved = false;
  /** For a task in the plan, this is its real counterpart. */
  real: Task | undefined = undefined;
  /** The neighbours in its TaskQueue. */
  older: Task | undefined = undefined;
  newer: Task | undefined = undefined;

  constructor(
    job: JobFacts,
    readonly machine: number,
    /**
     * The time that it still needs on this machine. For a running task, that is as of the machine's last message.
     */
    public remainingTicks: number,
    readonly settings: TaskSettings,
    readonly jobClass: number = 0,
  ) {
    this.index = job.index;
    this.releaseTicks = job.releaseTicks;
    this.sizeTicks = job.sizeTicks;
    this.weight = job.weight;
  }

  /** Whether it waits or runs in a live queue. */
  get live(): boolean {
    return this.held && !this.shelved;
  }

  get isFinished(): boolean {
    return this.remainingTicks === 0;
  }

  get deadline(): number {
    return this.releaseTicks + this.settings.patienceTicks;
  }
}

export const byArrival = (a: Task, b: Task): number => a.index - b.index;
