import { SECONDS_IN, type TimeUnit } from "../../../machines/setup.ts";
import type { RequestLog } from "../workload.ts";

/** A log's requests in columns, in the order of the file. */
export interface Timeline {
  readonly count: number;
  readonly releases: Float64Array;
  /** The durations as logged, which include any time in the server's own queue. */
  readonly durations: Float64Array;
  /** The time in the proxy's queue, if the log records any. */
  readonly queueTimes: Float64Array | undefined;
  /** When each request reached its server and when it left, counted from the first release. */
  readonly arrivals: Float64Array;
  readonly ends: Float64Array;
  /** The requests of each named server, in the order in which they reached it. */
  readonly servers: readonly { readonly name: string; readonly requests: Int32Array }[];
  /** The step in which the log counts time. */
  readonly precision: number;
  readonly hasWholeSecondStamps: boolean;
}

/** In seconds, the steps in which logs count time. A double holds a date only to about the last of them. */
const STEPS = [1, 0.1, 0.01, 1e-3, 1e-4, 1e-5];
const FINEST_STEP = 1e-6;

export function timelineOf(
  log: RequestLog,
  count: number,
  first: number,
  unit: TimeUnit | undefined,
): Timeline {
  const column = (): Float64Array => new Float64Array(count);
  const [releases, durations, queueTimes, arrivals, ends] = [
    column(),
    column(),
    column(),
    column(),
    column(),
  ];
  const byName = new Map<string, number[]>();
  let row = 0;
  for (const { release, size, details, server, transit = 0 } of log.requests()) {
    releases[row] = release;
    queueTimes[row] = (details?.recordedStart ?? release) - release;
    durations[row] = log.sizesIncludeQueueTime && queueTimes[row]! < size ? size - queueTimes[row]! : size;
    arrivals[row] = release - first + queueTimes[row]! + transit;
    ends[row] = arrivals[row]! + durations[row]!;
    if (server !== undefined) (byName.get(server) ?? byName.set(server, []).get(server)!).push(row);
    row++;
  }

  const second = 1 / SECONDS_IN[unit ?? "s"];
  const stepOf = (values: Float64Array): number =>
    second * (STEPS.find((step) => values.every((value) => isMultiple(value / second, step))) ?? FINEST_STEP);
  // A log stamps each request either as it comes or as it ends.
  const stamp = Math.max(stepOf(releases), stepOf(releases.map((release, i) => release + durations[i]!)));
  return {
    count,
    releases,
    durations,
    queueTimes: queueTimes.some((time) => time > 0) ? queueTimes : undefined,
    arrivals,
    ends,
    servers: Array.from(byName, ([name, rows]) => ({
      name,
      requests: Int32Array.from(rows).sort((a, b) => arrivals[a]! - arrivals[b]! || a - b),
    })),
    precision: Math.max(stamp, stepOf(durations)),
    hasWholeSecondStamps: unit !== undefined && count > 0 && stamp === second,
  };
}

const isMultiple = (seconds: number, step: number): boolean =>
  Math.abs(seconds - Math.round(seconds / step) * step) < FINEST_STEP * 0.6;
