import type { TimeUnit } from "../../../machines/setup.ts";
import { isDate } from "../../base/typed-time.ts";

/** What programs write for a time that they do not have: nothing, a word, or the first or last date that they can. */
export const NO_VALUE = /^(|-|unknown|none|null|undefined|n\/?a|nat|\\n|(000[01]|9999)[-/]\d\d[-/]\d\d.*)$/i;

const EPOCH_UNITS = ["s", "ms", "us", "ns"] as const;
const QUARTER_HOUR = 900;

/** The unit in which a number would be a recent time since 1970, if any. */
export function epochUnitOf(time: number): TimeUnit | undefined {
  return EPOCH_UNITS.find((unit) => isDate(time, unit));
}

export function looksLikeDate(time: number, unit: TimeUnit | undefined): boolean {
  return unit ? isDate(time, unit) : epochUnitOf(time) !== undefined;
}

/**
 * Whether a time stands for "none", given a real date on the same clock. That is 0 or less, the first moment of 1970
 * in some zone, or a counter's highest value. On a clock that starts at 0 these are real times, hence the date.
 */
export function isPlaceholder(time: number, date: number, unit: TimeUnit | undefined): boolean {
  const isEpoch = time < date / 10_000 && time % QUARTER_HOUR === 0;
  return time <= 0 || isEpoch || (time > 2 * date && !looksLikeDate(time, unit));
}
