import { DATE_ORDERS, type DateOrder, parseDate } from "../../../base/dates.ts";
import { InputError } from "../../../base/errors.ts";
import { quoted } from "../../../base/printable.ts";
import { type Reading, readingOf } from "../bounds.ts";
import { DECIMAL_MARKS, type DecimalMark } from "../option-values.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import { parseNumber } from "./numbers.ts";

/**
 * No number, date or duration is longer than this. Longer text is cut before it is parsed, which bounds the time
 * that the patterns take.
 */
export const LONGEST_VALUE = 100;

interface Sample {
  readonly text: string;
  readonly line: number;
}

/** Infers which of several notations a table uses. A value that only some of them can parse rules out the others. */
class Convention<Choice> {
  /** The first value that the remaining choices read differently. */
  ambiguous: Sample | undefined;
  /** The value that ruled out all choices but one. */
  evidence: Sample | undefined;
  /** How many values were read on a guess. */
  guesses = 0;
  /** Whether any value has depended on the choice. */
  mattered = false;

  constructor(
    public choices: readonly Choice[],
    private readonly parse: (text: string, choice: Choice) => number,
    /** Matches the values that no choice reads differently. */
    private readonly neutral: RegExp,
  ) {}

  read(text: string, line: number): number {
    if (this.neutral.test(text)) return this.parse(text, this.choices[0]!);
    this.mattered = true;
    if (this.choices.length === 1) return this.parse(text, this.choices[0]!);
    const values = this.choices.map((choice) => this.parse(text, choice));
    const possible = values.filter((value) => !Number.isNaN(value));
    if (possible.length === 0) return Number.NaN;
    this.choices = this.choices.filter((_, i) => !Number.isNaN(values[i]));
    if (possible.length === 1) [this.evidence, this.ambiguous] = [{ text, line }, undefined];
    else if (possible.some((value) => value !== possible[0])) {
      this.ambiguous ??= { text, line };
      this.guesses++;
    }
    return possible[0]!;
  }

  choose(choice: Choice): void {
    this.choices = [choice];
    this.ambiguous = undefined;
  }
}

const ORDER_NAMES: Readonly<Record<DateOrder, string>> = {
  dmy: "day first",
  mdy: "month first",
  ymd: "year first",
};

/** How a table writes numbers and dates: as the options say, or else as its own values show. */
export class Conventions {
  readonly numbers: Convention<DecimalMark>;
  readonly dates: Convention<DateOrder>;

  constructor(
    private readonly builder: TraceBuilder,
    private readonly delimiter: string | undefined,
  ) {
    const { decimal = delimiter === undefined ? "point" : undefined, dateOrder } = builder.options;
    this.numbers = new Convention(decimal ? [decimal] : DECIMAL_MARKS, parseNumber, /^[^.,]*$/);
    this.dates = new Convention(dateOrder ? [dateOrder] : DATE_ORDERS, parseDate, /^\d{4}|^\d+:|^$/);
  }

  get isPoint(): boolean {
    const { choices } = this.numbers;
    return choices.length === 1 && choices[0] === "point";
  }

  /** Grows with each value that had to be read on a guess. */
  get guesses(): number {
    return this.numbers.guesses + this.dates.guesses;
  }

  get isAmbiguous(): boolean {
    return this.numbers.ambiguous !== undefined || this.dates.ambiguous !== undefined;
  }

  /**
   * Decides what is still ambiguous when no more values will come. It takes the customary notation if there is
   * one, and otherwise throws an error that asks.
   */
  settle(): void {
    if (this.numbers.ambiguous) this.settleNumbers(this.numbers.ambiguous);
    if (this.dates.ambiguous) this.settleDates(this.dates.ambiguous);
  }

  /** A value of a column that may hold numbers, dates or durations. */
  reading(text: string, line: number): Reading | undefined {
    return readingOf(
      text,
      (part) => this.numbers.read(part, line),
      (whole) => this.dates.read(whole, line),
    );
  }

  /** The remedy for a value that fails only because the table is taken to be written another way. */
  conflict(text: string): string | undefined {
    const short = text.slice(0, LONGEST_VALUE);
    const mark = DECIMAL_MARKS.find((choice) => Number.isFinite(parseNumber(short, choice)));
    const order = DATE_ORDERS.find((choice) => Number.isFinite(parseDate(short, choice)));
    if (!mark && !order) return undefined;
    const { evidence } = mark ? this.numbers : this.dates;
    const flag = mark ? `--decimal ${mark}` : `--date-order ${order}`;
    return evidence
      ? `It needs ${flag}, but the table is written otherwise, as ${shown(evidence)}.`
      : `It needs ${flag}.`;
  }

  /** Adds a notice for each notation that was inferred. */
  report(): void {
    const { numbers, dates, builder } = this;
    builder.useOption("decimal");
    if (dates.mattered) builder.useOption("dateOrder");
    if (numbers.evidence && !this.isPoint)
      builder.notice(`Numbers have a decimal comma, as ${shown(numbers.evidence)}.`);
    if (dates.evidence)
      builder.notice(`Dates are ${ORDER_NAMES[dates.choices[0]!]}, as ${shown(dates.evidence)}.`);
  }

  private settleNumbers({ text, line }: Sample): void {
    const hasComma = text.includes(",");
    const isSemicolons = this.delimiter === ";";
    if (hasComma ? !isSemicolons && this.delimiter !== "," : isSemicolons) {
      const [point, comma] = DECIMAL_MARKS.map((mark) => parseNumber(text, mark));
      const remedy = `Use --decimal point for ${point}, or --decimal comma for ${comma}.`;
      throw new InputError(`The number ${quoted(text)} can be read in two ways.`, remedy, { line });
    }
    const [mark, other] = isSemicolons ? DECIMAL_MARKS.toReversed() : DECIMAL_MARKS;
    this.numbers.choose(mark!);
    if (!hasComma) return;
    this.builder.notice(
      `${quoted(text)} on line ${line} was read as ${parseNumber(text, mark!)}. If that is wrong, use --decimal ${other}.`,
    );
  }

  private settleDates({ text, line }: Sample): void {
    const { choices } = this.dates;
    if (!/^\d+\.\d+\./.test(text) || !choices.includes("dmy")) {
      const remedy = choices.map((order) => `--date-order ${order} (${ORDER_NAMES[order]})`).join(" or ");
      throw new InputError(`The date ${quoted(text)} can be read in more than one way.`, `Use ${remedy}.`, {
        line,
      });
    }
    this.dates.choose("dmy");
    this.builder.notice(
      `${quoted(text)} on line ${line} was read day first. If that is wrong, use --date-order.`,
    );
  }
}

function shown({ text, line }: Sample): string {
  return `${quoted(text)} on line ${line} shows`;
}
