import type { TimeUnit } from "../../../machines/setup.ts";
import type { Cause } from "../../analysis/record/causes.ts";
import type { Statistics } from "../../analysis/summary/summary.ts";
import type { Plateau } from "./plateaus.ts";

/** Shares of some waiting, by cause. They add up to 1, or to 0 where nothing waited. */
export type CauseShares = Readonly<Record<Cause, number>>;

/** The waiting of one user or one queue. The name is empty if the record does not give one. */
export interface GroupDiagnosis {
  readonly name: string;
  readonly jobs: number;
  readonly meanWait: number;
  /** Its share of all the waiting. */
  readonly share: number;
  readonly causes: CauseShares;
}

export const WAIT_SOURCES = ["recorded", "fitted", "plain"] as const;

/** A figure from the record, from the fitted site, and from `easy` under the stated rules alone. */
export type BySource<Figure> = Readonly<Record<(typeof WAIT_SOURCES)[number], Figure>>;

/** A week, or a shorter period of a brief record. */
export interface PeriodDiagnosis {
  readonly from: number;
  /** The share of all the waiting that was done in this period, and its causes. */
  readonly share: number;
  readonly causes: CauseShares;
  /** The jobs released in it that the models ran, and their mean wait. It is null if there are none. */
  readonly jobs: number;
  readonly meanWait: BySource<number> | null;
}

/** Why a batch cluster's jobs waited. Times are on the input's clock, and lengths are in its unit. */
export interface BatchDiagnosis {
  readonly kind: "batch";
  readonly unit: TimeUnit | null;
  /** What to add to a time to make it a date, in the same unit. It is null if the input has no dates. */
  readonly clockStart: number | null;
  /** The jobs with a recorded start, and those among them that were still running when the record was made. */
  readonly jobs: number;
  readonly stillRunning: number;
  readonly skipped: Readonly<Record<string, number>>;
  readonly machines: number;
  readonly gpus: number;
  /** Which counts nobody stated, so that they are the most that the record has in use at once. */
  readonly guessed: { readonly machines: boolean; readonly gpus: boolean };
  readonly meanWait: number;
  readonly longestWait: number;
  readonly shares: CauseShares;
  /** Those with the most waiting come first. */
  readonly users: readonly GroupDiagnosis[];
  readonly queues: readonly GroupDiagnosis[];
  readonly plateaus: readonly Plateau[];
  /** The times in which nothing started, although half the cluster was idle and a waiting job would have fitted. */
  readonly stalls: readonly { readonly from: number; readonly to: number }[];
  /** The length of each of the `periods`. */
  readonly period: number;
  readonly periods: readonly PeriodDiagnosis[];
  /** The waits of the jobs that have a recorded start and that both models ran. */
  readonly models: BySource<Statistics> & { readonly jobs: number; readonly holdScale: number };
  readonly notices: readonly string[];
}

/** What the record alone shows, before any model is run. */
export interface RecordedCauses extends Omit<BatchDiagnosis, "periods" | "models" | "notices"> {
  readonly periods: readonly Omit<PeriodDiagnosis, "jobs" | "meanWait">[];
}
