import { SECONDS_IN } from "../../../../machines/setup.ts";
import { quoted } from "../../../base/printable.ts";
import { BadRow } from "../bad-row.ts";
import { isPlaceholder, looksLikeDate } from "../placeholders.ts";
import type { Row } from "../row.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { SkippedRecord } from "../types.ts";
import { elapsed } from "./numbers.ts";
import type { Roles } from "./roles.ts";
import { SizeCheck } from "./size-check.ts";
import type { TimeColumn, TimeColumns } from "./time-columns.ts";
import type { Times } from "./times.ts";
import { TIMESTAMP_NAMES } from "./usual-names.ts";

/** In seconds, how far two clocks, or two roundings of one, may disagree. */
const SKEW = 2;
/** In seconds, how long a job must be held before that is worth a notice. */
const LONG_HOLD = 60;
/** A shorter span may be mostly rounding. */
const LEAST_SPAN = 5;

/** A requested time of this many seconds or more is a counter's highest value, and means that there is no limit. */
const CENTURY = 3e9;

/** A job that is `over` failed or was cancelled, perhaps before it ran. */
export type State = "waiting" | "running" | "ran" | "over";

export interface JobTimes {
  readonly release: number;
  readonly size: number;
  readonly recordedStart: number | undefined;
  readonly requested: number | undefined;
  readonly eligible: number | undefined;
  /** Whether it could not start until well after its release. */
  readonly wasHeld: boolean;
  /** Whether the size's column included its wait, so that the end less the start was taken. */
  readonly countedWait: boolean;
  /** Whether the size's column is within a factor of ten of the end less the start, if the row can tell. */
  readonly fitsSpan: boolean | undefined;
}

/** Why a row is no job, and the times that it has all the same. */
export interface SkippedTimes extends Pick<SkippedRecord, "release" | "start" | "size" | "eligible"> {
  readonly cause: string;
}

/** A row's points in time. Undefined means that one is missing or a placeholder, and NaN that it could not be read. */
interface Instants {
  release: number | undefined;
  start: number | undefined;
  end: number | undefined;
  eligible: number | undefined;
}

/** Works out when a row's job arrived and how long it ran, from whichever times the table has. */
export class Timing {
  private readonly isLogTimestamp: boolean;
  private readonly sizeCheck: SizeCheck;

  constructor(
    private readonly roles: Roles,
    readonly columns: TimeColumns,
    readonly times: Times,
    builder: TraceBuilder,
  ) {
    this.sizeCheck = new SizeCheck(roles, columns, times, builder);
    this.isLogTimestamp = roles.header.timed(TIMESTAMP_NAMES).includes(columns.release.index);
  }

  /** The job's times, or why it has none. */
  of(row: Row, state: State | undefined): JobTimes | SkippedTimes {
    const { columns, times } = this;
    // Every value is read before any is judged, since any may show how the others are written.
    const instants = this.instants(row);
    const stated = this.statedSize(row);
    const requested = times.read(row, columns.requested);
    const wait = times.read(row, columns.wait) ?? Number.NaN;
    const suspended = times.read(row, columns.suspended) || 0;
    const cause = this.causeToSkip(instants, stated, state);
    // The start of a job that is waiting is only expected, or else belongs to a run that is over.
    if (state === "waiting") instants.start = undefined;
    if (cause) return skipped(cause, instants, stated);

    // A time that is missing is NaN from here on, and so is whatever depends on it.
    const { start = Number.NaN, end = Number.NaN } = instants;
    let release = columns.release.index < 0 ? elapsed(stated!, end) : instants.release;
    if (release === undefined) {
      if (!row.isEmpty(columns.release.index)) return skipped("no-submit-time", instants, stated);
      throw new BadRow(`${quoted(columns.release.name)} has no value.`, "Give the job a release time.");
    }
    if (this.isLogTimestamp && start < release) release = start;
    if (this.roles.isQueuedLater && start >= wait && wait >= 0) release = elapsed(wait, start);
    const span = end >= start ? times.span(row, columns.start, columns.end, start, end) : Number.NaN;
    const flow = columns.release.index < 0 ? Number.NaN : end - release;
    const isEarly = release - start > this.seconds(SKEW, release);
    if (stated !== undefined) {
      if (!this.sizeCheck.confirms(row, stated, end, span, flow)) return this.of(row, state);
    } else if (end < start) {
      const [from, to] = [columns.start, columns.end].map(({ index }) => row.cell(index));
      throw new BadRow(`The job ends (${to}) before it starts (${from}).`, "Correct it.", "negative-size");
    } else if (isEarly) return skipped("starts-before-release", instants, stated);

    const hasOwnStart = columns.start.index !== columns.release.index && !Number.isNaN(start);
    const began = hasOwnStart ? (isEarly ? start : Math.max(start, release)) : release + wait;
    const countedWait = stated !== undefined && this.includesWait(stated, release, began - release, flow);
    const size = countedWait ? Math.max(0, elapsed(began, end)) : (stated ?? span);
    const countsSuspension = this.roles.countsSuspension || Math.abs(size - span) < suspended / 2;
    // No job starts before it is eligible, so such a time belongs to a later run of the same job.
    const isTooLate = instants.eligible! > began;
    return {
      release,
      size: suspended > 0 && countsSuspension ? Math.max(0, elapsed(suspended, size)) : size,
      recordedStart: hasOwnStart || wait >= 0 ? began : undefined,
      requested: requested! >= this.seconds(CENTURY, release) && times.unit ? undefined : requested,
      eligible: isTooLate ? began : instants.eligible,
      wasHeld: instants.eligible! - release > this.seconds(LONG_HOLD, release),
      countedWait,
      fitsSpan:
        hasOwnStart && span >= LEAST_SPAN && size > 0 ? size < 10 * span && span < 10 * size : undefined,
    };
  }

