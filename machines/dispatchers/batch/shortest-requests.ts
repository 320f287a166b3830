import { countBelow } from "./count-below.ts";

/**
 * For any tick, the shortest request among the jobs booked after it. Only the Pareto front is kept: a job is left
 * out if another is booked as late and is as short.
 */
export class ShortestRequests {
  /** Both ascend. */
  private readonly starts: number[] = [];
  private readonly ticks: number[] = [];

  after(tick: number): number {
    const place = countBelow(this.starts, tick + 1);
    return place < this.ticks.length ? this.ticks[place]! : Infinity;
  }

  add(start: number, ticks: number): void {
    if (this.after(start - 1) <= ticks) return;
    const first = countBelow(this.ticks, ticks);
    const outdone = countBelow(this.starts, start + 1) - first;
    this.starts.splice(first, outdone, start);
    this.ticks.splice(first, outdone, ticks);
  }
}
