/** A rule holds from `from` until just before `to`, on the input's clock. A bound that is left out is no bound. */
export interface Window {
  readonly from?: number;
  readonly to?: number;
}

/** A job belongs to one group of each kind. */
export const GROUP_KINDS = ["user", "queue"] as const;
export type GroupKind = (typeof GROUP_KINDS)[number];

/** As the name in a limit, this stands for each user or each queue, separately. */
export const EACH_GROUP = "*";
/** The name of the group of jobs whose user or queue is not known. */
export const UNKNOWN_GROUP = "";

/** What a limit may bound. */
export const MEASURES = ["jobs", "processors", "gpus"] as const;
export type Measure = (typeof MEASURES)[number];
export type Amounts = Readonly<Record<Measure, number>>;

/** The most that a group may have running. It names either a user or a queue. */
export interface SiteLimit extends Window, Partial<Amounts>, Readonly<Partial<Record<GroupKind, string>>> {}

/** The processors that can be used for a time. The scheduler does not see it coming. */
export interface SiteCapacity extends Window {
  readonly processors: number;
}

/** The rules of a batch site, beyond its size and its policy. */
export interface Site {
  readonly limits: readonly SiteLimit[];
  readonly capacity: readonly SiteCapacity[];
  /** No job starts if its requested time would overlap one of these. */
  readonly maintenance: readonly Window[];
  /** Each job joins the queue late by one of these lengths of time, drawn at random. */
  readonly holds: readonly number[];
}

/** Whether a group that has `held` running must wait to start a job. A job larger than a limit runs alone. */
export function wouldExceed(limit: Amounts, held: Amounts, job: Omit<Amounts, "jobs">): boolean {
  return (
    held.jobs > 0 &&
    (held.jobs >= limit.jobs ||
      held.processors + job.processors > limit.processors ||
      held.gpus + job.gpus > limit.gpus)
  );
}