  private instants(row: Row): Instants {
    const { columns, times } = this;
    let release = times.read(row, columns.release);
    let start = columns.start.index === columns.release.index ? release : times.read(row, columns.start);
    let end = times.read(row, columns.end);
    let eligible = times.read(row, columns.eligible);
    if ((start ?? end ?? eligible) === undefined) return { release, start, end, eligible };

    const date = [release, start, end].find((time) => time !== undefined && looksLikeDate(time, times.unit));
    if (date !== undefined) {
      release = this.real(release, columns.release, date);
      start = this.real(start, columns.start, date);
      end = this.real(end, columns.end, date);
      eligible = this.real(eligible, columns.eligible, date);
    }
    // A start or an end of 0 or -1 means "no value" if it precedes the time that it should follow.
    if ((start === 0 || start === -1) && start < release!) start = undefined;
    if ((end === 0 || end === -1) && end < (start ?? release)!) end = undefined;
    return { release, start, end, eligible };
  }

  private real(time: number | undefined, column: TimeColumn, date: number): number | undefined {
    if (time === undefined || !isPlaceholder(time, date, this.times.unit)) return time;
    // A column such as `completed` may hold a flag or a count, which says nothing against the job.
    return !column.isEssential && column.hadNumbers && time > 0 && time < date ? Number.NaN : undefined;
  }

  /** The size from its own column, or from the user's weighted sum. */
  private statedSize(row: Row): number | undefined {
    const { columns, times } = this;
    const { sum } = this.roles;
    if (!sum) return times.read(row, columns.size);
    const values = columns.terms.map((term) => times.read(row, term)! * term.factor!);
    const total = values.reduce(
      (a, b) => a + b,
      sum.constant && times.inUnit(sum.constant, columns.terms[0]!),
    );
    // The total is rounded to the precision of its largest term, which removes floating-point noise.
    const largest = Math.max(...values.map(Math.abs));
    return Number.isNaN(total) ? undefined : elapsed(largest, largest + total);
  }

  private causeToSkip(
    { start, end }: Instants,
    size: number | undefined,
    state: State | undefined,
  ): string | undefined {
    const { columns } = this;
    // A job that was evicted or held after it had run for a while is waiting again.
    const hasRun = this.roles.dialect?.names && start !== undefined && size! > 0;
    if (state === "waiting") return hasRun ? "partial-run" : "never-ran";
    if (state === "running") return "still-running";
    const isSizeless = columns.size.index >= 0 && size === undefined;
    // In a table written for a model, the start is an earlier result, so a job without one is still a job.
    const needsStart = this.roles.sizeKind !== "bare" || columns.start.index === columns.release.index;
    if (columns.start.index >= 0 && start === undefined && needsStart)
      return state === "ran" && size! > 0 ? "no-start-time" : "never-ran";
    const hasEnded = state === "ran" || state === "over";
    const needsEnd = !hasEnded || columns.end.isEssential;
    if (columns.end.index >= 0 && end === undefined && needsEnd)
      return hasEnded ? "no-size" : "still-running";
    return isSizeless ? "no-size" : undefined;
  }

  /** Whether a duration runs from the job's release, rather than from its start. */
  private includesWait(size: number, release: number, wait: number, flow: number): boolean {
    const rounding = Number.isInteger(wait) ? this.seconds(1, release) : 0;
    return this.roles.sizeKind === "span" && wait > rounding && Math.abs(size - flow) <= wait / 4;
  }

  /** Converts seconds to the table's unit. It gives 0 if the table has no unit and its times do not look like dates. */
  private seconds(count: number, time: number): number {
    const { unit } = this.times;
    return unit ? count / SECONDS_IN[unit] : looksLikeDate(time, unit) ? count : 0;
  }
}

/** The end of a job that is running is only what a scheduler expects, so it gives no size. */
function skipped(cause: string, instants: Instants, stated: number | undefined): SkippedTimes {
  const known = (time: number | undefined): number | undefined => (Number.isNaN(time) ? undefined : time);
  const [release, start, eligible] = [instants.release, instants.start, instants.eligible].map(known);
  const size = stated ?? (cause === "still-running" ? undefined : instants.end! - start!);
  return { cause, release, start, eligible, size: size! > 0 ? size : undefined };
}
