import type { Setup, TimeUnit } from "../../machines/setup.ts";
import { Timescale } from "../../machines/timescale.ts";
import { formatNumber } from "./format.ts";
import { quoted } from "./safe.ts";

/** Enough digits to see which side of an inequality is the greater. */
export const precise = (value: number): string => formatNumber(value, 6);

/** An id as a sentence holds it: bare if it is a plain word, else in quotes. */
export const idInWords = (id: string): string => (/^[\w.:+-]{1,60}$/.test(id) ? id : quoted(id));

export const classInWords = (jobClass: number): string => `class ${formatNumber(jobClass)}`;

/** Writes a run's times in the input's unit and clock, so that they can be compared and typed back in. */
export class Ruler extends Timescale {
  private readonly unit: TimeUnit | undefined;

  constructor(setup: Pick<Setup, "resolution" | "origin" | "unit">) {
    super(setup);
    this.unit = setup.unit;
  }

  /** A length of time that is already in time units. */
  amount(units: number): string {
    return this.unit ? `${precise(units)} ${this.unit}` : precise(units);
  }

  length(ticks: number): string {
    return this.amount(this.units(ticks));
  }

  clock(tick: number): string {
    return String(this.timeAt(tick));
  }
}
