// The interface for batch schedulers of one's own. Every time here is in the scenario's time units.
import type { OwnContext, OwnJob, OwnPolicyTraits } from "./common.ts";

/**
 * A job, as a scheduler of your own sees it. Its true size is not given, but `requested` equals that size when the
 * input's request is missing or too short, or under `times: exact`.
 */
export interface BatchJob extends OwnJob {
  readonly processors: number;
  readonly requested: number;
  /** A job has GPUs only in a run with `gpus`, a `site` or fair share. */
  readonly gpus: number;
  /** When it joined the queue: its release, unless its eligible time or a hold made that later. */
  readonly eligible: number;
  /** Whether a limit or a maintenance window keeps it from starting now. */
  readonly isBlocked: boolean;
  /** Undefined while it waits. */
  readonly start: number | undefined;
}

/** The processors that one queue waits for. */
export interface BatchPartition {
  /** Undefined when the cluster has no groups. */
  readonly name: string | undefined;
  /** The capacity of the moment. A job that is wider fits once all of it is free. */
  readonly processors: number;
  readonly free: number;
  /** This is Infinity if the cluster has no GPUs. */
  readonly freeGpus: number;
  /** In the order that they started. */
  readonly running: readonly BatchJob[];
}

/** What a batch scheduler may ask of the run. Each partition has a timer, and `schedule` is asked when it goes off. */
export type BatchContext = OwnContext<BatchJob>;

/** A batch policy of your own: it decides which waiting jobs start, and is passed as `policy`. */
export interface BatchScheduler extends OwnPolicyTraits {
  /**
   * Returns the jobs of `queue` to start now, which must fit in the free processors and GPUs together. Asked once
   * for each instant at which a partition's jobs or the site's rules change, unless its queue is empty. A job that
   * is blocked when its turn comes stays in the queue, and if others did start the scheduler is asked again.
   */
  schedule(queue: readonly BatchJob[], partition: BatchPartition, context: BatchContext): readonly BatchJob[];
}
