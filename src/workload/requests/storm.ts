import type { Timeline } from "./timeline.ts";

const REQUESTS_IN_WINDOW = 100;
const [FEWEST_WINDOWS, MOST_WINDOWS] = [8, 2000];
/** A window is calm or slow by its mean latency, as a multiple of that of the quickest tenth of the windows. */
const [CALM, SLOW] = [2, 8];
/** Even one retry for each request doubles the arrivals. */
const STORM_RISE = 1.6;

/**
 * How many times as fast requests came while the service was slow as while it was calm, if that suggests retries.
 * After a plain spike the arrivals fall back while the queue drains. In a retry storm they stay high.
 */
export function stormRise({ count, releases, durations, queueTimes }: Timeline): number | undefined {
  const length = Math.min(Math.floor(count / REQUESTS_IN_WINDOW), MOST_WINDOWS);
  if (length < FEWEST_WINDOWS) return undefined;
  const first = releases.reduce((a, b) => Math.min(a, b));
  const span = releases.reduce((a, b) => Math.max(a, b)) - first || 1;
  const all = Array.from({ length }, () => ({ requests: 0, latency: 0 }));
  for (const [i, release] of releases.entries()) {
    const window = all[Math.min(Math.floor(((release - first) / span) * length), length - 1)]!;
    window.latency += (durations[i]! + (queueTimes?.[i] ?? 0) - window.latency) / ++window.requests;
  }

  const windows = all.filter(({ requests }) => requests > 0);
  const usual = quantile(
    windows.map(({ latency }) => latency),
    0.1,
  );
  const arrivalsWhen = (holds: (slowdown: number) => boolean): number[] =>
    windows.filter(({ latency }) => holds(latency / usual)).map(({ requests }) => requests);
  const [calm, slow] = [arrivalsWhen((by) => by <= CALM), arrivalsWhen((by) => by >= SLOW)];
  if (slow.length < 3) return undefined;
  const rise = quantile(slow, 0.5) / quantile(calm, 0.5);
  return rise >= STORM_RISE ? rise : undefined;
}

const quantile = (values: readonly number[], share: number): number =>
  Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))]!;
