import type { Recovery } from "../../analysis/summary/summary.ts";

/** A batch cluster under the rules that were stated, or under the site that was fitted to its record. */
export type SiteModel = "stated" | "fitted";

export type LeverKind =
  "machines" | "gpus" | "limits" | "order" | "requests" | "shed" | "queueing" | "clients";

/** A service is judged by the share of its requests that fail or, if none does today, by their latency. */
export type LeverFigure = "wait.mean" | "failedShare" | "latency.p99";

interface BeforeAndAfter {
  readonly before: number;
  readonly after: number;
}

/** The mean wait, the mean latency or the failed share of some jobs, as the lever's figure has it. */
export interface GroupEffect extends BeforeAndAfter {
  readonly name: string;
  readonly jobs: number;
}

/** Two runs, over the same jobs. A time counts only if the job completed in both. */
export interface Pairing extends BeforeAndAfter {
  readonly jobs: number;
  /** It is relative, so −0.3 is 30% less. */
  readonly change: number;
  /** Holds 95% of the changes when the input's weeks or blocks are resampled. */
  readonly interval: readonly [low: number, high: number];
  /** Of the waits, or for a service of the latencies. */
  readonly p99: BeforeAndAfter;
  readonly longest: BeforeAndAfter;
  /** The hardest hit come first. */
  readonly users: readonly GroupEffect[];
  /** By run time, shortest first. */
  readonly lengths: readonly (GroupEffect & { readonly upTo: number })[];
}

/** A lever in one model. */
export interface Effect extends Pairing {
  readonly model: SiteModel;
  /** The arguments with which `flowshed` prints `value` again. */
  readonly args: readonly string[];
  /** The figure over all of that run's jobs. */
  readonly value: number;
  /** The share of the jobs that are rejected, or of the requests that fail. */
  readonly failedShare: number;
  /** A service has this: the p99 latency of all the requests that succeed in that run. */
  readonly latency?: number;
  /** Shedding has this. Its work is in machine-hours, or if times have no unit in machines times time units. */
  readonly sentElsewhere?: { readonly work: number; readonly workShare: number; readonly cost?: number };
  /** A run with clients has this. */
  readonly recovery?: Recovery["state"];
}

/** One change to the cluster. Its own figures are those of the model in which it gains least. */
export interface Lever extends Effect {
  readonly kind: LeverKind;
  readonly label: string;
  readonly figure: LeverFigure;
  /** It is `unclear` if the interval includes no change, if there are too few jobs, or if only one of two models finds a harm. */
  readonly outcome: "helps" | "harms" | "unclear";
  /** The change at the other end of the range, and that end's run. Both are absent if one model alone could try it. */
  readonly statedChange?: number;
  readonly otherEnd?: Pick<Effect, "model" | "args" | "value" | "interval">;
}
