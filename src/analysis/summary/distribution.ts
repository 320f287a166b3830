import { BUCKETS, bucketFloor, bucketOf } from "../../../machines/magnitude-buckets.ts";

/** Up to this many values are kept, in 16 MiB, and percentiles are exact. */
export const EXACT_VALUES = 2 ** 21;

const FEW_VALUES = 2 ** 12;
const FIRST_VALUES = 2 ** 6;

/** Percentiles of values from 0 up, in bounded memory. Past EXACT_VALUES they are within 0.05%. */
export class Distribution {
  isExact = true;
  count = 0;
  sum = 0;
  max = 0;
  /** Zeros are counted and not stored, since most waits are often zero. */
  private zeros = 0;
  private values = new Float64Array(FIRST_VALUES);
  private kept = 0;
  /** Of the values kept, how many are in `counts`. They are counted in bulk, which is quicker. */
  private counted = 0;
  /** The count in each bucket. It is made on demand, since sweeps make thousands of small runs that never need it. */
  private counts: Float64Array | undefined = undefined;
  private lowest = BUCKETS;

  add(value: number): void {
    this.count++;
    if (value === 0) this.zeros++;
    else {
      if (this.kept === this.values.length) this.makeRoom();
      this.values[this.kept++] = value;
      this.sum += value;
      if (value > this.max) this.max = value;
    }
  }

  /** The least value that at least this percentage of the values do not exceed; 0 if there are none. */
  percentile(percent: number): number {
    const { count, values, kept } = this;
    let rank = Math.min(Math.max(Math.ceil((percent * count) / 100), 1), count) - this.zeros;
    if (rank <= 0) return 0;
    if (this.isExact && kept <= FEW_VALUES) return values.slice(0, kept).sort()[rank - 1]!;

    const counts = this.bucketed();
    let bucket = this.lowest;
    for (; rank > counts[bucket]!; bucket++) rank -= counts[bucket]!;
    const [low, high] = [bucketFloor(bucket), bucketFloor(bucket + 1)];
    if (!this.isExact) return Math.min((low + high) / 2, this.max);

    // Only one bucket needs sorting.
    return Float64Array.from(between(values.subarray(0, kept), low, high)).sort()[rank - 1] ?? low;
  }

  /** The buckets that hold anything, ascending, each by its least value. */
  histogram(): { value: number; count: number }[] {
    const counts = this.bucketed();
    const bars = this.zeros > 0 ? [{ value: 0, count: this.zeros }] : [];
    for (let bucket = this.lowest, seen = this.zeros; seen < this.count; bucket++) {
      const count = counts[bucket]!;
      if (count > 0) bars.push({ value: bucketFloor(bucket), count });
      seen += count;
    }
    return bars;
  }

  private bucketed(): Float64Array {
    this.counts ??= new Float64Array(BUCKETS);
    const { values, kept, counts } = this;
    for (let i = this.counted; i < kept; i++) {
      const bucket = bucketOf(values[i]!);
      counts[bucket]!++;
      if (bucket < this.lowest) this.lowest = bucket;
    }
    this.counted = kept;
    return counts;
  }

  private makeRoom(): void {
    const { values } = this;
    if (this.isExact && values.length < EXACT_VALUES) {
      // The array grows eightfold, since memory costs little until it is touched.
      this.values = new Float64Array(8 * values.length);
      this.values.set(values);
      return;
    }
    this.bucketed();
    if (this.isExact) this.values = new Float64Array(FEW_VALUES);
    this.isExact = false;
    this.kept = this.counted = 0;
  }
}

function between(values: Float64Array, low: number, high: number): number[] {
  const found = [];
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    // Either comparison alone would be a branch that the CPU cannot predict.
    if (Number(value >= low) & Number(value < high)) found.push(value);
  }
  return found;
}
