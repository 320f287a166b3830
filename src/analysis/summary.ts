import type { PhaseEnding, RejectionReason } from "../../machines/events.ts";
import type { PolicySettings, TimeUnit } from "../../machines/setup.ts";

/** What a run came to. Times are in the input's unit, shares run from 0 to 1, and a figure over no jobs is 0. */
export interface Summary {
  readonly id: string;
  readonly policy: PolicySettings;
  readonly machines: number;
  readonly norm: number;
  readonly unit?: TimeUnit;
  /** False for a log that breaks off. */
  readonly complete: boolean;
  readonly events: number;
  readonly jobs: {
    readonly arrived: number;
    readonly completed: number;
    readonly rejected: number;
    /** Records of the input that never arrived. */
    readonly skipped: number;
  };
  readonly skipped: { readonly byCause: Readonly<Record<string, number>> };
  readonly rejected: {
    readonly countShare: number;
    readonly weightShare: number;
    readonly workShare: number;
    /** The highest that rejected weight over arrived weight ever stood. */
    readonly peakWeightShare: number;
    readonly expiredWeightShare: number;
    /** Numbers of jobs. */
    readonly byReason: Readonly<Partial<Record<RejectionReason, number>>>;
    readonly weightShareByReason: Readonly<Partial<Record<RejectionReason, number>>>;
  };
  /** Over completed jobs. Only `weightedMean` and `norm` use the weights. */
  readonly flow: {
    readonly mean: number;
    readonly weightedMean: number;
    readonly p50: number;
    readonly p95: number;
    readonly p99: number;
    readonly max: number;
    readonly norm: number;
    /** The most that a percentile can be off by, as a share of it. */
    readonly percentileError: number;
  };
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
