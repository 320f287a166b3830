import { SECONDS_IN, type TimeUnit } from "../../machines/setup.ts";
import { leading } from "./shorten.ts";

// Nothing here uses Intl: it is slow to load, and output must not depend on the locale.

function grouped(digits: string): string {
  return digits.replace(/^(-?\d+)/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** Rounds to `digits` significant digits, but keeps every digit before the decimal point. */
export function formatNumber(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (size === Infinity) return "∞";
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return Number(value.toPrecision(digits)).toExponential();
  return grouped(String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits))));
}

/** `1,024`, or with a noun, `1,024 jobs`. */
export function formatCount(count: number, noun?: string): string {
  const digits = grouped(String(count));
  return noun === undefined ? digits : `${digits} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatShare(share: number): string {
  if (share > 0 && share < 0.0001) return "<0.01%";
  if (share >= 0.9995 && share < 1) return ">99.9%";
  return `${grouped(String(Number((100 * share).toFixed(share < 0.01 ? 2 : 1))))}%`;
}

/** Each unit, and how many of it there must be before it is used. */
const UNIT_THRESHOLDS: readonly [TimeUnit, number][] = [
  ["d", 2],
  ["h", 2],
  ["min", 2],
  ["s", 1],
  ["ms", 1],
  ["us", 1],
  ["ns", 0],
];

/** The unit in which a length of time reads best. */
export function bestUnit(length: number, unit: TimeUnit): TimeUnit {
  if (length === 0) return unit;
  const seconds = Math.abs(length) * SECONDS_IN[unit];
  return UNIT_THRESHOLDS.find(([name, least]) => seconds >= least * SECONDS_IN[name])?.[0] ?? unit;
}

/** A length of time in the unit that suits it, or that suits `like`. It is a bare number if the unit is unknown. */
export function formatDuration(length: number, unit: TimeUnit | undefined, like = length): string {
  if (unit === undefined) return formatNumber(length);
  const best = bestUnit(like, unit);
  return `${formatNumber((length * SECONDS_IN[unit]) / SECONDS_IN[best])} ${best === "us" ? "µs" : best}`;
}

/** Rows as lines of aligned columns. Those listed in `right` align to the right. */
export function formatColumns(rows: readonly (readonly string[])[], right: readonly number[] = []): string[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [i, cell] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, cell.length);
  const pad = (cell: string, i: number): string =>
    right.includes(i) ? cell.padStart(widths[i]!) : cell.padEnd(widths[i]!);
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

/** Breaks at spaces, but not within a date or before a figure in brackets. A word too long for a line is cut. */
export function wrapped(text: string, width: number): string[] {
  const line = new RegExp(`(\\S.{0,${width - 1}}(?= (?!\\d\\d:\\d\\d|\\(\\d)|$))|\\S.{0,${width}}`, "gu");
  const lines = [];
  for (let found = line.exec(text); found; found = line.exec(text)) {
    lines.push(found[1] ?? leading(found[0], width));
    line.lastIndex = found.index + lines.at(-1)!.length;
  }
  return lines;
}
