import { SECONDS_IN, type TimeUnit } from "../../../../machines/setup.ts";
import { withFraction } from "../../../base/dates.ts";
import type { DecimalMark } from "../option-values.ts";

const NUMBER: Readonly<Record<DecimalMark, RegExp>> = {
  point: /^([+-]?)(\d*|[1-9]\d{0,2}(?:[, '\u2019_]\d{3})+)(?:\.(\d*))?(e[+-]?\d+)?$/i,
  comma: /^([+-]?)(\d*|[1-9]\d{0,2}(?:[. '\u2019_]\d{3})+)(?:,(\d*))?(e[+-]?\d+)?$/i,
};

const UNIT_NAMES: Readonly<Record<TimeUnit, string>> = {
  ns: "ns nsec nanos nanosecond nanoseconds",
  us: "us μs usec micros microsecond microseconds",
  ms: "ms msec msecs millis millisecond milliseconds",
  s: "s sec secs second seconds",
  min: "min mins minute minutes",
  h: "h hr hrs hour hours",
  d: "d day days",
};
const UNITS = new Map(
  Object.entries(UNIT_NAMES).flatMap(([unit, names]) =>
    names.split(" ").map((name) => [name, unit as TimeUnit]),
  ),
);

export function unitNamed(word: string): TimeUnit | undefined {
  return UNITS.get(word.normalize("NFKC").toLowerCase());
}

/** NaN unless the text is a number under this decimal mark, with any thousands in groups of three. */
export function parseNumber(text: string, mark: DecimalMark): number {
  const [, sign, whole, fraction = "", exponent = ""] = NUMBER[mark].exec(text) ?? [];
  if (!whole && !fraction) return Number.NaN;
  return Number(`${sign}${whole!.replace(/\D/g, "")}.${fraction}${exponent}`);
}

/**
 * Converts between units. It divides by a whole ratio, because multiplying by an inexact 0.001 can change the
 * last digit.
 */
export function convert(value: number, from: TimeUnit, to: TimeUnit): number {
  const ratio = SECONDS_IN[from] / SECONDS_IN[to];
  return ratio >= 1 ? value * Math.round(ratio) : value / Math.round(1 / ratio);
}

/** `end - start` without the noise of subtracting large times: 0.6, not 0.5999999046. */
export function elapsed(start: number, end: number): number {
  const difference = end - start;
  if (Number.isInteger(difference)) return difference;
  const noise = Math.max(Math.abs(start), Math.abs(end)) * Number.EPSILON * 2;
  const decimals = Math.floor(-Math.log10(noise));
  return decimals >= 0 && decimals <= 100 ? Number(difference.toFixed(decimals)) : difference;
}

/**
 * `end - start` for two long whole numbers, or two times with more than six decimals; else undefined.
 * `rough` is the difference to within half a unit, which spares reading the rest of a date again.
 */
export function exactSpan(start: string, end: string, rough: number): number | undefined {
  if (/^\d{16,20}$/.test(start) && /^\d{16,20}$/.test(end)) return Number(BigInt(end) - BigInt(start));
  const [from = "", to = ""] = [start, end].map((text) => /[.,](\d+)(?: ?Z|[+-][\d:]+)?$/.exec(text)?.[1]);
  const decimals = Math.max(from.length, to.length);
  if (decimals <= 6 || decimals > 12) return undefined;
  const fractions = Number(`0.${to}0`) - Number(`0.${from}0`);
  return Number((Math.round(rough - fractions) + fractions).toFixed(decimals));
}

const CLOCK = /^(?:(\d+)(?:-|\.(?=\d+:\d+:)| ?d(?:ays?)?,? ?))?(?:(\d+):)?(\d+):([0-5]\d)(?:[.,](\d+))?$/i;
const ISO_DURATION = /^P(?:([\d.]+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?$/;

/** Whether a duration such as 02:30 leaves open if it counts hours or minutes. */
export const isShortClock = (text: string): boolean => /^\d+:\d\d$/.test(text);

/** The seconds in 1-02:03:04, 03:04, `2 days 01:00:00`, PT1M30S or `1h 30m`; else NaN. */
export function parseDuration(text: string, number: (text: string) => number): number {
  const clock = CLOCK.exec(text);
  if (clock) {
    const [, days = 0, hours, minutes, seconds, fraction] = clock;
    if (hours !== undefined && Number(minutes) > 59) return Number.NaN;
    return withFraction(((+days * 24 + +(hours ?? 0)) * 60 + +minutes!) * 60 + +seconds!, fraction);
  }
  const iso = /\d/.test(text) && ISO_DURATION.exec(text);
  if (iso) {
    const [, days = 0, hours = 0, minutes = 0, seconds = 0] = iso;
    return ((+days * 24 + +hours) * 60 + +minutes) * 60 + +seconds;
  }
  let total = 0;
  const rest = text.replace(/(\d[\d.,]*) ?(\p{L}+),? ?/guy, (_, amount: string, name: string) => {
    const unit = name === "m" ? "min" : unitNamed(name);
    total += unit ? convert(number(amount), unit, "s") : Number.NaN;
    return "";
  });
  return rest === "" && text !== "" ? total : Number.NaN;
}
