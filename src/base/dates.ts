// biome-ignore-all lint/style/noRestrictedGlobals: Date is the calendar here, and never the wall clock.

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
/** Hours, minutes, seconds, their fraction, am or pm, and the offset's sign, hours and minutes. */
const TIME =
  /(?:T|,? +|[:_])(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([ap])\.?m\.?)? ?(?:Z|UTC|GMT)?(?:([+-])(\d\d?):?(\d\d)?(?: UTC)?)?(?= |$)/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)/;
/** Slurm, pandas and most logs write this form. */
const PLAIN_ISO = /^[12]\d{3}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?Z?$/;
const ZERO = 48;
const ISO_DAY = /^(\d{4})-(\d\d)-(\d\d)$/;

/**
 * Seconds since 1970, or NaN. A time without an offset is UTC, so that no computer's zone matters.
 * `order` applies only where the text leaves it open.
 */
export function parseDate(text: string, order: DateOrder): number {
  const plain = parsePlainDate(text);
  if (!Number.isNaN(plain)) return plain;
  const spelled = text.replace(COMPACT, "$1-$2-$3T$4:$5:$6");
  const time = TIME.exec(spelled);
  if (!time) return parseDay(spelled, order);

  const [whole, hours, minutes, seconds = 0, fraction, half, sign, offsetHours = 0, offsetMinutes = 0] = time;
  // The year follows the time in what `date` prints.
  const day = parseDay(spelled.slice(0, time.index) + spelled.slice(time.index + whole.length), order);
  if (+hours! > (half ? 12 : 24) || +minutes! > 59 || +seconds > 60) return Number.NaN;
  const hour = half ? (+hours! % 12) + (half.toLowerCase() === "p" ? 12 : 0) : +hours!;
  const offset = (sign === "-" ? -1 : 1) * (+offsetHours * 60 + +offsetMinutes);
  return withFraction(day + (hour * 60 + +minutes! - offset) * 60 + +seconds, fraction);
}

/** Successive dates mostly share their day, so the last one is kept. */
const lastDay = { digits: 0, seconds: Number.NaN };

/** As `parseDate`, but quick, and NaN for anything but `2026-03-14T15:04:05`, perhaps with a fraction or a Z. */
export function parsePlainDate(text: string): number {
  if (!PLAIN_ISO.test(text)) return Number.NaN;
  const pair = (place: number): number =>
    text.charCodeAt(place) * 10 + text.charCodeAt(place + 1) - 11 * ZERO;
  const digits = pair(0) * 1e6 + pair(2) * 1e4 + pair(5) * 100 + pair(8);
  if (digits !== lastDay.digits)
    Object.assign(lastDay, { digits, seconds: parseDay(text.slice(0, 10), "ymd") });
  const seconds = lastDay.seconds + (pair(11) * 60 + pair(14)) * 60 + pair(17);
  return withFraction(seconds, text.slice(20, text.endsWith("Z") ? -1 : undefined));
}

function parseDay(text: string, order: DateOrder): number {
  const iso = ISO_DAY.exec(text);
  if (iso) return midnight(iso[1]!, +iso[2]!, iso[3]!);

  const parts = text.replace(WEEKDAY, "").split(/(?:(?<=\d)(?:st|nd|rd|th))?[-/., ]+/);
  if (parts.length !== 3) return Number.NaN;
  const [a, b, c] = parts as [string, string, string];
  if (monthNamed(a) > 0) return midnight(c, monthNamed(a), b);
  const isYearFirst = a.length === 4 || (order === "ymd" && c.length !== 4);
  if (monthNamed(b) > 0)
    return a.length === 4 ? midnight(a, monthNamed(b), c) : midnight(c, monthNamed(b), a);
  if (isYearFirst) return midnight(a, +b, c);
  return order === "dmy" ? midnight(c, +b, a) : order === "mdy" ? midnight(c, +a, b) : Number.NaN;
}

/** A month's number from 1 to 12, or 0 if the word names no month. */
function monthNamed(word: string): number {
  return word.length < 3 ? 0 : MONTHS.findIndex((month) => month.startsWith(word.toLowerCase())) + 1;
}

function midnight(year: string, month: number, day: string): number {
  if (!/^(\d\d|[1-9]\d{3})$/.test(year) || !/^\d\d?$/.test(day)) return Number.NaN;
  // As in POSIX, a year of two digits lies between 1969 and 2068.
  const fullYear = year.length === 4 ? +year : +year + (+year < 69 ? 2000 : 1900);
  const time = Date.UTC(fullYear, month - 1, +day);
  const exists = month >= 1 && month <= 12 && +day >= 1 && time < Date.UTC(fullYear, month, 1);
  return exists ? time / 1000 : Number.NaN;
}

/** Joins whole seconds and their decimal digits as text where it can, because adding them would round twice. */
export function withFraction(seconds: number, digits: string | undefined): number {
  if (!digits) return seconds;
  return seconds < 0 ? seconds + Number(`0.${digits}`) : Number(`${seconds}.${digits}`);
}

/** Seconds since 1970 as `2016-12-22 07:15:12`, in UTC, with any fraction down to a microsecond. */
export function formatDate(seconds: number): string {
  const microseconds = Math.round(seconds * 1e6);
  const whole = Math.floor(microseconds / 1e6);
  const fraction = `.${String(microseconds - whole * 1e6).padStart(6, "0")}`.replace(/\.?0*$/, "");
  return new Date(whole * 1000).toISOString().slice(0, 19).replace("T", " ") + fraction;
}
