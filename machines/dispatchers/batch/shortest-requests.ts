import { countBelow } from "./count-below.ts";

/**
 * For any tick, the shortest request among the jobs booked after it. Only the Pareto front is kept: a job is left
 * out if another is booked as late and is as short.
 */
export class ShortestRequests {
  /** Both ascend. */
  private readonly starts: number[] = [];
  private readonly ticks: number[] = [];

  /** Whether some job that is booked after `from` requests at most this long. */
  fit(from: number, length: number): boolean {
    const { starts, ticks } = this;
    // Most intervals are too short for any job, and need no search.
    if (ticks.length === 0 || ticks[0]! > length) return false;
    const place = countBelow(starts, from + 1);
    return place < ticks.length && ticks[place]! <= length;
  }

  add(start: number, ticks: number): void {
    if (this.fit(start - 1, ticks)) return;
    const first = countBelow(this.ticks, ticks);
    const outdone = countBelow(this.starts, start + 1) - first;
    this.starts.splice(first, outdone, start);
    this.ticks.splice(first, outdone, ticks);
  }
}
