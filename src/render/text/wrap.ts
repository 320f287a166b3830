/** What the log commands' prose keeps within. */
export const WIDTH = 80;

/** Breaks at spaces, but not within a date or before a bracket. A word that is too long for a line is cut. */
export function wrap(text: string, width = WIDTH): string[] {
  const lines = new RegExp(`\\S.{0,${width - 1}}(?= (?!\\d\\d:\\d\\d|\\(\\d)|$)|\\S.{0,${width - 1}}`, "gu");
  return text.match(lines) ?? [];
}

/** A label, and beside it lines that are wrapped to keep their own column. */
export function hanging(label: string, lines: readonly string[], width = WIDTH): string[] {
  const room = Math.max(20, width - label.length);
  return lines
    .flatMap((line) => wrap(line, room))
    .map((line, i) => (i === 0 ? label : " ".repeat(label.length)) + line);
}
