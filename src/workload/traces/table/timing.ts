import { SECONDS_IN, TIME_UNITS } from "../../../../machines/setup.ts";
import { InputError } from "../../../base/errors.ts";
import { printable, quoted } from "../../../base/printable.ts";
import { isPlaceholder, looksLikeDate } from "../placeholders.ts";
import { BadRow } from "../reading.ts";
import type { Row } from "../row.ts";
import { elapsed } from "./numbers.ts";
import type { Roles } from "./roles.ts";
import type { TimeColumns } from "./time-columns.ts";
import type { Times } from "./times.ts";
import { STAMPS } from "./usual-names.ts";

/** In seconds, how far two clocks, or two roundings of one, may disagree. */
const SKEW = 2;
/** In seconds, how long a job must be held before that is worth a notice. */
const LONG_HOLD = 60;

export type State = "waiting" | "running" | "over";

export interface JobTimes {
  readonly release: number;
  readonly size: number;
  readonly recordedStart: number | undefined;
  readonly requested: number | undefined;
  /** Whether it could not start until well after its release. */
  readonly wasHeld: boolean;
  /** Whether the size's column included its wait, so that the end less the start was taken. */
  readonly countedWait: boolean;
}

/** A row's readings of the clock. Undefined is none, or a placeholder; NaN is a value that could not be read. */
interface Instants {
  release: number | undefined;
  start: number | undefined;
  end: number | undefined;
}

/** Works out when a row's job arrived and how long it ran, from whichever times the table has. */
export class Timing {
  private readonly isStamp: boolean;
  private isUnitConfirmed = false;

  constructor(
    private readonly roles: Roles,
    readonly columns: TimeColumns,
    readonly times: Times,
  ) {
    this.isStamp = roles.header.timed(STAMPS).includes(columns.release.index);
  }

  /** The job's times, or why it has none. */
  of(row: Row, state: State | undefined): JobTimes | string {
    const { columns, times } = this;
    // Every value is read before any is judged, since any may show how the others are written.
    const instants = this.instants(row);
    const stated = this.statedSize(row);
    const requested = times.read(row, columns.requested);
    const wait = times.read(row, columns.wait);
    const suspended = times.read(row, columns.suspended) || 0;
    const cause = this.causeToSkip(instants, stated, state);
    if (cause) return cause;

    const { start, end } = instants;
    const span = end! >= start! ? times.span(row, columns.start, columns.end, start!, end!) : Number.NaN;
    if (stated !== undefined) this.check(row, stated, span);
    else if (Number.isNaN(span)) {
      const [from, to] = [columns.start, columns.end].map(({ index }) => row.cell(index));
      throw new BadRow(`The job ends (${to}) before it starts (${from}).`, "Correct it.", "negative-size");
    }

    let release = columns.release.index < 0 ? elapsed(stated!, end!) : instants.release;
    if (release === undefined) {
      if (!row.isEmpty(columns.release.index) && Number.isFinite(start ?? end)) return "no-submit-time";
      throw new BadRow(`${quoted(columns.release.name)} has no value.`, "Give the job a release time.");
    }
    const lead = release - start!;
    const isEarly = lead > this.seconds(SKEW, release);
    if (lead > 0 && this.isStamp) release = start!;
    else if (isEarly && stated === undefined) return "starts-before-release";

    const countedWait = stated !== undefined && this.includesWait(stated, release, start!, span);
    const size = stated === undefined || countedWait ? span : stated;
    const hasOwnStart = columns.start.index !== columns.release.index && !Number.isNaN(lead);
    const waited = wait! >= 0 ? release + wait! : undefined;
    return {
      release,
      size: suspended > 0 ? Math.max(0, elapsed(suspended, size)) : size,
      recordedStart: hasOwnStart ? (isEarly ? start : Math.max(start!, release)) : waited,
      requested,
      wasHeld: times.read(row, columns.eligible)! - release > this.seconds(LONG_HOLD, release),
      countedWait,
    };
  }

