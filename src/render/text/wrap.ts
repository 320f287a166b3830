import { wrapped } from "../../base/format.ts";

/** The width to which the log commands wrap their prose. */
export const WIDTH = 80;

export const wrap = (text: string, width = WIDTH): string[] => wrapped(text, width);

/** A label, and beside it lines that are wrapped to keep their own column. */
export function hanging(label: string, lines: readonly string[], width = WIDTH): string[] {
  const room = Math.max(20, width - label.length);
  return lines
    .flatMap((line) => wrap(line, room))
    .map((line, i) => (i === 0 ? label : " ".repeat(label.length)) + line);
}
