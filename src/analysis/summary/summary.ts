import type { ClientSettings } from "../../../machines/clients/settings.ts";
import type { PhaseEnding, RejectionReason } from "../../../machines/events.ts";
import type { PolicySettings, TimeUnit } from "../../../machines/setup.ts";

/** The mean, percentiles and maximum of one measure, over completed jobs. */
export interface Statistics {
  readonly mean: number;
  readonly p50: number;
  readonly p95: number;
  readonly p99: number;
  readonly max: number;
}

/** Some jobs, of which at least one was rejected. The shares are of what was submitted among them. */
export interface Payer {
  readonly submitted: { readonly jobs: number; readonly work: number };
  readonly rejected: { readonly jobs: number; readonly work: number };
  readonly countShare: number;
  readonly workShare: number;
}

/** Rejections by user, by group and by size. */
export interface WhoPays {
  /** Most work lost first. Null stands for the jobs that name no user. Empty if none does. */
  readonly byUser: readonly (Payer & { readonly user: string | null })[];
  /** By the machine group that a job is confined to, most work lost first. Empty without two groups or more. */
  readonly byGroup: readonly (Payer & { readonly group: string | null })[];
  /** Smallest first. The last class of all has no upper end. */
  readonly bySize: readonly (Payer & { readonly from: number; readonly below: number | null })[];
}

/** The waits of one user's or one queue's completed jobs. */
export interface GroupWait {
  /** Null stands for the jobs that name none. */
  readonly name: string | null;
  readonly jobs: number;
  readonly mean: number;
  /** Null if more than 2,097,152 of the run's jobs waited. */
  readonly p95: number | null;
  readonly max: number;
  /** Its share of all the time that the run's completed jobs spent waiting. */
  readonly share: number;
}

export const RECOVERY_STATES = ["steady", "recovered", "collapsed"] as const;

/**
 * Whether the service collapsed, and recovered. The attempts up to the last request are taken in groups of 50, in
 * order of arrival. A collapse begins when more than half of a group fail, and ends when at most a tenth of one do.
 */
export interface Recovery {
  /**
   * It is `steady` if there was no collapse. It is `recovered` if the last one ended more than a timeout before the
   * last request, and at most a tenth of the attempts since then failed. Otherwise it is `collapsed`.
   */
  readonly state: (typeof RECOVERY_STATES)[number];
  readonly collapses: number;
  /** The times from the first request to the start of the first collapse, and to the recovery from the last. */
  readonly collapsedAfter: number | null;
  readonly recoveredAfter: number | null;
}

/** What the clients saw. Each job of the input is a request, and each of its attempts is a job of the run. */
export interface RequestFigures {
  readonly count: number;
  readonly succeeded: number;
  readonly successShare: number;
  /** The total, first attempts included. */
  readonly attempts: number;
  /** From release to success, over the requests that succeeded. */
  readonly latency: Statistics;
  /** Of all the work that was done, the share that went to attempts which did not make their request succeed. */
  readonly wastedShare: number;
  /** The mean number of attempts for a request. */
  readonly attemptsEach: number;
  /** The requests that failed, by how their last attempt did. */
  readonly rejected: number;
  readonly timedOut: number;
  /** Of those, the requests that had a retry left and found the throttle closed. */
  readonly throttled: number;
  readonly recovery: Recovery;
}

type ByReason = Readonly<Partial<Record<RejectionReason, number>>>;

/**
 * The results of a run. Times are in the input's unit, shares run from 0 to 1, and a figure over no jobs is 0. A
 * job's work is its size, times the processors that it holds under a batch policy.
 */
export interface Summary {
  readonly id: string;
  readonly policy: PolicySettings;
  readonly machines: number;
  /** How many of those `recorded` added where the record overlaps, or a capacity rule gives at times. Load and utilisation leave them out. */
  readonly addedMachines?: number;
  /** In a service: how many jobs each machine runs at once. Load and utilisation count every slot. */
  readonly slots?: number;
  readonly norm: number;
  readonly unit?: TimeUnit;
  /** False for a log that breaks off. */
  readonly complete: boolean;
  readonly events: number;
  /** A run with clients has these two. Its other figures count every attempt as a job. */
  readonly clients?: ClientSettings;
  readonly requests?: RequestFigures;
  readonly jobs: {
    readonly arrived: number;
    readonly completed: number;
    readonly rejected: number;
    /** Records of the input that never arrived. */
    readonly skipped: number;
    /** How many different users the jobs name. */
    readonly users: number;
  };
  readonly skipped: { readonly byCause: Readonly<Record<string, number>> };
  readonly rejected: WhoPays & {
    readonly countShare: number;
    readonly weightShare: number;
    readonly workShare: number;
    /** The highest that rejected weight over arrived weight ever stood. */
    readonly peakWeightShare: number;
    readonly expiredWeightShare: number;
    /** Numbers of jobs. */
    readonly byReason: ByReason;
    readonly weightShareByReason: ByReason;
    readonly workShareByReason: ByReason;
    /** The jobs that ran and were then rejected, the work done on them, and its share of all that arrived. */
    readonly wasted: { readonly jobs: number; readonly work: number; readonly workShare: number };
  };
  /** Over completed jobs, as are `wait` and `slowdown`. Only `weightedMean` and `norm` use the weights. */
  readonly flow: Statistics & {
    readonly weightedMean: number;
    readonly norm: number;
    /** The most that a percentile of flow, wait or slowdown can be off by, as a share of it. */
    readonly percentileError: number;
  };
  /** A job's flow, less its own time in service. */
  readonly wait: Statistics;
  /** The greatest share first. Each is absent if no completed job names one, and only under site rules do jobs name queues. */
  readonly waitByUser?: readonly GroupWait[];
  readonly waitByQueue?: readonly GroupWait[];
  /** A job's flow over its size, and at least 1. Where times have a unit, outside a service, a size counts as at least 10 s. */
  readonly slowdown: Statistics;
  /** Phases that ended. */
  readonly phases: {
    readonly good: number;
    readonly bad: number;
    readonly byEnding: Readonly<Partial<Record<PhaseEnding, number>>>;
  };
  /** Work arrived over capacity, from the first release to the last (to the run's end, if those coincide). */
  readonly offeredLoad: number;
  /** The share of machine time spent working, over `duration`. */
  readonly utilisation: number;
  /** From the first release to the last completion or rejection. */
  readonly duration: number;
  /** Caveats on the figures, as sentences. */
  readonly notes: readonly string[];
}
