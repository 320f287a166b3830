import type { TimeUnit } from "../../../../machines/setup.ts";
import { quoted } from "../../../base/printable.ts";
import { BadRow, type Reading } from "../reading.ts";
import type { Row } from "../row.ts";
import { TIME_ROLES, type TimeRole } from "../vocabulary.ts";
import { type Conventions, LONGEST_VALUE } from "./conventions.ts";
import { convert, isShortClock, parseDuration } from "./numbers.ts";
import { type Columns, plainName, splitUnit } from "./roles.ts";

const NO_VALUE = /^(|-|unknown|none|null|n\/?a|nat|\\n)$/i;

/** Values that pass for plain times, but are likely to be something else. */
const LOOKALIKES: readonly [from: number, to: number, what: string, unit: TimeUnit][] = [
  [40_000, 55_000, "a spreadsheet's day numbers", "d"],
  [5e11, 5e12, "milliseconds since 1970", "ms"],
  [5e14, 5e15, "microseconds since 1970", "us"],
  [5e17, 5e18, "nanoseconds since 1970", "ns"],
];

export interface TimeColumn {
  readonly role: TimeRole;
  readonly index: number;
  readonly name: string;
  /** Of its plain numbers, as the options or its name say. */
  readonly unit: TimeUnit | undefined;
}

/** A field as the parsers take it, or undefined if it says that there is no value. */
export function valueText(row: Row, column: number): string | undefined {
  const text = row.cell(column);
  if (text.length > LONGEST_VALUE) return `${text.slice(0, LONGEST_VALUE)}…`;
  if (NO_VALUE.test(text)) return undefined;
  return /^[ -~]*$/.test(text) ? text : text.normalize("NFKC").replace("−", "-");
}

/** Reads a table's time columns, be they numbers, dates or durations, into one unit. */
export class Times {
  readonly release: TimeColumn;
  readonly size: TimeColumn;
  readonly start: TimeColumn;
  readonly end: TimeColumn;
  readonly wait: TimeColumn;
  readonly requested: TimeColumn;
  /** Undefined for as long as nothing has stated one. */
  unit: TimeUnit | undefined;
  /** The column that completes a release which is only a time of day. */
  private readonly day: number;
  private readonly unitless = new Set<TimeColumn>();

  constructor(
    names: readonly string[],
    columns: Columns,
    first: Row,
    private readonly conventions: Conventions,
    private readonly reading: Reading,
    formatUnit: TimeUnit | undefined,
  ) {
    const { units } = reading.options;
    const stated = (role: TimeRole): TimeUnit | undefined =>
      (typeof units === "string" ? units : units?.[role]) ??
      splitUnit(names[columns[role]] ?? "")[1] ??
      formatUnit;
    const clockUnit = stated("release") ?? stated("start") ?? stated("end");
    const all = TIME_ROLES.map((role) => ({
      role,
      index: columns[role],
      name: names[columns[role]] ?? "",
      unit:
        stated(role) ?? (role === "size" || role === "requested" || role === "wait" ? undefined : clockUnit),
    }));
    [this.release, this.size, this.start, this.end, this.wait, this.requested] = all as [
      TimeColumn,
      TimeColumn,
      TimeColumn,
      TimeColumn,
      TimeColumn,
      TimeColumn,
    ];
    this.day = names.findIndex((name) => /^(date|day)$/.test(plainName(name)));

    const used = all.filter(({ index }) => index >= 0);
    const isShared =
      used.every(({ unit }) => unit === clockUnit) && !/\d[-/:]/.test(first.cell(columns.release));
    // A tick is a millionth of the unit, so the finest units would outgrow exact integers within hours.
    const isKept = isShared && clockUnit !== "us" && clockUnit !== "ns";
    this.unit = isKept ? clockUnit : used.some(({ unit }) => unit) ? "s" : undefined;
  }

  /** Whether the release and the size are taken as they are written. */
  get needsNoConversion(): boolean {
    return this.size.index >= 0 && this.release.unit === this.unit && this.size.unit === this.unit;
  }

  /** Undefined where the row has no value. */
  read(row: Row, column: TimeColumn): number | undefined {
    let value = row.plainNumber(column.index, this.conventions.isPoint);
    if (Number.isNaN(value)) {
      const text = valueText(row, column.index);
      if (text === undefined) return undefined;
      value = text.includes(":") ? Number.NaN : this.conventions.numbers.read(text, row.line);
      if (Number.isNaN(value)) return this.checked(this.spelled(text, row, column), row, column);
    }
    if (column.unit !== this.unit) {
      if (column.unit === undefined) this.unitless.add(column);
      value = convert(value, column.unit ?? "s", this.unit!);
    }
    return this.checked(value, row, column);
  }

  /** Says which units were assumed, and which look wrong. */
  report(): void {
    const { firstRelease, lastRelease, work } = this.reading.table.demand;
    const { name, unit } = this.release;
    const isBare = unit === undefined && (this.unit === undefined || this.unitless.has(this.release));
    const lookalike = LOOKALIKES.find(([from, to]) => firstRelease >= from && lastRelease < to);
    if (isBare && lookalike && (lookalike[3] !== "d" || work > lastRelease - firstRelease)) {
      const [, , what, likely] = lookalike;
      this.reading.notice(`${quoted(name)} may hold ${what}. If so, use --units release=${likely}.`);
    }
    for (const { name, role } of this.unitless) {
      this.reading.notice(
        `${quoted(name)} states no unit and was read as seconds. --units ${role}=UNIT sets another.`,
      );
    }
  }

  private spelled(text: string, row: Row, column: TimeColumn): number {
    const { dates, numbers } = this.conventions;
    const isInstant = ["release", "start", "end"].includes(column.role);
    const isTimeOfDay = isInstant && this.day >= 0 && /^\d\d?:/.test(text);
    const date = isTimeOfDay ? `${valueText(row, this.day)} ${text}` : text;
    let seconds = isInstant ? dates.read(date, row.line) : Number.NaN;
    if (Number.isNaN(seconds) && !isTimeOfDay)
      seconds = parseDuration(text, (part) => numbers.read(part, row.line));
    if (Number.isNaN(seconds)) return seconds;

    if (!isTimeOfDay && isShortClock(text)) {
      if (column.unit === "h") seconds *= 60;
      else if (column.unit === undefined) {
        this.reading.notice(
          `${quoted(column.name)} was read as minutes:seconds. For hours:minutes, use --units ${column.role}=h.`,
        );
      }
    }
    this.unit ??= "s";
    return convert(seconds, "s", this.unit);
  }

  private checked(value: number, row: Row, { index, name, role }: TimeColumn): number {
    if (Number.isFinite(value)) return value;
    const kinds = role === "size" ? "a number or a duration" : "a number or a date";
    const example = role === "size" ? "90.5 or 1-02:03:04" : "90.5 or 2026-03-04T10:00:00+01:00";
    const text = row.cell(index);
    const remedy =
      this.conventions.conflict(text) ??
      `Write it like ${example}, or take another column with --columns ${role}=NAME.`;
    throw new BadRow(`${quoted(name)} is ${quoted(text)}, which is not ${kinds} here.`, remedy);
  }
}
