/** When the running jobs should give their processors back. */
export class ExpectedEnds {
  /**
   * Pairs of an expected end and the processors that come free then, in ascending order. An end that is left with
   * none stays until the array is full, which saves closing the gap.
   */
  private pairs = new Float64Array(64);
  private length = 0;
  /**
   * Where the last call of `freeing` stopped, and the processors before that place. The next call starts there,
   * since its answer is usually near.
   */
  private counted = 0;
  private sum = 0;

  /** A negative count takes a job out again. */
  add(tick: number, count: number): void {
    if (this.length === this.pairs.length) this.compact();
    const { pairs } = this;
    const place = this.placeOf(tick);
    const isCounted = place < this.counted;
    if (isCounted) this.sum += count;
    if (place < this.length && pairs[place] === tick) {
      pairs[place + 1]! += count;
      return;
    }
    if (place < this.length) pairs.copyWithin(place + 2, place, this.length);
    this.length += 2;
    pairs[place] = tick;
    pairs[place + 1] = count;
    if (isCounted) this.counted += 2;
  }

  /** The first end by which this many processors will have come free, and how many more will have. */
  freeing(count: number): { shadow: number; extra: number } {
    const { pairs } = this;
    for (; this.sum < count; this.counted += 2) this.sum += pairs[this.counted + 1]!;
    for (; this.sum - pairs[this.counted - 1]! >= count; this.counted -= 2)
      this.sum -= pairs[this.counted - 1]!;
    return { shadow: pairs[this.counted - 2]!, extra: this.sum - count };
  }

  private placeOf(tick: number): number {
    let low = 0;
    for (let high = this.length >> 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.pairs[2 * middle]! < tick) low = middle + 1;
      else high = middle;
    }
    return 2 * low;
  }

  /** Drops the ends that free nothing, and leaves as much room again as the rest take. */
  private compact(): void {
    const { pairs } = this;
    let kept = 0;
    for (let place = 0; place < this.length; place += 2) {
      if (pairs[place + 1] === 0) continue;
      pairs[kept++] = pairs[place]!;
      pairs[kept++] = pairs[place + 1]!;
    }
    this.pairs = new Float64Array(2 * kept + 64);
    this.pairs.set(pairs.subarray(0, kept));
    this.length = kept;
    this.counted = this.sum = 0;
  }
}
