/** The last tick that a double counts exactly. */
export const LAST_TICK = Number.MAX_SAFE_INTEGER;

/** Converts between whole ticks and the scenario's time units, without float noise. */
export class Timescale {
  // The resolution is kept as a fraction, because 3e6 / 1e6 is exactly 3, whereas 3e6 * 1e-6 need not be.
  private readonly numerator: number;
  private readonly denominator: number;
  private readonly decimals: number;
  readonly origin: number;

  constructor({ resolution, origin = 0 }: { readonly resolution: number; readonly origin?: number }) {
    const [mantissa = "", exponent] = resolution.toExponential().split("e");
    this.decimals = Math.max(0, (mantissa.split(".")[1]?.length ?? 0) - Number(exponent));
    const scale = Number(`1e${this.decimals}`);
    const scaled = Number(`${mantissa}e${Number(exponent) + this.decimals}`);
    const divisor = greatestCommonDivisor(scaled, scale);
    this.numerator = scaled / divisor;
    this.denominator = scale / divisor;
    this.origin = origin;
  }

  /** A length of time, in time units. */
  units(ticks: number): number {
    return (ticks * this.numerator) / this.denominator;
  }

  /** A length of time, to the nearest tick. */
  ticks(units: number): number {
    return Math.round((units * this.denominator) / this.numerator);
  }

  /** Rounds as `ticks` does but to at least 1, since a size, a quantum or a timeout may not be 0. */
  positiveTicks(units: number): number {
    return Math.max(1, this.ticks(units));
  }

  /** The fewest ticks that last at least `units`. */
  ticksCovering(units: number): number {
    const nearest = this.ticks(units);
    return this.units(nearest) < units ? nearest + 1 : nearest;
  }

  /** Where to put tick 0: at time 0, unless the first release is negative or far from it, as epoch times are. */
  originFor(firstRelease: number): number {
    if (firstRelease >= 0 && firstRelease < 1e8 && this.ticks(firstRelease) < 2 ** 40) return 0;
    // The origin is a whole number of ticks, so that releases round as they would from 0.
    return Math.floor(firstRelease / this.numerator) * this.numerator;
  }

  /** What the input's clock reads at a tick. */
  timeAt(tick: number): number {
    if (this.origin === 0) return this.units(tick);
    return Number((this.origin + this.units(tick)).toFixed(this.decimals));
  }

  /** The tick nearest to a time on the input's clock. */
  tickAt(time: number): number {
    if (this.origin === 0 || Number.isInteger(time) || Math.abs(time) < 1) {
      return this.ticks(time - this.origin);
    }
    // A double holds the fraction of an epoch timestamp only roughly; its shortest spelling is what was meant.
    const fraction = Math.sign(time) * Number(`0.${String(time).split(".")[1]}`);
    return this.ticks(Math.trunc(time) - this.origin + fraction);
  }
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
