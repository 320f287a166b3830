import { SECONDS_IN, TIME_UNITS, type TimeUnit } from "../../machines/setup.ts";
import { parseDate } from "./dates.ts";
import { InputError } from "./errors.ts";
import { quoted } from "./printable.ts";

/** A time as a person gives it: a reading of the input's clock, a date, or an offset such as `+80min`. */
export type TypedTime = number | string;

/** What a typed time is read against. */
export interface InputClock {
  readonly unit?: TimeUnit;
  readonly hasDates: boolean;
  /** What the clock read when the first job arrived. Offsets count from there. */
  readonly first: number;
  /** If the clock counts seconds from 0 at a known date: that date, in seconds since 1970. */
  readonly clockStart?: number;
}

const [YEAR_1990, YEAR_2100] = [631_152_000, 4_102_444_800];
const ALIASES: Readonly<Record<string, TimeUnit>> = {
  µs: "us",
  sec: "s",
  m: "min",
  hr: "h",
  day: "d",
  days: "d",
};
const PART = /(\d+(?:\.\d*)?|\.\d+) ?([a-zµ]+) ?/gy;

/** A length of time that has a unit. */
export const LENGTH_PATTERN = new RegExp(
  `^(?:(?:\\d+(?:\\.\\d*)?|\\.\\d+) ?(?:${[...TIME_UNITS, ...Object.keys(ALIASES)].join("|")}) ?)+$`,
);

/** Whether text is a date, or an offset such as `+80min`. */
export function isTimeText(text: string): boolean {
  if (text.startsWith("+")) return LENGTH_PATTERN.test(text.slice(1)) || isNumber(text.slice(1));
  return !Number.isNaN(parseDate(text, "ymd"));
}

/** Whether a reading of an input's clock is plausibly a date. Logs do not record that the input had dates. */
export function isDate(time: number, unit: TimeUnit | undefined): boolean {
  return unit !== undefined && time * SECONDS_IN[unit] >= YEAR_1990 && time * SECONDS_IN[unit] < YEAR_2100;
}

/** A time on the input's clock. */
export function readTime(typed: TypedTime, { unit, hasDates, first, clockStart }: InputClock): number {
  const text = String(typed).trim();
  if (typeof typed === "string" && text.startsWith("+")) return sum(first, readLength(text.slice(1), unit));
  if (isNumber(text) || typed === Infinity || typed === -Infinity) return Number(text);
  if (LENGTH_PATTERN.test(text)) {
    if (!hasDates) return readLength(text, unit);
    throw new InputError(
      `${quoted(text)} is a length of time, and this input's times are dates.`,
      `Write +${text} to count from the first job, or give a date.`,
    );
  }
  const seconds = parseDate(text, "ymd");
  if (Number.isNaN(seconds)) {
    throw new InputError(
      `${quoted(text)} is not a time.`,
      "Give a number on the input's clock, an offset from the first job such as +80min, " +
        "or a date such as 2024-03-01T09:30.",
    );
  }
  if (clockStart !== undefined) return seconds - clockStart;
  // The fraction is converted separately, because a double as large as a date holds it only roughly.
  const whole = Math.floor(seconds);
  if (hasDates && unit) return sum(inUnit(whole, unit), inUnit(Number((seconds - whole).toFixed(6)), unit));
  throw new InputError(
    `${quoted(text)} is a date, and this input's times are not.`,
    `Give a number on its clock, or an offset from the first job such as ${unit ? "+80min" : "+80"}.`,
  );
}

/** A length such as `80min` or `1h30min`, in the input's unit. A bare number is in that unit already. */
export function readLength(text: string, unit: TimeUnit | undefined): number {
  if (isNumber(text) && Number(text) >= 0) return Number(text);
  const parts = [...text.toLowerCase().matchAll(PART)];
  const units = parts.map(([, , name]) => TIME_UNITS.find((known) => known === (ALIASES[name!] ?? name)));
  if (
    parts.length === 0 ||
    parts.map(([part]) => part).join("").length < text.length ||
    units.includes(undefined)
  ) {
    throw new InputError(
      `${quoted(text)} is not a length of time.`,
      `Write it as in 80min or 1h30min. The units are ${TIME_UNITS.join(", ")}.`,
    );
  }
  if (!unit) {
    throw new InputError(
      `${quoted(text)} has a unit, and this input's times have none.`,
      "Give a bare number, or state the input's unit, as in --set unit=s.",
    );
  }
  return parts.reduce(
    (total, [, count], i) => sum(total, inUnit(Number(count) * SECONDS_IN[units[i]!], unit)),
    0,
  );
}

const isNumber = (text: string): boolean => text.trim() !== "" && Number.isFinite(Number(text));

/** Rounds away the floating-point error that would put 0.1 + 0.2 after an event at 0.3. */
const rounded = (value: number): number =>
  Number.isInteger(value) ? value : Number(value.toPrecision(Math.abs(value) < 1e8 ? 15 : 16));

const sum = (a: number, b: number): number => rounded(a + b);

const inUnit = (seconds: number, unit: TimeUnit): number => rounded(seconds / SECONDS_IN[unit]);
