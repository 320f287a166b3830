// The interface for policies of one's own. Every time and size here is in the scenario's time units.
import type { OwnContext, OwnJob, OwnPolicyTraits } from "./common.ts";

/** A job, as a policy of your own sees it. */
export interface PolicyJob extends OwnJob {
  readonly size: number;
  /** The time that it still needs on its machine; its size, until it has one. */
  readonly remaining: number;
}

/** A job on a server. Its size is hidden. */
export interface ServerJob extends OwnJob {
  /** Undefined until it has a slot. */
  readonly start: number | undefined;
}

interface Host<Job> {
  readonly number: number;
  readonly speed: number;
  readonly up: boolean;
  /** `jobs.length`, without the cost of listing them. */
  readonly count: number;
  /** The unfinished jobs that it holds, earliest arrival first. */
  readonly jobs: readonly Job[];
}

/** A machine, as a policy of your own sees it. */
export interface PolicyMachine extends Host<PolicyJob> {
  /** The time that it needs to finish all that it holds. */
  readonly backlog: number;
}

/** A server, as a policy of your own sees it. */
export interface PolicyServer extends Host<ServerJob> {
  readonly slots: number;
  /** How many of its jobs have no slot. */
  readonly waiting: number;
}

/** What a policy may ask of the run. */
export interface PolicyContext<Job = PolicyJob, Machine = PolicyMachine> extends OwnContext<Job> {
  readonly machines: readonly Machine[];
  /** So far, the job at hand included. */
  readonly arrivedWeight: number;
  readonly rejectedWeight: number;
}

/** A policy of your own, for jobs that each run on one machine. It is passed as `policy`. */
export interface Policy<Job = PolicyJob, Machine = PolicyMachine> extends OwnPolicyTraits {
  /** Returns one of `candidates`, or its number: the job's eligible machines, less those that are down. */
  dispatch(job: Job, candidates: readonly Machine[], context: PolicyContext<Job, Machine>): Machine | number;
  /**
   * Returns the one of `jobs` to run. A machine asks whenever its jobs change, and a server asks about its waiting
   * jobs whenever a slot is free. The default is the earliest.
   */
  serve?(jobs: readonly Job[], machine: Machine, context: PolicyContext<Job, Machine>): Job;
  /** Asked after `dispatch`. True rejects the job; one of `machine.jobs` rejects that one to make room. */
  reject?(job: Job, machine: Machine, context: PolicyContext<Job, Machine>): boolean | Job;
  /** Told of each job that finishes, once its machine has moved on to the next. */
  completed?(job: Job, machine: Machine, context: PolicyContext<Job, Machine>): void;
  /** Called when the timer goes off, before the arrivals of that instant. */
  timer?(context: PolicyContext<Job, Machine>): void;
}

/** A policy of your own for servers with slots. */
export type ServerPolicy = Policy<ServerJob, PolicyServer>;
