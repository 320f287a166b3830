import { traitsOf } from "../../machines/models.ts";
import { SECONDS_IN, type Setup, type TimeUnit } from "../../machines/setup.ts";
import { LAST_TICK, Timescale } from "../../machines/timescale.ts";
import { formatDate } from "./dates.ts";
import { formatDuration, formatNumber } from "./format.ts";
import { printable } from "./printable.ts";
import { shortName } from "./shorten.ts";
import { isDate, readTime, type TypedTime } from "./typed-time.ts";

/** Enough digits to see which side of an inequality is the greater. */
export const precise = (value: number): string => formatNumber(value, 6);

/** An id as a sentence holds it: bare if it is a plain word, else in quotes. */
export const idInWords = (id: string): string =>
  /^[\w.:+-]{1,60}$/.test(id) ? id : `"${printable(shortName(id, 60))}"`;

/** A length of time that is already in time units. */
export const withUnit = (units: number, unit: TimeUnit | undefined): string =>
  unit ? `${precise(units)} ${unit}` : precise(units);

export const classInWords = (jobClass: number): string => `class ${formatNumber(jobClass)}`;

/** Writes a run's times in the input's unit and clock, so that they can be compared and typed back in. */
export class Ruler extends Timescale {
  readonly unit: TimeUnit | undefined;
  readonly hasDates: boolean;
  private readonly policy: Setup["policy"] | undefined;

  /** `clockStart` is as a trace gives it. A log does not record it. */
  constructor(
    setup: Pick<Setup, "resolution" | "origin" | "unit"> & Partial<Pick<Setup, "policy">>,
    private readonly clockStart?: number,
  ) {
    super(setup);
    this.unit = setup.unit;
    this.policy = setup.policy;
    this.hasDates = isDate(setup.origin + (clockStart ?? 0), setup.unit);
  }

  /** Where a job is, as in `on machine 3`. Under `shared-queue` the events name machine 0, which stands for them all. */
  place(machine: number): string {
    if (this.policy?.name === "shared-queue") return "in the shared pool";
    return `on ${this.policy ? traitsOf(this.policy).host : "machine"} ${machine}`;
  }

  amount(units: number): string {
    return withUnit(units, this.unit);
  }

  length(ticks: number): string {
    return this.amount(this.units(ticks));
  }

  /** A length to read rather than to compare: in minutes, hours or days where those suit. */
  duration(ticks: number): string {
    return this.unit ? formatDuration(this.units(ticks), this.unit) : this.length(ticks);
  }

  /** A time on the input's clock, for a person: a date in UTC if the input had dates, and otherwise the number. */
  reading(time: number): string {
    const since1970 = time + (this.clockStart ?? 0);
    return this.hasDates && isDate(since1970, this.unit)
      ? formatDate(since1970 * SECONDS_IN[this.unit!])
      : String(time);
  }

  moment(tick: number): string {
    return this.reading(this.timeAt(tick));
  }

  /** A typed time, on the input's clock. `firstTick` is when the first job arrived. */
  read(typed: TypedTime, firstTick: number): number {
    const { unit, hasDates, clockStart } = this;
    return readTime(typed, { unit, hasDates, clockStart, first: this.timeAt(firstTick) });
  }

  /** The last tick that is not after a time on the input's clock. */
  tickUpTo(time: number): number {
    const nearest = Math.min(this.tickAt(time), LAST_TICK);
    return this.timeAt(nearest) > time ? nearest - 1 : nearest;
  }
}
