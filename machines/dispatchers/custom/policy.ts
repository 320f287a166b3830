// The interface for policies of one's own. Every time and size here is in the scenario's time units.

/** A job, as a policy of your own sees it. */
export interface PolicyJob {
  readonly id: string;
  readonly release: number;
  readonly size: number;
  readonly weight: number;
  /** The time that it still needs on its machine; its size, until it has one. */
  readonly remaining: number;
}

/** A machine, as a policy of your own sees it. */
export interface PolicyMachine {
  readonly number: number;
  readonly speed: number;
  readonly up: boolean;
  /** The time that it needs to finish all that it holds. */
  readonly backlog: number;
  /** `jobs.length`, without the cost of listing them. */
  readonly count: number;
  /** The unfinished jobs that it holds, earliest arrival first. */
  readonly jobs: readonly PolicyJob[];
}

/** What a policy may ask of the run. */
export interface PolicyContext {
  readonly now: number;
  readonly machines: readonly PolicyMachine[];
  /** So far, the job at hand included. */
  readonly arrivedWeight: number;
  readonly rejectedWeight: number;
  /** Uniform on [0, 1), from the run's seed. Math.random would make the run impossible to repeat. */
  random(): number;
}

/** A policy of your own, for jobs that each run on one machine. It is passed as `policy`. */
export interface Policy {
  readonly name: string;
  /** Returns one of `candidates`, or its number: the job's eligible machines, less those that are down. */
  dispatch(
    job: PolicyJob,
    candidates: readonly PolicyMachine[],
    context: PolicyContext,
  ): PolicyMachine | number;
  /** Returns the one of `jobs` to run. Asked whenever a machine's jobs change. The default is the earliest. */
  serve?(jobs: readonly PolicyJob[], machine: PolicyMachine, context: PolicyContext): PolicyJob;
  /** Asked after `dispatch`. True rejects the job; one of `machine.jobs` rejects that one to make room. */
  reject?(job: PolicyJob, machine: PolicyMachine, context: PolicyContext): boolean | PolicyJob;
  /** Told of each job that finishes, once its machine has moved on to the next. */
  completed?(job: PolicyJob, machine: PolicyMachine, context: PolicyContext): void;
}
