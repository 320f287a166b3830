import { SECONDS_IN, TIME_UNITS, type TimeUnit } from "../../../../machines/setup.ts";
import { InputError } from "../../../base/errors.ts";
import { formatDuration } from "../../../base/format.ts";
import { printable, quoted } from "../../../base/printable.ts";
import { BadRow } from "../bad-row.ts";
import { epochUnitOf } from "../placeholders.ts";
import type { Row } from "../row.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { Roles } from "./roles.ts";
import type { TimeColumns } from "./time-columns.ts";
import type { Times } from "./times.ts";

/**
 * Checks the size that a row states against its other times. They may show its unit; where they disagree with it,
 * an error asks the user.
 */
export class SizeCheck {
  private isUnitSettled = false;

  constructor(
    private readonly roles: Roles,
    private readonly columns: TimeColumns,
    private readonly times: Times,
    private readonly builder: TraceBuilder,
  ) {}

  /**
   * `span` runs from the job's start to its `end`, and `flow` from its release. Each may be NaN. Returns false if they
   * showed another unit, so that the row must be read again.
   */
  confirms(row: Row, size: number, end: number, span: number, flow: number): boolean {
    const { size: column, otherSize } = this.columns;
    if (size < 0) {
      const problem = this.roles.sum
        ? `The sum is ${size}`
        : `${quoted(column.name)} is ${row.cell(column.index)}`;
      throw new BadRow(`${problem}, but a size cannot be negative.`, "Correct it.", "negative-size");
    }
    const other = this.times.read(row, otherSize)!;
    if (Math.abs(other - size) > size / 100 && Math.round(other) !== size && Math.round(size) !== other) {
      throw new InputError(
        `${quoted(column.name)} and ${quoted(otherSize.name)} could each be the size, and here they differ.`,
        printable(
          `Choose the time in service: --columns size=${column.name} or --columns size=${otherSize.name}.`,
        ),
      );
    }
    const isInDoubt = !this.isUnitSettled && column.unit === undefined && column.hadNumbers && size > 0;
    return !isInDoubt || this.confirmsUnit(row, size, end, [span, flow]);
  }

  /** Checks the unit of a size that states none. The first row whose times are long enough to compare settles it. */
  private confirmsUnit(row: Row, size: number, end: number, lengths: readonly number[]): boolean {
    const { name, index, wasGuessed } = this.columns.size;
    const problem = `${quoted(name)} is ${row.cell(index)} and states no unit`;
    const isResponse = this.roles.sizeKind === "response";
    if (isResponse && wasGuessed && Number.isInteger(size)) {
      const remedy = "Give it, as in --units size=ms. Servers write s, ms, us and ns.";
      throw new InputError(`${problem}.`, remedy);
    }

    this.isUnitSettled = isResponse || this.columns.end.index < 0;
    const clock = this.times.unit ?? epochUnitOf(end);
    // A duration of a few whole seconds is too coarsely rounded to compare.
    const telling = lengths.filter((length) => length >= 5 || (length > 0 && !Number.isInteger(length)));
    if (clock === undefined || telling.length === 0) return true;
    const within = (share: number): TimeUnit[] =>
      TIME_UNITS.filter((unit) =>
        telling.some(
          (length) => Math.abs((length * SECONDS_IN[clock]) / (size * SECONDS_IN[unit]) - 1) < share,
        ),
      );
    const [fitting, [agreeing]] = [within(0.2), within(0.02)];
    this.isUnitSettled = fitting.length === 0 || fitting.includes(clock);
    if (this.isUnitSettled) return true;
    // Jobs that were taken already cannot be read again in another unit.
    if (agreeing && this.builder.table.length === 0) {
      this.isUnitSettled = true;
      this.times.takeLengthsIn(agreeing);
      this.builder.notice(
        `${quoted(name)} was read in ${agreeing}, which agrees with the first job's other times.`,
      );
      return false;
    }
    const flag = this.times.unit ? "--units " : `--units release=${clock},`;
    throw new InputError(
      `${problem}, but by its other times the job took ${formatDuration(telling[0]!, clock)}.`,
      `Use ${flag}size=${fitting[0]}, or whichever unit it is in.`,
    );
  }
}
