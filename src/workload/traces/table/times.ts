import { SECONDS_IN, type TimeUnit } from "../../../../machines/setup.ts";
import { parsePlainDate } from "../../../base/dates.ts";
import { quoted } from "../../../base/printable.ts";
import { shortened } from "../../../base/shorten.ts";
import { BadRow } from "../bad-row.ts";
import { epochUnitOf, isDayNumber, isNoValue } from "../placeholders.ts";
import type { Row } from "../row.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import { type Conventions, LONGEST_VALUE } from "./conventions.ts";
import { convert, elapsed, exactSpan, isShortClock, parseDuration } from "./numbers.ts";
import type { TimeColumn, TimeColumns } from "./time-columns.ts";

/** 20260314235900, with or without its seconds, a fraction or a gap before the time. */
const COMPACT_DATE =
  /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[T _-]?(\d\d)(\d\d)(?:(\d\d)(?:\.?(\d{3})|\.(\d+))?)?)?$/;
const DAY_NUMBER_OF_1970 = 25_569;
const NO_LIMIT = /^(unlimited|infinite|inf|infinity|partition_limit|invalid)$/i;

/** A field as the parsers take it, or undefined if it says that there is no value. */
export function valueText(row: Row, column: number): string | undefined {
  const text = row.cell(column);
  if (text.length > LONGEST_VALUE) return shortened(text, LONGEST_VALUE);
  if (isNoValue(text)) return undefined;
  return /^[ -~]*$/.test(text) ? text : text.normalize("NFKC").replace("−", "-");
}

/** Reads a table's times, be they numbers, dates or durations, into one unit. */
export class Times {
  /** The table's unit, which is undefined until an option, a name or a value states one. */
  unit: TimeUnit | undefined;
  /** Whether a column's numbers are dates without separators, as its first value shows. */
  private readonly compact = new Map<number, boolean>();
  private readonly unreadable = new Set<number>();
  /** The unit of the durations that state none, once a job's start and end have shown it. */
  private lengthUnit: TimeUnit | undefined;
  /** What a spreadsheet has turned into numbers of days: the dates, or the durations under a day too. */
  private dayNumbers: "dates" | "all" | undefined;

  constructor(
    columns: TimeColumns,
    first: Row,
    /** The column that holds the date, for a table whose times are only times of day. */
    private readonly day: number,
    private readonly conventions: Conventions,
    private readonly builder: TraceBuilder,
  ) {
    const essential = Object.values(columns)
      .flat()
      .filter(({ isEssential }) => isEssential);
    const clock = essential.find(({ isInstant }) => isInstant)!;
    const isDated = /\d[-/:]/.test(first.cell(clock.index)) || this.isCompact(first, clock);
    const isShared = !isDated && essential.every(({ unit }) => unit === clock.unit);
    // A tick is a millionth of the unit, so the finest units would outgrow exact integers within hours.
    const isKept = isShared && clock.unit !== "us" && clock.unit !== "ns";
    this.unit = isKept ? clock.unit : essential.some(({ unit }) => unit) ? "s" : undefined;
  }

  /**
   * Notices a spreadsheet's day numbers, such as 46095.375. From a program that writes only dates, such a time can be
   * nothing else. In other tables it takes times with many decimals that all come to whole seconds.
   */
  lookForDayNumbers(first: Row, { release, start, end }: TimeColumns, expectsDates: boolean): void {
    const texts = [release, start, end].map(({ index }) => first.cell(index).replace(",", "."));
    const days = texts.map(Number).filter(isDayNumber);
    const isWholeSecond = (day: number): boolean =>
      Math.abs(day * SECONDS_IN.d - Math.round(day * SECONDS_IN.d)) < 0.001;
    const areEvident =
      new Set(days).size > 1 &&
      release.unit === undefined &&
      days.every(isWholeSecond) &&
      texts.some((text) => /\.\d{7}/.test(text));
    if (!areEvident && !(expectsDates && days.some((day) => !Number.isInteger(day)))) return;
    this.dayNumbers = expectsDates ? "all" : "dates";
    this.unit = "s";
    this.builder.notice(`Times such as ${days[0]} were read as a spreadsheet's day numbers.`);
  }

  takeLengthsIn(unit: TimeUnit): void {
    this.lengthUnit = unit;
    this.unit ??= "s";
  }

  /** Whether a column's plain numbers are taken as they are written. */
  isVerbatim({ unit, index }: TimeColumn): boolean {
    return unit === this.unit && !this.compact.get(index);
  }

  /**
   * Returns undefined if the row has no value. A value that cannot be read throws if the job needs it, and is
   * otherwise NaN.
   */
  read(row: Row, column: TimeColumn): number | undefined {
    if (row.isEmpty(column.index)) return undefined;
    const isCompact = column.isInstant && this.isCompact(row, column);
    let value = isCompact ? Number.NaN : row.plainNumber(column.index, this.conventions.isPoint);
    if (Number.isNaN(value)) {
      const date = column.isInstant ? parsePlainDate(row.cell(column.index)) : Number.NaN;
      if (!Number.isNaN(date)) return this.fromSeconds(date, column);
      const text = valueText(row, column.index);
      if (text === undefined || (column.role === "requested" && NO_LIMIT.test(text))) return undefined;
      if (isCompact && this.day < 0 && /^(0+|-1)$/.test(text)) return undefined;
      const isNumber = !isCompact && !text.includes(":");
      value = isNumber ? this.conventions.numbers.read(text, row.line) : Number.NaN;
      if (Number.isNaN(value)) return this.checked(this.parseText(text, row, column), row, column);
    }
    return this.checked(this.inUnit(value, column), row, column);
  }

