/**
 * The whole powers of a base above 1, by repeated multiplication.
 * Math.pow and Math.log differ between engines, and put exact powers on the wrong side of a floor.
 */
export class Powers {
  private readonly table = [1];
  private readonly baseBits: number;

  constructor(private readonly base: number) {
    this.baseBits = Math.log2(base);
  }

  at(exponent: number): number {
    if (exponent < 0) return 1 / this.at(-exponent);
    const { table } = this;
    while (table.length <= exponent) table.push(table[table.length - 1]! * this.base);
    return table[exponent]!;
  }

  /** The k with base^k ≤ x < base^(k+1), for a finite x above 0. */
  floorLog(x: number): number {
    // The logarithm only says where to start looking. Counting bits gives it well enough, and much sooner.
    const bits = x >= 1 && x < 2 ** 31 && this.base >= 2 ? 31 - Math.clz32(x) : Math.log2(x);
    let k = (bits / this.baseBits) | 0;
    while (this.at(k) > x) k--;
    while (this.at(k + 1) <= x) k++;
    return k;
  }
}
