// The interface for batch schedulers of one's own. Every time here is in the scenario's time units.

/**
 * A job, as a scheduler of your own sees it. Its true size is not given, but `requested` equals that size when the
 * input's request is missing or too short, or under `times: exact`.
 */
export interface BatchJob {
  readonly id: string;
  readonly release: number;
  readonly processors: number;
  readonly requested: number;
  readonly weight: number;
  readonly user: string | undefined;
  /** Undefined while it waits. */
  readonly start: number | undefined;
}

/** The processors that one queue waits for. */
export interface BatchPartition {
  /** Undefined when the cluster has no groups. */
  readonly name: string | undefined;
  readonly processors: number;
  readonly free: number;
  /** In the order that they started. */
  readonly running: readonly BatchJob[];
}

/** What a batch scheduler may ask of the run. */
export interface BatchContext {
  readonly now: number;
  /** Uniform on [0, 1), from the run's seed. Math.random would make the run impossible to repeat. */
  random(): number;
}

/** A batch policy of your own: it decides which waiting jobs start, and is passed as `policy`. */
export interface BatchScheduler {
  readonly name: string;
  /**
   * Returns the jobs of `queue` to start now, which must fit in the free processors together. Asked once
   * for each instant at which a partition's jobs change, unless its queue is empty.
   */
  schedule(queue: readonly BatchJob[], partition: BatchPartition, context: BatchContext): readonly BatchJob[];
}
