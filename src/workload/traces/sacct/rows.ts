import { formatCount } from "../../../base/format.ts";
import { eachRow } from "../input.ts";
import { Row } from "../row.ts";
import { type Splitter, splitter, wholeLine } from "../split.ts";
import { fixedWidthCutter, utf8Width } from "../table/fixed-width.ts";
import type { TableStructure } from "../table/structure.ts";
import type { TextTrace } from "../text-trace.ts";
import { Aligner, type Alignment } from "./align.ts";
import { isDate } from "./fields.ts";

/** Receives sacct's rows. A row that could not be aligned with the columns is passed on as it is. */
export interface RowSink {
  /** The columns whose values matter. */
  readonly used: readonly number[];
  /** Whether a row is a header or a comment. */
  ignores(row: Row): boolean;
  take(row: Row): void;
}

interface Lines {
  readonly pieces: string[];
  readonly line: number;
  readonly count: number;
  readonly fit: Alignment;
}

/** The rows of `sacct` without -P. A value that overflows its column pushes the rest along. */
export function eachFixedRow(
  input: TextTrace,
  { names, lastHeadingLine }: TableStructure,
  rule: string,
  sink: RowSink,
): Promise<void> {
  const aligner = new Aligner(names, " ", []);
  const cutters = [fixedWidthCutter(rule, utf8Width), fixedWidthCutter(rule)];

  function cellsOf(text: string): string[] {
    for (const cut of cutters) {
      const cells = cut(text);
      if (aligner.hasAnchors(cells)) return cells;
    }
    const words = text.trim().split(/\s+/);
    const fit = aligner.fit(words);
    return fit.isWhole ? aligner.cells(words, fit) : cutters[0]!(text);
  }

  return eachRow(input.chunks, wholeLine, (row) => {
    if (row.line > lastHeadingLine && !sink.ignores(row.fill(cellsOf(row.untrimmed(0)), row.line)))
      sink.take(row);
  });
}

/** The rows of `sacct -P`, whose free text may hold separators and line breaks. */
export async function eachSeparatedRow(
  input: TextTrace,
  structure: TableStructure,
  sink: RowSink,
): Promise<void> {
  const { builder } = input;
  const { names, delimiter, lastHeadingLine } = structure;
  const aligner = new Aligner(names, delimiter, sink.used);
  const { lastColumn } = aligner;
  const spare = new Row();
  /** The lines so far of a record that is not yet complete. */
  let held: Lines | undefined;
  const loose = { lines: 0, first: 0 };
  let hasRecords = false;

  function takeWhole({ pieces, line, fit }: Lines): void {
    hasRecords = true;
    try {
      spare.fill(aligner.cells(pieces, fit), line);
    } catch (error) {
      builder.refuse(error, line);
      return;
    }
    sink.take(spare);
  }

  /**
   * Deals with held lines that never became a record. If the first or last column is free text, they are taken
   * as more of a neighbour's text.
   */
  function flushHeld(): void {
    if (!held) return;
    const { pieces, line, count, fit } = held;
    held = undefined;
    if (spare.fill(pieces, line).isBlank() || sink.ignores(spare)) return;
    const isText = aligner.isFree(0) || (hasRecords && aligner.isFree(lastColumn));
    if (isText && !fit.isRecord && pieces.length !== names.length && !pieces.some(isDate)) {
      loose.first ||= line;
      loose.lines += count;
    } else {
      hasRecords = true;
      sink.take(spare);
    }
  }

  function takeLine(pieces: string[], line: number): void {
    let lines: Lines = { pieces, line, count: 1, fit: aligner.fit(pieces) };
    // Two lines of the right length are two records, however strangely their values are written.
    const isNext = held?.pieces.length === names.length && held.count === 1 && pieces.length === names.length;
    if (held && !isNext && aligner.mayContinue(held.fit, lines.fit)) {
      const joined = [...held.pieces.slice(0, -1), `${held.pieces.at(-1)}\n${pieces[0]}`, ...pieces.slice(1)];
      const fit = pieces.length === 1 ? held.fit : aligner.fit(joined);
      if (fit.isWhole || fit.isOpen) {
        lines = { pieces: joined, line: held.line, count: held.count + 1, fit };
        held = undefined;
      }
    }
    flushHeld();
    if (lines.fit.isWhole) takeWhole(lines);
    else held = lines;
  }

  // sacct quotes nothing, but a program that saved its output again may have.
  const separated = splitter(delimiter, { quotes: /[,;\t]/.test(delimiter) || /^\s*"/.test(input.head) });
  // Part of a record may be nothing but separators, which would pass for a blank row.
  const split: Splitter = (row, text, start, isLast) => {
    const next = separated(row, text, start, isLast);
    if (next > start && row.line > lastHeadingLine && row.count > 1 && row.isBlank())
      takeLine(row.cells(), row.line);
    return next;
  };

  await eachRow(input.chunks, split, (row) => {
    // Within free text, what looks like a comment may be the rest of the record.
    if (row.line <= lastHeadingLine || (!held?.fit.isOpen && sink.ignores(row))) return;
    if (held || row.count !== names.length || !aligner.isPlain((column) => row.cell(column)))
      takeLine(row.cells(), row.line);
    else {
      hasRecords = true;
      sink.take(row);
    }
  });
  flushHeld();
  if (loose.lines > 0) {
    const field = names[aligner.isFree(lastColumn) ? lastColumn : 0];
    builder.notice(
      `Took ${formatCount(loose.lines, "line")} for more of a job's ${field}, the first on line ${loose.first}.`,
    );
  }
}
