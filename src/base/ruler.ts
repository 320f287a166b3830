import type { Setup, TimeUnit } from "../../machines/setup.ts";
import { LAST_TICK, Timescale } from "../../machines/timescale.ts";
import { formatNumber } from "./format.ts";
import { quoted } from "./printable.ts";

/** Enough digits to see which side of an inequality is the greater. */
export const precise = (value: number): string => formatNumber(value, 6);

/** An id as a sentence holds it: bare if it is a plain word, else in quotes. */
export const idInWords = (id: string): string => (/^[\w.:+-]{1,60}$/.test(id) ? id : quoted(id));

/** A length of time that is already in time units. */
export const withUnit = (units: number, unit: TimeUnit | undefined): string =>
  unit ? `${precise(units)} ${unit}` : precise(units);

export const classInWords = (jobClass: number): string => `class ${formatNumber(jobClass)}`;

/** Writes a run's times in the input's unit and clock, so that they can be compared and typed back in. */
export class Ruler extends Timescale {
  private readonly unit: TimeUnit | undefined;

  constructor(setup: Pick<Setup, "resolution" | "origin" | "unit">) {
    super(setup);
    this.unit = setup.unit;
  }

  amount(units: number): string {
    return withUnit(units, this.unit);
  }

  length(ticks: number): string {
    return this.amount(this.units(ticks));
  }

  /** The last tick that is not after a time on the input's clock. */
  tickUpTo(time: number): number {
    const nearest = Math.min(this.tickAt(time), LAST_TICK);
    return this.timeAt(nearest) > time ? nearest - 1 : nearest;
  }
}
