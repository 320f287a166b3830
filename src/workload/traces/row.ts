import { LIMITS } from "../../base/limits.ts";
import { pastLimit } from "../columns.ts";
import { isDigit, MINUS, POINT, QUOTE, SPACE, ZERO } from "./ascii.ts";

/** Up to this many digits, a whole number over a power of ten is exactly what Number() gives. */
export const EXACT_DIGITS = 15;
export const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/**
 * One record's fields, as offsets into a larger text. The object is reused, so that reading a plain row
 * allocates nothing.
 */
export class Row {
  text = "";
  count = 0;
  /** The line on which the record starts, counted from 1. */
  line = 0;
  /** How many line breaks its quoted fields hold. */
  breaks = 0;
  hasOpenQuote = false;
  private hasEscapes = false;
  private starts = new Int32Array(32);
  private ends = new Int32Array(32);

  begin(text: string): void {
    this.text = text;
    this.count = this.breaks = 0;
    this.hasOpenQuote = this.hasEscapes = false;
  }

  push(start: number, end: number): void {
    if (this.count === this.starts.length) this.grow();
    this.starts[this.count] = start;
    this.ends[this.count++] = end;
  }

  /** Adds the text between two quotes. */
  pushQuoted(start: number, end: number, hasEscapes: boolean): void {
    this.hasEscapes ||= hasEscapes;
    this.push(start, end);
  }

  fill(cells: readonly string[], line: number): this {
    this.begin(cells.join(""));
    this.line = line;
    let start = 0;
    for (const { length } of cells) {
      this.push(start, start + length);
      start += length;
    }
    return this;
  }

  /** A field's text, trimmed. It is empty for a column that the row lacks. */
  cell(column: number): string {
    if (this.isEmpty(column)) return "";
    const text = this.untrimmed(column).trim();
    const isEscaped = this.hasEscapes && this.text.charCodeAt(this.starts[column]! - 1) === QUOTE;
    return isEscaped ? text.replaceAll('""', '"') : text;
  }

  untrimmed(column: number): string {
    return this.text.slice(this.starts[column], this.ends[column]);
  }

  cells(): string[] {
    return Array.from({ length: this.count }, (_, column) => this.cell(column));
  }

  isEmpty(column: number): boolean {
    return column < 0 || column >= this.count || this.starts[column] === this.ends[column];
  }

  /** Whether there is nothing but spaces and control characters from this column on. */
  isBlank(from = 0): boolean {
    for (let column = from; column < this.count; column++) {
      if (this.isEmpty(column)) continue;
      const first = this.initial(column);
      if ((first > SPACE && first < 127) || /[^\s\p{Cc}]/u.test(this.cell(column))) return false;
    }
    return true;
  }

  /** The code of a field's first character. */
  initial(column: number): number {
    return this.text.charCodeAt(this.starts[column]!);
  }

  /** The value of a field such as 12 or -3.5, and NaN for any other. */
  plainNumber(column: number, allowPoint = true): number {
    if (this.isEmpty(column)) return Number.NaN;
    const { text } = this;
    const start = this.starts[column]!;
    const end = this.ends[column]!;
    const first = text.charCodeAt(start) === MINUS ? start + 1 : start;
    let value = 0;
    let point = -1;
    for (let i = first; i < end; i++) {
      const code = text.charCodeAt(i);
      if (isDigit(code)) value = value * 10 + (code - ZERO);
      else if (code === POINT && allowPoint && point < 0) point = i;
      else return Number.NaN;
    }
    const digits = end - first - (point < 0 ? 0 : 1);
    if (digits === 0) return Number.NaN;
    if (digits > EXACT_DIGITS) return Number(text.slice(start, end));
    if (point >= 0) value /= POWERS_OF_TEN[end - point - 1]!;
    return first > start ? -value : value;
  }

  /** A field as an id: the number if it is nothing but that number's digits, and otherwise the text. */
  id(column: number): string | number {
    const value = this.plainNumber(column, false);
    const length = this.ends[column]! - this.starts[column]!;
    const isExact = value >= 0 && length <= EXACT_DIGITS && (this.initial(column) > ZERO || length === 1);
    return isExact ? value : this.cell(column);
  }

  /** The numbers of a field such as `3 17 42`, if it holds only such numbers, all below `bound`. */
  plainList(column: number, bound: number): number[] | undefined {
    const { text } = this;
    const end = this.ends[column]!;
    const list: number[] = [];
    let value = -1;
    for (let i = this.starts[column]!; i <= end; i++) {
      const code = i < end ? text.charCodeAt(i) : SPACE;
      if (isDigit(code)) {
        value = (value < 0 ? 0 : value * 10) + (code - ZERO);
        if (value >= bound) return undefined;
      } else if (code === SPACE && value >= 0) {
        list.push(value);
        value = -1;
      } else return undefined;
    }
    return list;
  }

  private grow(): void {
    if (this.count >= LIMITS.columns) throw pastLimit(LIMITS.columns, "columns");
    this.starts = Int32Array.of(...this.starts, ...this.starts);
    this.ends = Int32Array.of(...this.ends, ...this.ends);
  }
}
