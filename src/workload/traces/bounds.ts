import type { TimeUnit } from "../../../machines/setup.ts";
import { parseDate } from "../../base/dates.ts";
import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/format.ts";
import { quoted } from "../../base/printable.ts";
import { COMPARISONS, type Comparison } from "./option-values.ts";
import { epochUnitOf } from "./placeholders.ts";
import { convert, parseDuration, parseNumber } from "./table/numbers.ts";

/** The bounds that `--where` sets on one column. */
export type Bounds = Readonly<Partial<Record<Comparison, string | number>>>;

export function isBounds(given: unknown): given is Bounds {
  return typeof given === "object" && Object.keys(COMPARISONS).some((key) => key in given!);
}

/** A value that can be compared. A date or a duration is in seconds. */
export interface Reading {
  readonly kind: "number" | "date" | "duration";
  readonly value: number;
}

/** Undefined unless the text is a number, a date or a duration. */
export function readingOf(
  text: string,
  number: (text: string) => number,
  date: (text: string) => number,
): Reading | undefined {
  const parsers = { number, date, duration: (whole: string): number => parseDuration(whole, number) };
  for (const kind of ["number", "date", "duration"] as const) {
    const value = parsers[kind](text.slice(0, 100));
    if (!Number.isNaN(value)) return { kind, value };
  }
  return undefined;
}

/** Reads a value as it is typed in a flag: with a decimal point, and with the year first. */
export function readPlainly(text: string): Reading | undefined {
  return readingOf(
    text,
    (part) => parseNumber(part, "point"),
    (whole) => parseDate(whole, "ymd"),
  );
}

const HOLDS: Readonly<Record<Comparison, (value: number, bound: number) => boolean>> = {
  above: (value, bound) => value > bound,
  atLeast: (value, bound) => value >= bound,
  below: (value, bound) => value < bound,
  atMost: (value, bound) => value <= bound,
};

/** Tests a column's values against bounds, and counts those that cannot be compared with them. */
export class Range {
  private readonly bounds: readonly (Reading & { readonly comparison: Comparison })[];
  private incomparable = 0;

  constructor(
    private readonly column: string,
    bounds: Bounds,
  ) {
    this.bounds = Object.entries(bounds).map(([comparison, typed]) => {
      const bound = readPlainly(String(typed));
      if (bound) return { ...bound, comparison: comparison as Comparison };
      const problem = `--where cannot compare ${column} with ${quoted(String(typed))}.`;
      throw new InputError(
        problem,
        "Give a number, a length of time such as 2h, or a date such as 2026-03-01.",
      );
    });
  }

  /** `unit` is that of the column's plain numbers, if it is known. */
  has(reading: Reading | undefined, unit: TimeUnit | undefined): boolean {
    const values = this.bounds.map(({ kind }) => (reading ? asKind(reading, kind, unit) : Number.NaN));
    if (values.some(Number.isNaN)) this.incomparable++;
    return this.bounds.every(({ comparison, value }, i) => HOLDS[comparison](values[i]!, value));
  }

  get notice(): string | undefined {
    if (this.incomparable === 0) return undefined;
    return `--where left out ${formatCount(this.incomparable, "record")} whose ${this.column} is missing or cannot be compared.`;
  }
}

/** A value in the terms of a bound of this kind, or NaN. A bare bound on a date or a duration counts seconds. */
function asKind({ kind, value }: Reading, wanted: Reading["kind"], unit: TimeUnit | undefined): number {
  if (kind === wanted || wanted === "number") return value;
  const own = wanted === "date" ? epochUnitOf(value) : (unit ?? "s");
  return kind === "number" && own ? convert(value, own, "s") : Number.NaN;
}
