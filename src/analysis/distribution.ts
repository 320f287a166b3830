import { BUCKETS, bucketFloor, bucketOf } from "../../machines/magnitude-buckets.ts";

/** Up to this many values are kept, in 16 MiB, and percentiles are exact. */
export const EXACT_VALUES = 2 ** 21;

const FEW_VALUES = 2 ** 12;

/** Percentiles of values from 0 up, in bounded memory. Past EXACT_VALUES they are within 0.05%. */
export class Distribution {
  isExact = true;
  /** Often most of the waits, so they are only counted. */
  private zeros = 0;
  private values = new Float64Array(FEW_VALUES);
  private kept = 0;
  /** Of the values kept, how many are in the totals below. They are brought up to date in bulk, which is quicker. */
  private settled = 0;
  private readonly counts = new Float64Array(BUCKETS);
  private readonly totals = { count: 0, sum: 0, max: 0, lowest: BUCKETS };

  get count(): number {
    return this.zeros + this.totals.count + this.kept - this.settled;
  }

  get sum(): number {
    return this.settle().sum;
  }

  get max(): number {
    return this.settle().max;
  }

  add(value: number): void {
    if (value === 0) this.zeros++;
    else {
      if (this.kept === this.values.length) this.makeRoom();
      this.values[this.kept++] = value;
    }
  }

  /** The least value that at least this percentage of the values do not exceed; 0 if there are none. */
  percentile(percent: number): number {
    const { count, counts, values, kept } = this;
    let rank = Math.min(Math.max(Math.ceil((percent * count) / 100), 1), count) - this.zeros;
    if (rank <= 0) return 0;
    let bucket = this.settle().lowest;
    for (; rank > counts[bucket]!; bucket++) rank -= counts[bucket]!;
    const [low, high] = [bucketFloor(bucket), bucketFloor(bucket + 1)];
    if (!this.isExact) return Math.min((low + high) / 2, this.max);

    // Only one bucket needs sorting.
    const inBucket: number[] = [];
    for (let i = 0; i < kept; i++) {
      const value = values[i]!;
      if (value >= low && value < high) inBucket.push(value);
    }
    return Float64Array.from(inBucket).sort()[rank - 1] ?? low;
  }

  /** The buckets that hold anything, ascending, each by its least value. */
  histogram(): { value: number; count: number }[] {
    const totals = this.settle();
    const bars = this.zeros > 0 ? [{ value: 0, count: this.zeros }] : [];
    for (let bucket = totals.lowest, seen = 0; seen < totals.count; bucket++) {
      const count = this.counts[bucket]!;
      if (count > 0) bars.push({ value: bucketFloor(bucket), count });
      seen += count;
    }
    return bars;
  }

  private settle(): Readonly<Distribution["totals"]> {
    const { values, kept, counts, totals } = this;
    let { sum, max, lowest } = totals;
    for (let i = this.settled; i < kept; i++) {
      const value = values[i]!;
      const bucket = bucketOf(value);
      counts[bucket]!++;
      sum += value;
      if (value > max) max = value;
      if (bucket < lowest) lowest = bucket;
    }
    Object.assign(totals, { count: totals.count + kept - this.settled, sum, max, lowest });
    this.settled = kept;
    return totals;
  }

  private makeRoom(): void {
    const { values } = this;
    if (this.isExact && values.length < EXACT_VALUES) {
      // In one step, since memory costs nothing until it is touched.
      this.values = new Float64Array(EXACT_VALUES);
      this.values.set(values);
      return;
    }
    this.settle();
    if (this.isExact) this.values = new Float64Array(FEW_VALUES);
    this.isExact = false;
    this.kept = this.settled = 0;
  }
}