  private instants(row: Row): Instants {
    const { columns, times } = this;
    let release = times.read(row, columns.release);
    let start = columns.start.index === columns.release.index ? release : times.read(row, columns.start);
    let end = times.read(row, columns.end);
    if (start === undefined && end === undefined) return { release, start, end };

    const date = [release, start, end].find((time) => time !== undefined && looksLikeDate(time, times.unit));
    if (date !== undefined) {
      [release, start, end] = [release, start, end].map((time) =>
        time !== undefined && isPlaceholder(time, date, times.unit) ? undefined : time,
      );
    }
    // On any clock, a 0 or a -1 that comes too early stands for none.
    if ((start === 0 || start === -1) && start < release!) start = undefined;
    if ((end === 0 || end === -1) && end < (start ?? release)!) end = undefined;
    return { release, start, end };
  }

  /** From the size's own column, or the sum. */
  private statedSize(row: Row): number | undefined {
    const { columns, times } = this;
    const { sum } = this.roles;
    if (!sum) return times.read(row, columns.size);
    const values = columns.terms.map((term) => times.read(row, term)! * term.factor!);
    const total = values.reduce(
      (a, b) => a + b,
      sum.constant && times.inUnit(sum.constant, columns.terms[0]!),
    );
    // Rounded to the digits that the largest term can vouch for.
    const largest = Math.max(...values.map(Math.abs));
    return Number.isNaN(total) ? undefined : elapsed(largest, largest + total);
  }

  private causeToSkip(
    { start, end }: Instants,
    size: number | undefined,
    state: State | undefined,
  ): string | undefined {
    const { columns } = this;
    if (state === "waiting") return "never-ran";
    if (state === "running") return "still-running";
    const isSizeless = columns.size.index >= 0 && size === undefined;
    if (isSizeless && !this.roles.dialect?.names) return "no-size";
    // Beside a size that a model was given, a start is only a result.
    const needsStart = this.roles.sizeKind !== "bare" || columns.start.index === columns.release.index;
    if (columns.start.index >= 0 && start === undefined && needsStart) return "never-ran";
    const needsEnd = state !== "over" || columns.end.isEssential;
    if (columns.end.index >= 0 && end === undefined && needsEnd)
      return state === "over" ? "no-size" : "still-running";
    return isSizeless ? "no-size" : undefined;
  }

  /** Throws if the size is negative, or if the row's other times tell against its column or its unit. */
  private check(row: Row, size: number, span: number): void {
    const { size: column, rival } = this.columns;
    const { name, index } = column;
    if (size < 0) {
      const problem = this.roles.sum ? `The sum is ${size}` : `${quoted(name)} is ${row.cell(index)}`;
      throw new BadRow(`${problem}, but a size cannot be negative.`, "Correct it.", "negative-size");
    }
    const other = this.times.read(row, rival)!;
    if (Math.abs(other - size) > size / 100 && Math.round(other) !== size && Math.round(size) !== other) {
      throw new InputError(
        `${quoted(name)} and ${quoted(rival.name)} could each be the size, and here they differ.`,
        printable(`Choose the time in service: --columns size=${name} or --columns size=${rival.name}.`),
      );
    }

    // A span of a few whole seconds is mostly rounding.
    const isTelling = size > 0 && (span >= 5 || (span > 0 && !Number.isInteger(span)));
    if (this.isUnitConfirmed || column.unit !== undefined || !column.hadNumbers || !isTelling) return;
    const unit = TIME_UNITS.find((one) => Math.abs(span / size / SECONDS_IN[one] - 1) < 0.2) ?? "s";
    this.isUnitConfirmed = unit === "s";
    if (this.isUnitConfirmed) return;
    throw new InputError(
      `${quoted(name)} is ${row.cell(index)} and states no unit, but the job ends ${span} s after it starts.`,
      `Use --units size=${unit}, or --units size=s if it really is in seconds.`,
    );
  }

  /** Whether a duration runs from the job's release, rather than from its start. */
  private includesWait(size: number, release: number, start: number, span: number): boolean {
    const wait = start - release;
    const rounding = Number.isInteger(wait) ? this.seconds(1, release) : 0;
    return this.roles.sizeKind === "span" && wait > rounding && Math.abs(size - span - wait) <= wait / 4;
  }

  /** Some seconds in the table's unit. On a clock that has none and shows no date, they are nothing. */
  private seconds(count: number, time: number): number {
    const { unit } = this.times;
    return unit ? count / SECONDS_IN[unit] : looksLikeDate(time, unit) ? count : 0;
  }
}
