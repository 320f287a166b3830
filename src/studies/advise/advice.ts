import type { Recovery, Statistics, Summary } from "../../analysis/summary/summary.ts";
import type { TimeStatistics } from "../../analysis/summary/times.ts";
import type { Settings } from "../../scenario/settings.ts";
import type { RecordedCauses } from "../diagnose/diagnosis.ts";
import type { RequestDiagnosis } from "../diagnose/request-diagnosis.ts";
import type { Lever, SiteModel } from "./lever.ts";

/** What the record shows, as `diagnose` finds it. */
export type Cause = RecordedCauses | RequestDiagnosis;

/** What would shorten one input's waits. Times are in the input's unit, and shares run from 0 to 1. */
export interface Advice extends Partial<GrowthRoom> {
  /** The reference policy. Like every `policy` here, it is a label that `run --policy` takes. */
  readonly policy: string;
  readonly machines: number;
  /** What nobody stated: the counts, which were then worked out from the input, and a service's balancer. */
  readonly guessed: { readonly machines: boolean; readonly gpus: boolean; readonly policy: boolean };
  /** Why that policy. It is a clause that can follow "since". */
  readonly why: string;
  /** Null if the input has no record to diagnose. */
  readonly cause: Cause | null;
  /** Whether a demand changed the jobs, so that the runs are not of those that `cause` explains. */
  readonly isOtherDemand: boolean;
  /** The best comes first. There are none if nothing waits or fails. */
  readonly levers: readonly Lever[];
  /** What the levers' intervals draw from. */
  readonly resampled: { readonly blocks: number; readonly areWeeks: boolean };
  /** The run of the reference policy, in the stated model. So are all the fields below, unless they name a model. */
  readonly unshed: Summary;
  /** The same policy under the fitted site, if there is one. */
  readonly fitted: {
    readonly args: readonly string[];
    readonly wait: Statistics;
    readonly farIn: RecordCheck["farIn"];
  } | null;
  /** Null if the input records no starts. */
  readonly record: RecordCheck | null;
  readonly options: readonly ShedOption[];
  /** The place among `options` of the one that is tried as a lever. It is −1 for a service, which has none. */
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
      /** The arguments with which `flowshed` makes that run. */
      readonly args: readonly string[];
    }
  | { readonly machines: null; readonly reason: string };

/** In one model, the count from which every larger one that was tried meets the target. */
export type SafeCount = Size & {
  readonly model: SiteModel;
  readonly now: number;
  /** It is below the target's if the model meets that today and the record did not, by the ratio of the two. */
  readonly limit: number;
  readonly tried: readonly { readonly machines: number; readonly value: number }[];
};

export interface Recommendation {
  /** The figure in the record, if there is one of this cluster. */
  readonly recorded: number | null;
  /** The largest of `counts`. It is null if some model has none. */
  readonly recommended: number | null;
  readonly counts: readonly SafeCount[];
  /** The labels of the levers that meet the target in every model, on today's machines and with nothing lost. */
  readonly metBy: readonly string[];
}

/** Its own count is the least that was seen to meet the target. */
export type TargetAdvice = Size &
  Recommendation & {
    /** As in `wait.p99`. */
    readonly figure: string;
    readonly limit: number;
    /** On the present cluster, with no shedding. */
    readonly now: number;
    readonly withShedding: Size & ShedAtSize & { readonly policy: string };
  };

/** On the cluster that meets a target with shedding, if there is one. */
export interface ShedAtSize {
  readonly rejected?: Summary["rejected"];
  /** The figure for the same jobs, with no shedding. */
  readonly valueUnshed?: number;
}

/** How a service would stand up to more demand. */
export interface GrowthRoom {
  readonly headroom: {
    /** The most times today's demand with which it copes, where 5% more is too much. It is 0 if none was found. */
    readonly factor: number;
    /** Whether the search ended there, so that it may cope with more. */
    readonly isLowerBound: boolean;
    /** It copes if its load is below 1, at most 1% of requests fail, and it meets the target or else this p99 latency. */
    readonly latencyLimit: number | null;
    readonly args: readonly string[];
  };
  readonly spike: {
    /** The spike that was added. It is null if the input has one of its own, or collapses without one. */
    readonly added: { readonly factor: number; readonly length: number } | null;
    /** It is null without clients, since then nothing is retried, and a backlog can only drain. */
    readonly recovery: Recovery["state"] | null;
    readonly failedShare: number;
    readonly p99: number;
    /** If it does not recover, the labels of the levers with which it does. */
    readonly curedBy: readonly string[];
    readonly args: readonly string[];
  };
}
