import { countBelow } from "./count-below.ts";

/** When the running jobs should give their processors back. */
export class ExpectedEnds {
  /** The distinct expected ends in ascending order, and the processors that come free at each. */
  private readonly ticks: number[] = [];
  private readonly processors: number[] = [];
  /**
   * How many ends the last call of `freeing` counted, and their processors. The next call starts there, since its
   * answer is usually near.
   */
  private counted = 0;
  private sum = 0;

  /** A negative count takes a job out again. */
  add(tick: number, count: number): void {
    const { ticks, processors } = this;
    const place = countBelow(ticks, tick);
    const isCounted = place < this.counted;
    if (isCounted) this.sum += count;
    if (ticks[place] !== tick) {
      ticks.splice(place, 0, tick);
      processors.splice(place, 0, count);
      if (isCounted) this.counted++;
    } else if (processors[place] === -count) {
      ticks.splice(place, 1);
      processors.splice(place, 1);
      if (isCounted) this.counted--;
    } else processors[place]! += count;
  }

  /** The first end by which this many processors will have come free, and how many more will have. */
  freeing(count: number): { shadow: number; extra: number } {
    const { processors } = this;
    while (this.sum < count) this.sum += processors[this.counted++]!;
    while (this.sum - processors[this.counted - 1]! >= count) this.sum -= processors[--this.counted]!;
    return { shadow: this.ticks[this.counted - 1]!, extra: this.sum - count };
  }
}
