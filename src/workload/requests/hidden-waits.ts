import { Heap } from "../../../machines/heap.ts";
import { countWhile } from "../../base/search.ts";
import { Overlap } from "../footprint.ts";
import type { Timeline } from "./timeline.ts";

// A server with k workers and one queue starts a request when it arrives, or else when the earliest of the k before
// it ends. A log that names the server therefore implies each request's wait, once k is known.

/** A count of slots is possible if at most this share of the requests would end before they start. */
const IMPOSSIBLE_SHARE = 0.001;
/** How many steps of the log's clock two times may be apart through rounding alone. */
const SLACK_STEPS = 2;
/** A difference of means counts if it is this many standard errors, between groups of at least `FEWEST`. */
const SIGNIFICANT = 4;
const FEWEST = 20;
/** Requests that wait may be this much smaller than the others by chance, as when a burst has lighter ones. */
const CREDIBLE_SHORTFALL = 0.2;

/** What a log shows of the workers on each server. */
export interface Slots {
  readonly slots: number;
  /** Whether requests clearly queued behind that many. If they did not, the servers may have more. */
  readonly wereFull: boolean;
}

/** Each request's time in its server's queue, if every server has this many slots. */
export function hiddenWaits({ count, arrivals, ends, servers }: Timeline, slots: number): Float64Array {
  const waits = new Float64Array(count);
  for (const { requests } of servers) {
    const running = new Heap<number>((a, b) => ends[a]! < ends[b]!);
    for (const request of requests) {
      if (running.size === slots) waits[request] = Math.max(0, ends[running.shift()!]! - arrivals[request]!);
      running.add(request);
    }
  }
  return waits;
}

/** The least count of slots that could have produced the log. */
export function leastSlots(timeline: Timeline): Slots {
  const { count, durations, precision } = timeline;
  const slack = SLACK_STEPS * precision * 1.001;
  const isImpossible = (waits: Float64Array): boolean =>
    waits.reduce((sum, wait, i) => sum + Number(wait > durations[i]! + slack), 0) > IMPOSSIBLE_SHARE * count;
  const least = (from: number, isTooFew: (waits: Float64Array) => boolean): number => {
    let span = 1;
    while (isTooFew(hiddenWaits(timeline, from + span - 1))) span *= 2;
    return from + countWhile(span - 1, (extra) => isTooFew(hiddenWaits(timeline, from + extra)));
  };
  // Requests of like size end in the order in which they came, so even one slot is possible for them. It is not
  // credible, since it takes from each request a wait that did not make it any slower.
  const slots = least(least(1, isImpossible), (waits) => evidenceFor(waits, timeline) === "against");
  return { slots, wereFull: evidenceFor(hiddenWaits(timeline, slots), timeline) === "for" };
}

/** Real waits make requests slower than the others, and leave sizes like the others' once they are taken off. */
function evidenceFor(waits: Float64Array, { durations, precision }: Timeline): "for" | "against" | "none" {
  const [prompt, queued] = [new Moments(), new Moments()];
  let waited = 0;
  for (const [i, wait] of waits.entries()) {
    const isQueued = wait > SLACK_STEPS * precision;
    (isQueued ? queued : prompt).add(durations[i]! - wait);
    if (isQueued) waited += wait;
  }
  if (queued.count < FEWEST) return "none";
  const spread = Math.max(prompt.variance, queued.variance);
  const noise = SIGNIFICANT * Math.sqrt(spread / prompt.count + spread / queued.count);
  const shortfall = prompt.mean - queued.mean;
  if (shortfall > Math.max(noise, CREDIBLE_SHORTFALL * prompt.mean)) return "against";
  const meanWait = waited / queued.count;
  return meanWait - shortfall > Math.max(noise, meanWait / 2) ? "for" : "none";
}

class Moments {
  count = 0;
  mean = 0;
  private squares = 0;

  add(value: number): void {
    const offset = value - this.mean;
    this.mean += offset / ++this.count;
    this.squares += offset * (value - this.mean);
  }

  get variance(): number {
    return this.squares / this.count;
  }
}

/** The most of these requests that were at their server at once, leaving out overlaps that rounding could make. */
export function mostAtOnce({ arrivals, ends, precision }: Timeline, requests: Iterable<number>): number {
  const overlap = new Overlap();
  for (const request of requests) {
    const start = arrivals[request]! + SLACK_STEPS * precision * 1.001;
    if (start < ends[request]!) overlap.add(start, ends[request]!, 1);
  }
  return Math.max(1, overlap.peak);
}
