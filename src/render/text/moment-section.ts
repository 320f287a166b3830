import { hanging } from "./wrap.ts";

/** A term, and the lines that stand beside it. */
export interface Definition {
  readonly term: string;
  readonly lines: readonly string[];
}

export type Entry = string | Definition;

export interface MomentSection {
  readonly title: string;
  readonly text: readonly Entry[];
}

/** Wraps a section's entries to a width, with its terms in a column of their own. */
export function wrapEntries(entries: readonly Entry[], width: number): string[] {
  const termWidth = entries.reduce(
    (widest, entry) => (typeof entry === "string" ? widest : Math.max(widest, entry.term.length + 2)),
    0,
  );
  return entries.flatMap((entry) =>
    typeof entry === "string"
      ? hanging("", [entry], width)
      : hanging(entry.term.padEnd(termWidth), entry.lines, width),
  );
}