  /** A plain number of a column, in the table's unit. */
  inUnit(value: number, column: TimeColumn): number {
    column.hadNumbers = true;
    if (this.dayNumbers && (column.isInstant ? isDayNumber(value) : this.dayNumbers === "all" && value < 1))
      return Math.round((column.isInstant ? value - DAY_NUMBER_OF_1970 : value) * SECONDS_IN.d);
    if (column.unit === this.unit) return value;
    const unit = column.unit ?? (column.isInstant ? epochUnitOf(value) : this.lengthUnit);
    if (unit === undefined && !(column.isInstant && value <= 0)) column.wasGuessed = true;
    return convert(value, unit ?? "s", this.unit ?? "s");
  }

  /** `to - from`. A short span is worked out from the text, whose last digits a time since 1970 cannot hold. */
  span(row: Row, start: TimeColumn, end: TimeColumn, from: number, to: number): number {
    const rough = elapsed(from, to);
    if (rough >= 1 || this.unit === undefined) return rough;
    const unit = end.unit ?? epochUnitOf(Number(row.cell(end.index))) ?? "s";
    const exact = exactSpan(row.cell(start.index), row.cell(end.index), convert(to - from, this.unit, unit));
    return exact === undefined || start.unit !== end.unit ? rough : convert(exact, unit, this.unit);
  }

  private isCompact(row: Row, column: TimeColumn): boolean {
    const known = this.compact.get(column.index);
    if (known !== undefined) return known;
    const text = valueText(row, column.index);
    // A 0 may mean "no value", so the decision waits for a later row. The release cannot wait: it often starts at 0,
    // and the fast path needs an answer.
    const canWait = column.role !== "release" || this.builder.options.dateOrder !== undefined;
    if (text === undefined || (canWait && Number(text) <= 0)) return false;
    const { name, unit } = column;
    const whole = /^\d{6}$/.test(text) ? this.withDay(text, row) : text;
    const isValid = !Number.isNaN(this.conventions.dates.read(withSeparators(whole) ?? "", row.line));
    // Eight digits are also a plausible count of seconds, and so are more in a unit below the second.
    const isDay = /da(te|y)/i.test(name) && unit !== "d";
    const isLikely = text.length === 8 ? isDay : unit !== "ms" && unit !== "us" && unit !== "ns";
    const isCompact = isValid && (isLikely || this.builder.options.dateOrder === "ymd");
    if (isCompact) this.builder.useOption("dateOrder");
    else if (isValid && unit === undefined)
      this.builder.notice(
        `${quoted(name)} was read as plain numbers. If it holds dates, use --date-order ymd.`,
      );
    this.compact.set(column.index, isCompact);
    return isCompact;
  }

  private parseText(text: string, row: Row, column: TimeColumn): number {
    const { dates, numbers } = this.conventions;
    const isTimeOfDay = column.isInstant && this.day >= 0 && /^(\d\d?:|\d{1,6}$)/.test(text);
    const whole = isTimeOfDay ? this.withDay(text, row) : text;
    const date = withSeparators(whole) ?? whole;
    let seconds = column.isInstant || column.factor !== undefined ? dates.read(date, row.line) : Number.NaN;
    if (Number.isNaN(seconds) && !isTimeOfDay)
      seconds = parseDuration(text, (part) => numbers.read(part, row.line));
    if (Number.isNaN(seconds)) return seconds;

    if (!isTimeOfDay && isShortClock(text)) {
      column.hadNumbers = true;
      if (column.unit === "h") seconds *= 60;
      else if (column.unit === undefined) {
        this.builder.notice(
          `${quoted(column.name)} was read as minutes:seconds. For hours:minutes, use --units ${column.role}=h.`,
        );
      }
    }
    return this.fromSeconds(seconds, column);
  }

  private fromSeconds(seconds: number, column: TimeColumn): number {
    if (column.isEssential) this.unit ??= "s";
    return this.unit === "s" ? seconds : convert(seconds, "s", this.unit ?? "s");
  }

  /** A time of day, as 23:59:00 or as 235900 without its leading zeros, after the row's date. */
  private withDay(time: string, row: Row): string {
    const day = valueText(row, this.day) ?? "";
    return time.includes(":") ? `${withSeparators(day) ?? day} ${time}` : day + time.padStart(6, "0");
  }

  private checked(value: number, row: Row, column: TimeColumn): number {
    if (Number.isFinite(value)) return value;
    const { index, name, role, isInstant, isEssential } = column;
    if (!isEssential && this.unreadable.has(index)) return Number.NaN;
    const text = row.cell(index);
    const problem = `is ${quoted(text)}, which is not a number or a ${isInstant ? "date" : "duration"} here.`;
    if (!isEssential) {
      this.unreadable.add(index);
      this.builder.notice(`On line ${row.line}, ${quoted(name)} ${problem} Such values were left out.`);
      return Number.NaN;
    }
    const example = isInstant ? "90.5 or 2026-03-04T10:00:00+01:00" : "90.5 or 1-02:03:04";
    const remedy =
      this.conventions.conflict(text) ??
      `Write it like ${example}, or take another column with --columns ${role}=NAME.`;
    throw new BadRow(`${quoted(name)} ${problem}`, remedy);
  }
}

function withSeparators(text: string): string | undefined {
  // A spreadsheet writes so long a number with an exponent.
  const digits = /^\d\.\d+e\+?\d+$/i.test(text) ? String(Number(text)) : text;
  const [, year, month, day, hours, minutes, seconds = "00", ...fraction] = COMPACT_DATE.exec(digits) ?? [];
  if (year === undefined) return undefined;
  const time = hours === undefined ? "" : `T${hours}:${minutes}:${seconds}.${fraction.join("") || 0}`;
  return `${year}-${month}-${day}${time}`;
}
