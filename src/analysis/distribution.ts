import { BUCKETS, bucketFloor, bucketOf } from "../../machines/magnitude-buckets.ts";

/** Up to this many values are kept, in 16 MiB, and percentiles are exact. */
export const EXACT_VALUES = 2 ** 21;

/** Percentiles of values from 0 up, in bounded memory. Past EXACT_VALUES they are within 0.05%. */
export class Distribution {
  count = 0;
  sum = 0;
  max = 0;
  /** Often most of the waits, so they are only counted. */
  private zeros = 0;
  private readonly counts = new Float64Array(BUCKETS);
  private lowest = BUCKETS;
  private values: Float64Array | undefined = new Float64Array(2 ** 14);

  get isExact(): boolean {
    return this.values !== undefined;
  }

  add(value: number): void {
    const kept = this.count++ - this.zeros;
    if (value === 0) {
      this.zeros++;
      return;
    }
    this.sum += value;
    if (value > this.max) this.max = value;
    const bucket = bucketOf(value);
    this.counts[bucket]!++;
    if (bucket < this.lowest) this.lowest = bucket;
    if (kept === this.values?.length) this.grow(this.values);
    if (this.values) this.values[kept] = value;
  }

  /** The least value that at least this percentage of the values do not exceed; 0 if there are none. */
  percentile(percent: number): number {
    let rank = Math.min(Math.max(Math.ceil((percent * this.count) / 100), 1), this.count) - this.zeros;
    if (rank <= 0) return 0;
    let bucket = this.lowest;
    for (; rank > this.counts[bucket]!; bucket++) rank -= this.counts[bucket]!;
    const [low, high] = [bucketFloor(bucket), bucketFloor(bucket + 1)];
    if (!this.values) return Math.min((low + high) / 2, this.max);

    // Only one bucket needs sorting.
    const inBucket: number[] = [];
    for (let i = 0; i < this.count - this.zeros; i++) {
      const value = this.values[i]!;
      if (value >= low && value < high) inBucket.push(value);
    }
    return Float64Array.from(inBucket).sort()[rank - 1] ?? low;
  }

  /** The buckets that hold anything, ascending, each by its least value. */
  histogram(): { value: number; count: number }[] {
    const bars = this.zeros > 0 ? [{ value: 0, count: this.zeros }] : [];
    for (let bucket = this.lowest, seen = this.zeros; seen < this.count; bucket++) {
      const count = this.counts[bucket]!;
      if (count > 0) bars.push({ value: bucketFloor(bucket), count });
      seen += count;
    }
    return bars;
  }

  /** In one step, since memory costs nothing until it is touched. */
  private grow(values: Float64Array): void {
    this.values = values.length < EXACT_VALUES ? new Float64Array(EXACT_VALUES) : undefined;
    this.values?.set(values);
  }
}
