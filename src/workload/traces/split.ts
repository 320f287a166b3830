import { NEWLINE, QUOTE, SPACE, TAB } from "./ascii.ts";
import type { Row } from "./row.ts";

/** As a delimiter, this stands for any run of spaces and tabs. */
export const WHITESPACE = " ";
export const NEEDS_MORE = -1;

/**
 * Fills `row` from `start` in a text of whole lines, and returns where the next row starts.
 * If a quoted field runs past the text and this is not the last of it, it returns NEEDS_MORE.
 */
export type Splitter = (row: Row, text: string, start: number, isLast: boolean) => number;

export const wholeLine: Splitter = (row, text, start) => {
  const end = text.indexOf("\n", start);
  row.begin(text);
  row.push(start, end);
  return end + 1;
};

/** Splits as RFC 4180 does, and allows spaces round a field. Unlike a CSV library, it makes no string per field. */
export function splitter(delimiter: string, { quotes }: { quotes: boolean }): Splitter {
  const isSpaced = delimiter === WHITESPACE;
  const separator = delimiter.charCodeAt(0);
  const otherSeparator = isSpaced ? TAB : separator;
  const isPadding = (code: number): boolean => code === SPACE || (code === TAB && separator !== TAB);
  const endsField = (code: number): boolean =>
    code === separator || code === otherSeparator || code === NEWLINE;

  /** Adds the quoted field that opens at `open` and returns its end, or 0 if it is not one after all. */
  function quotedField(row: Row, text: string, open: number, isLast: boolean): number {
    const firstQuote = text.indexOf('"', open + 1);
    let close = firstQuote;
    while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
    if (close < 0 && !isLast) return NEEDS_MORE;
    let breaks = 0;
    for (let i = open; i < close; i++) if (text.charCodeAt(i) === NEWLINE) breaks++;
    let end = close + 1;
    while (!isSpaced && isPadding(text.charCodeAt(end))) end++;
    if (close < 0 || !endsField(text.charCodeAt(end))) {
      // A quote that closes on the same line is only part of the text, as in `"big" job`.
      row.hasOpenQuote ||= close < 0 || breaks > 0;
      return 0;
    }
    row.breaks += breaks;
    row.pushQuoted(open + 1, close, close > firstQuote);
    return end;
  }

  return (row, text, start, isLast) => {
    row.begin(text);
    for (let i = start; ; i++) {
      let code = text.charCodeAt(i);
      while (isPadding(code)) code = text.charCodeAt(++i);
      if (isSpaced && code === NEWLINE) return i + 1;

      const end = code === QUOTE && quotes ? quotedField(row, text, i, isLast) : 0;
      if (end === NEEDS_MORE) return NEEDS_MORE;
      if (end > 0) {
        i = end;
        code = text.charCodeAt(i);
      } else {
        const first = i;
        while (!endsField(code)) code = text.charCodeAt(++i);
        row.push(first, i);
      }
      if (code === NEWLINE) return i + 1;
    }
  };
}
