import { SECONDS_IN } from "../../../machines/setup.ts";
import { sum, tidy } from "../../base/numbers.ts";
import { seededRandom } from "../../base/random.ts";
import { Overlap } from "../footprint.ts";
import type { RequestLog, Trace } from "../workload.ts";
import { hiddenWaits, leastSlots, mostAtOnce, type Slots } from "./hidden-waits.ts";
import { type Timeline, timelineOf } from "./timeline.ts";

export type RequestTrace = Trace & { readonly requestLog: RequestLog };

export const isRequestLog = (trace: Trace | undefined): trace is RequestTrace =>
  trace?.requestLog !== undefined && trace.demand.jobs > 0;

/** What a request log shows of the service that wrote it. */
export interface RecordedService {
  /** The waits are in the log, are worked out from each server's requests, or cannot be told from the sizes. */
  readonly waits: "recorded" | "worked-out" | "unknown";
  /** How many servers it names. Undefined if it names none. */
  readonly machines: number | undefined;
  /** The workers on each server, or on all of them if none is named. Undefined if the log cannot show them. */
  readonly workers: Slots | undefined;
  /** Where the proxy lets more requests through than a server has workers, so that they queue twice: those workers. */
  readonly innerSlots?: number;
  readonly timeline: Timeline;
}

/** A log whose server is named on less than this share of its lines says too little of any server's queue. */
const NAMED_SHARE = 0.5;
/** A recorded queue with less than this share of the servers' time does not show that they were full. */
const IN_USE_SHARE = 0.001;

const services = new WeakMap<RequestLog, RecordedService>();

export function recordedService({ requestLog, demand, unit }: RequestTrace): RecordedService {
  if (!services.has(requestLog))
    services.set(requestLog, serviceIn(timelineOf(requestLog, demand.jobs, demand.firstRelease, unit)));
  return services.get(requestLog)!;
}

function serviceIn(timeline: Timeline): RecordedService {
  const { count, servers, queueTimes, hasWholeSecondStamps, durations, precision } = timeline;
  const named = servers.reduce((total, { requests }) => total + requests.length, 0);
  const machines = named >= NAMED_SHARE * count ? servers.length : undefined;
  const isCoarse = hasWholeSecondStamps || sum(durations) / count < 2 * precision;
  const inner = machines && !isCoarse ? leastSlots(timeline) : undefined;
  const isQueueInUse = queueTimes !== undefined && sum(queueTimes) >= IN_USE_SHARE * sum(durations);
  // A proxy that has no limit may still log a stray millisecond in its queue, while the real waits are at its servers.
  if (queueTimes && (isQueueInUse || !inner?.wereFull)) {
    const groups = machines ? servers.map(({ requests }) => requests) : [durations.keys()];
    const slots = groups.reduce((most, requests) => Math.max(most, mostAtOnce(timeline, requests)), 1);
    const workers = isCoarse ? undefined : { slots, wereFull: isQueueInUse };
    const innerSlots = inner?.wereFull && inner.slots < slots ? inner.slots : undefined;
    return { waits: "recorded", machines, workers, innerSlots, timeline };
  }
  return { waits: inner ? "worked-out" : "unknown", machines, workers: inner, timeline };
}

/** The log's requests as a service's workload. */
export interface ServedRequests {
  /** The same requests, with the waits taken out of their sizes and whole-second stamps spread. */
  readonly trace: Trace;
  /** Each request's wait in the recorded service, in the order of the file. Undefined if the log cannot tell. */
  readonly waits: Float64Array | undefined;
}

/** Studies prepare many runs of one log in a row. */
const lastServed = new WeakMap<RequestLog, { readonly key: string; readonly served: ServedRequests }>();

/** `recordedSlots` is the workers that each server had when the log was made, and not those of a service to try. */
export function servedRequests(trace: RequestTrace, seed: number, recordedSlots: number): ServedRequests {
  const service = recordedService(trace);
  const { timeline } = service;
  const key = [timeline.hasWholeSecondStamps && seed, service.waits === "worked-out" && recordedSlots].join();
  const last = lastServed.get(trace.requestLog);
  if (last?.key === key) return last.served;

  const { durations, precision, queueTimes } = timeline;
  const hidden = service.waits === "worked-out" ? hiddenWaits(timeline, recordedSlots) : undefined;
  // Rounding leaves a few requests with no time at all, and every job needs some.
  const sizes = hidden
    ? durations.map((logged, i) =>
        Math.max(tidyLength(logged - hidden[i]!, precision), Math.min(precision, logged)),
      )
    : durations;
  const delays = spreading(trace, seed);
  const retimed =
    hidden || delays || (queueTimes && trace.requestLog.sizesIncludeQueueTime)
      ? trace.requestLog.retimed(sizes, delays)
      : undefined;
  const served = {
    trace: { ...trace, ...retimed, cluster: trace.cluster, requestLog: undefined },
    waits: hidden ? durations.map((logged, i) => logged - sizes[i]!) : queueTimes,
  };
  lastServed.set(trace.requestLog, { key, served });
  return served;
}

/** Removes the error that subtracting two dates leaves in a short length. */
const tidyLength = (length: number, precision: number): number =>
  tidy(Math.round((100 * length) / precision) * (precision / 100));

/** A stamp of whole seconds was cut down from some moment within its second, and this draws that moment. */
function spreading(trace: RequestTrace, seed: number): Float64Array | undefined {
  const { hasWholeSecondStamps, releases } = recordedService(trace).timeline;
  if (!hasWholeSecondStamps) return undefined;
  const random = seededRandom(seed, "stamps");
  return releases.map(() => random() / SECONDS_IN[trace.unit!]);
}

/** The most requests in progress at once. With that many workers in one pool, no request of the log has to wait. */
export function mostInProgress(trace: RequestTrace): number {
  const { releases, durations } = recordedService(trace).timeline;
  const delays = spreading(trace, 1);
  const overlap = new Overlap();
  for (const [i, stamp] of releases.entries()) {
    const release = stamp + (delays?.[i] ?? 0);
    overlap.add(release, release + durations[i]!, 1);
  }
  return Math.max(1, overlap.peak);
}
