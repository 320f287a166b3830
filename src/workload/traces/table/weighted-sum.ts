import { InputError } from "../../../base/errors.ts";
import { formatCount } from "../../../base/format.ts";
import { quoted } from "../../../base/printable.ts";
import type { Header } from "./names.ts";

/** A size such as `0.0002*prompt + 0.03*output + 0.1`. */
export interface WeightedSum {
  readonly terms: readonly { readonly column: number; readonly factor: number }[];
  readonly constant: number;
}

const LONGEST_SUM = 2000;
const NUMBER = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** Matches the position before a plus or a minus, unless that is the sign of an exponent. */
const BETWEEN_TERMS = /(?=[+-])(?<!(?:^|[\s*/+-])[\d.]+e)/i;

/** Whether the user's text for the size is arithmetic, rather than a column's name. */
export function isSum(text: string | number | undefined, header: Header): text is string {
  if (typeof text !== "string" || header.names.includes(text)) return false;
  return /[*/+]/.test(text) || (text.includes("-") && header.locate(text) < 0);
}

/** Parses numbers, column names and the four arithmetic operators. The text is never evaluated as code. */
export function parseSum(text: string, header: Header): WeightedSum | InputError {
  const malformed = new InputError(
    `${quoted(text)} is neither a column nor a weighted sum of columns.`,
    "Write a sum like 0.0002*prompt+0.03*output+0.1, with one column in each term and no brackets.",
  );
  if (text.length > LONGEST_SUM) {
    const problem = `A weighted sum may have at most ${formatCount(LONGEST_SUM)} characters.`;
    return new InputError(problem, "Work the size out in a column of its own.");
  }
  const terms: { column: number; factor: number }[] = [];
  let constant = 0;
  for (const term of text.trim().split(BETWEEN_TERMS)) {
    let factor = term.startsWith("-") ? -1 : 1;
    let column = -1;
    for (const part of term.replace(/^[+-]/, "").split(/(?=[*/])/)) {
      const word = part.replace(/^[*/]/, "").trim();
      const divides = part.startsWith("/");
      if (NUMBER.test(word)) factor = divides ? factor / Number(word) : factor * Number(word);
      else if (divides || column >= 0 || !isName(word, header)) return malformed;
      else {
        column = header.locate(word);
        if (column < 0) return header.lacks(word, "to take the size from");
      }
    }
    if (!Number.isFinite(factor)) return malformed;
    if (column < 0) constant += factor;
    else terms.push({ column, factor });
  }
  return terms.length > 0 ? { terms, constant } : malformed;
}

/** Names are matched without their punctuation, so this check stops a grouping bracket from being silently ignored. */
function isName(word: string, { names }: Header): boolean {
  return names.includes(word) || /^[\p{L}\p{N}_@][\p{L}\p{N}_. ]*$/u.test(word);
}
