import type { TimeUnit } from "../../../machines/setup.ts";
import { isDate } from "../../base/typed-time.ts";

/** What programs write for a value that they do not have. */
const NO_VALUE = /^(|-|unknown|none|null|undefined|n\/?a|nat|\\n)$/i;
/** For a missing date, programs write the earliest or the latest that they can represent. */
const NO_DATE = /^((000[01]|9999)[-/]\d\d[-/]\d\d|\d\d?[-/.]\d\d?[-/.](0001|9999))(?!\d)/;

export function isNoValue(text: string): boolean {
  return NO_VALUE.test(text) || NO_DATE.test(text);
}

const EPOCH_UNITS = ["s", "ms", "us", "ns"] as const;

/** The unit in which a number would be a recent time since 1970, if any. */
export function epochUnitOf(time: number): TimeUnit | undefined {
  return EPOCH_UNITS.find((unit) => isDate(time, unit));
}

/** Whether a number is a day between 2009 and 2050, as a spreadsheet counts them. */
export function isDayNumber(time: number): boolean {
  return time >= 40_000 && time < 55_000;
}

export function looksLikeDate(time: number, unit: TimeUnit | undefined): boolean {
  return unit ? isDate(time, unit) : epochUnitOf(time) !== undefined;
}

/**
 * Whether a time stands for "none", given a real date on the same clock. That is anything up to the first day of
 * 1970, or a counter's highest value. On a clock that starts at 0 these are real times, hence the date.
 */
export function isPlaceholder(time: number, date: number, unit: TimeUnit | undefined): boolean {
  return time < date / 10_000 || (time > 2 * date && !looksLikeDate(time, unit));
}
