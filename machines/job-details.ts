import type { Timescale } from "./timescale.ts";

/**
 * The fields that a job may have besides its release, size, weight and machines, with what each holds.
 * Tables, fingerprints, logs and reports carry whatever is listed here. The order is part of the log's format.
 */
export const JOB_DETAILS = {
  /** This is left out when it is 1. */
  processors: "count",
  /** The time that the user asked for, as the input states it. */
  requested: "length",
  user: "text",
  /** When it started in the cluster that the trace came from. */
  recordedStart: "moment",
  /** This is left out when it is 0. */
  gpus: "count",
  /** The queue that it was submitted to. It is only a label, since all queues share the processors. */
  queue: "text",
  /** When it could first be started, if that was after its release. */
  eligible: "moment",
} as const;

export type DetailName = keyof typeof JOB_DETAILS;
export type DetailKind = (typeof JOB_DETAILS)[DetailName];

export const DETAIL_NAMES = Object.keys(JOB_DETAILS) as readonly DetailName[];

/** A workload holds these whenever its input has them, but they enter a log only when its run uses them. */
export const SITE_DETAILS: readonly DetailName[] = ["gpus", "queue", "eligible"];

/** What a batch cluster's records add to a job. */
export type JobDetails = {
  readonly [Name in DetailName]?: (typeof JOB_DETAILS)[Name] extends "text" ? string : number;
};

/** Hot loops name each field for speed, and use `satisfies EveryDetail` so that a missing one fails to compile. */
export type EveryDetail = Record<DetailName, unknown>;

/** The details among an object's fields, such as an arrival's, or undefined if it has none. */
export function detailsOf({
  processors,
  requested,
  user,
  recordedStart,
  gpus,
  queue,
  eligible,
}: JobDetails): JobDetails | undefined {
  if ((processors ?? requested ?? user ?? recordedStart ?? gpus ?? queue ?? eligible) === undefined)
    return undefined;
  return { processors, requested, user, recordedStart, gpus, queue, eligible } satisfies EveryDetail;
}

/**
 * The details as a run sees them: in ticks, and with GPUs and eligible times only if it uses them. The queue is
 * always there, since a policy of the user's own may read it.
 */
export function detailsInTicks(details: JobDetails, timescale: Timescale, usesSite: boolean): JobDetails {
  const { processors, requested, user, recordedStart, gpus, queue, eligible } = details;
  return {
    processors,
    requested: requested === undefined ? undefined : timescale.positiveTicks(requested),
    user,
    recordedStart: recordedStart === undefined ? undefined : timescale.tickAt(recordedStart),
    gpus: usesSite ? gpus : undefined,
    queue,
    eligible: usesSite && eligible !== undefined ? timescale.tickAt(eligible) : undefined,
  } satisfies EveryDetail;
}

/** Converts the details that are present to time units and to the input's clock. */
export function detailsInUnits(details: JobDetails, timescale: Timescale): JobDetails {
  const entries = DETAIL_NAMES.flatMap((name): [DetailName, unknown][] => {
    const value = details[name];
    if (typeof value !== "number") return value === undefined ? [] : [[name, value]];
    const kind = JOB_DETAILS[name];
    return [
      [
        name,
        kind === "length" ? timescale.units(value) : kind === "moment" ? timescale.timeAt(value) : value,
      ],
    ];
  });
  return Object.fromEntries(entries);
}
