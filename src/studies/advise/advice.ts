import type { Statistics, Summary } from "../../analysis/summary/summary.ts";
import type { TimeStatistics } from "../../analysis/summary/times.ts";
import type { Settings } from "../../scenario/settings.ts";

/** What shedding would buy on one input. Times are in the input's unit, and shares run from 0 to 1. */
export interface Advice {
  /** The model, with no shedding. Like every `policy` here, it is a label that `run --policy` takes. */
  readonly policy: string;
  readonly machines: number;
  /** Why that policy. It is a clause that can follow "since". */
  readonly why: string;
  /** The run of that policy. */
  readonly unshed: Summary;
  /** Null if the input records no starts. */
  readonly record: RecordCheck | null;
  readonly options: readonly ShedOption[];
  /** The place among `options` of the one to lead with. */
  readonly featured: number;
  /** The mean wait of all the jobs with no shedding, at the present count and each larger one that was tried. */
  readonly growth: readonly { readonly machines: number; readonly wait: number }[];
  readonly target?: TargetAdvice;
  /** Caveats on the figures, as sentences. */
  readonly notes: readonly string[];
  /** Likewise, on how the input was read. */
  readonly notices: readonly string[];
}

/** The waits of the jobs that have a recorded start. */
export interface RecordCheck {
  readonly jobs: number;
  readonly recorded: Statistics;
  readonly simulated: Statistics;
  /** The statistic in which the two are far apart, if they are. */
  readonly farIn: "mean" | "p95" | null;
  /** Whether the cluster is known to differ in size from the one that the record came from. */
  readonly isResized: boolean;
}

/** One pair of budgets. Its times, with shedding and without, are all over the jobs that it does not reject. */
export interface ShedOption extends TimeStatistics {
  readonly policy: string;
  readonly budget: number;
  readonly workBudget: number;
  readonly rejected: Summary["rejected"];
  readonly waitUnshed: Statistics;
  readonly flowUnshed: Statistics;
  readonly slowdownUnshed: Statistics;
  /** Whether the mean wait falls by enough to count. */
  readonly helps: boolean;
  /** The cluster on which those jobs' mean wait is as short with no shedding. Null if it does not help. */
  readonly equivalent: Size | null;
}

/** A machine count that meets some limit where one fewer does not. */
export type Size =
  | {
      readonly machines: number;
      readonly value: number;
      /** Null if one machine fewer cannot run every job. */
      readonly valueWithOneFewer: number | null;
      /** Larger counts that were tried, and miss the limit. */
      readonly missedAgainAt: readonly number[];
      /** What gives a run that cluster and the same jobs. */
      readonly settings: Settings;
    }
  | { readonly machines: null; readonly reason: string };

export type TargetAdvice = Size & {
  /** As in `wait.p99`. */
  readonly figure: string;
  readonly limit: number;
  /** On the present cluster, with no shedding. */
  readonly now: number;
  readonly withShedding: Size & ShedAtSize & { readonly policy: string };
};

/** On the cluster that meets a target with shedding, if there is one. */
export interface ShedAtSize {
  readonly rejected?: { readonly countShare: number; readonly workShare: number };
  /** The figure for the same jobs, with no shedding. */
  readonly valueUnshed?: number;
}
