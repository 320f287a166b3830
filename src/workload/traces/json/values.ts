import { InputError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import { quoted } from "../../../base/printable.ts";
import { pastLimit } from "../../columns.ts";
import { BACKSLASH, COLON, COMMA, NEWLINE, QUOTE, SPACE } from "../ascii.ts";
import { BadRow } from "../bad-row.ts";
import { consume } from "../input.ts";

/** Setting this bit turns `[` into `{` and `]` into `}`, so one comparison covers both. */
const [BRACE_BIT, OPEN_BRACE, CLOSE_BRACE] = [0x20, 0x7b, 0x7d];
const UNFINISHED = -1;

/** Opens a line that is a comment or a code fence. JSON has neither, but people's files do. */
export const COMMENT = /^[/#`]/;

/** The keys that lead to a value; an array's items all have the empty key. */
export type Path = readonly string[];

export interface JsonVisitor {
  /** Whether to visit this array or object piece by piece, rather than as one value. */
  enters(path: Path, opener: "[" | "{"): boolean;
  value(path: Path, value: unknown, line: number): void;
}

const LONG_INTEGER = /(?<![\d."])\d{16}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?\d[\d.eE+-]*/g;

const quoteLong = (token: string): string => token.replace(/^(-?\d{16,})(\.0+)?$/, '"$1"');

/** A whole number with more digits than a double holds comes back as text, so that two such ids stay two. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(LONG_INTEGER.test(text) ? text.replace(STRING_OR_NUMBER, quoteLong) : text);
  } catch {
    const remedy = "Look for a missing comma, quote or bracket, or a value such as NaN.";
    throw new BadRow(`This is not valid JSON: ${quoted(text.replace(/\s+/g, " "))}.`, remedy);
  }
}

/** Where the value that starts at `start` ends, or UNFINISHED. It does not check the value. */
export function endOfValue(text: string, start: number): number {
  let depth = 0;
  for (let i = start; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === QUOTE) {
      for (i++; i < text.length && text.charCodeAt(i) !== QUOTE; i++)
        if (text.charCodeAt(i) === BACKSLASH) i++;
      if (depth === 0 && i < text.length) return i + 1;
    } else if ((code | BRACE_BIT) === OPEN_BRACE) {
      if (++depth > LIMITS.nesting) throw pastLimit(LIMITS.nesting, "levels of nesting");
    } else if ((code | BRACE_BIT) === CLOSE_BRACE) {
      if (--depth <= 0) return depth === 0 ? i + 1 : i;
    } else if (depth === 0 && (code <= SPACE || code === COMMA || code === COLON)) return i;
  }
  return UNFINISHED;
}

/** Walks JSON of any length, keeping only the current value in memory. Several documents may follow one another. */
export async function walkJson(
  chunks: AsyncIterable<string>,
  visitor: JsonVisitor,
  refuse: (error: unknown, line: number) => void,
): Promise<void> {
  const path: string[] = [];
  const closers: string[] = [];
  let expected: "a value" | "a key" | ":" | "," = "a value";
  let line = 1;

  const nextItem = (): typeof expected => (closers.at(-1) === "}" ? "a key" : "a value");
  const afterValue = (): typeof expected => (closers.length > 0 ? "," : "a value");
  const unexpected = (found: string): InputError =>
    new InputError(
      `This is not valid JSON: ${quoted(found)} stands where ${expected.length > 1 ? expected : `"${expected}"`} should.`,
      "Look for a missing comma, quote or bracket.",
    );

  /** Whether the character was punctuation that this walk deals with itself. */
  function punctuate(char: string): boolean {
    if (char === closers.at(-1) && (expected === "," || expected === nextItem())) {
      closers.pop();
      path.pop();
      expected = afterValue();
    } else if (char === expected) expected = char === ":" ? "a value" : nextItem();
    else if (expected === "a value" && (char === "[" || char === "{") && visitor.enters(path, char)) {
      closers.push(char === "[" ? "]" : "}");
      path.push("");
      expected = nextItem();
    } else return false;
    return true;
  }

  function visit(json: string): void {
    if (expected === "a key") {
      path[path.length - 1] = parseJson(json) as string;
      expected = ":";
      return;
    }
    try {
      visitor.value(path, parseJson(json), line);
    } catch (error) {
      refuse(error, line);
    }
    expected = afterValue();
  }

  /** Returns where the first unfinished value starts. */
  function walk(text: string): number {
    for (let i = 0; i < text.length; ) {
      const char = text[i]!;
      if (char === "\n") line++;
      if (char <= " " || punctuate(char)) {
        i++;
        continue;
      }
      if (COMMENT.test(char)) {
        if (!text.includes("\n", i)) return i;
        i = text.indexOf("\n", i);
        continue;
      }
      const end = endOfValue(text, i);
      if (end === i || (expected !== "a value" && !(expected === "a key" && char === '"')))
        throw unexpected(char);
      if (end === UNFINISHED) return i;
      visit(text.slice(i, end));
      for (; i < end; i++) if (text.charCodeAt(i) === NEWLINE) line++;
    }
    return text.length;
  }

  await consume(
    chunks,
    (text, isLast) => {
      const used = walk(text);
      if (isLast && (used < text.length || closers.length > 0)) {
        throw new InputError("The JSON ends early.", "Copy or export the file again.");
      }
      return used;
    },
    () => line,
  );
}
