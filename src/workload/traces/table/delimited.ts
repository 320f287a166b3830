import { InputError, located } from "../../../base/errors.ts";
import { formatCount } from "../../../base/format.ts";
import { quoted } from "../../../base/printable.ts";
import { HASH, isDigit } from "../ascii.ts";
import { BadRow } from "../bad-row.ts";
import { eachRow } from "../input.ts";
import { Row } from "../row.ts";
import { splitter, WHITESPACE, wholeLine } from "../split.ts";
import type { TextTrace } from "../text-trace.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { TraceMetadata } from "../types.ts";
import { fixedWidthCutter } from "./fixed-width.ts";
import { listNames, plainName } from "./names.ts";
import { findRoles, hasTimes } from "./roles.ts";
import { isValue, type TableStructure } from "./structure.ts";
import { Table, type TableKind } from "./table.ts";
import { startsAsTotal } from "./totals.ts";

/**
 * Matches a comment, a code fence or a database's count of rows. An id may start with # too, so this is only for
 * incomplete rows.
 */
const COMMENT = /^(#|```|\(\d+ rows?\)$)/;
const RULE = /^[-+=: ]*$/;
/** At most this many rows at the end of a table are taken for its totals. */
const MOST_TOTALS = 5;

/** Reads a table of delimited or fixed-width text, such as CSV or TSV. */
export async function readDelimited(input: TextTrace): Promise<TraceMetadata> {
  const { builder } = input;
  const structure = await input.structure();
  const { names, delimiter, rule } = structure;
  if (!builder.options.columns && !builder.options.header) {
    if (!hasTimes(findRoles(names, builder).columns) && !holdsValues(input.head, delimiter))
      throw noTrace(input.head);
    if (names.every((name) => name === "")) throw lacksHeader(structure);
  }
  const table = openTable(structure, { format: delimiter === "\t" ? "tsv" : "csv", delimiter }, builder);
  const leastWidth = names.findLastIndex((name) => name !== "") + 1 || names.length;
  // A column that the dialect derives is not in the file.
  const clock = table.clock < names.length ? table.clock : 0;
  const spare = new Row();
  /** Rows labelled as totals are held back, because they count as such only if they are the last. */
  const totals: { cells: string[]; line: number }[] = [];

  function take(row: Row): void {
    const isWhole = row.count >= leastWidth && row.isBlank(names.length) && !row.hasOpenQuote;
    const isPlain = isWhole && isDigit(row.initial(clock)) && row.initial(0) !== HASH;
    if (!isPlain && (isHeaderAgain(row, names, clock) || isDecoration(row, isWhole))) return;
    const isTotal = startsAsTotal(row);
    while (totals.length > (isTotal ? MOST_TOTALS - 1 : 0)) {
      const { cells, line } = totals.shift()!;
      accept(spare.fill(cells, line), cells.length >= leastWidth);
    }
    if (isTotal) totals.push({ cells: row.cells(), line: row.line });
    else accept(row, isWhole);
  }

  function accept(row: Row, isWhole: boolean): void {
    if (isWhole) table.take(row);
    else builder.refuse(malformedRow(row, leastWidth, delimiter), row.line);
  }

  const cut = rule === undefined ? undefined : fixedWidthCutter(rule);
  await eachRow(
    input.chunks,
    cut ? wholeLine : splitter(delimiter, { quotes: true }),
    (row) => {
      if (row.line > structure.lastHeadingLine) take(cut ? row.fill(cut(row.untrimmed(0)), row.line) : row);
    },
    cut ? undefined : (text, start, line) => (totals.length > 0 ? start : table.takePlain(text, start, line)),
  );
  for (const _ of totals) builder.skip("total-row");
  if (builder.progress === 0 && structure.hasPreamble) {
    const problem = `Found no jobs: nothing follows ${listNames(names)}, which looks like the header.`;
    throw new InputError(problem, "Put the header above the rows, or name the columns with --header.", {
      line: structure.headerLine,
    });
  }
  return table.finish();
}

/** Makes the table, so that any error about its columns gives the header's line. */
export function openTable(
  { names, headerLine, rule }: TableStructure,
  kind: TableKind,
  builder: TraceBuilder,
): Table {
  builder.useOption("header");
  if (rule === undefined) builder.useOption("delimiter");
  return located(
    () => new Table(names, kind, builder),
    () => ({ line: headerLine || undefined }),
  );
}

/** Whether a row repeats the header, as happens where several exports were joined end to end. */
export function isHeaderAgain(row: Row, names: readonly string[], column: number): boolean {
  return names[column] !== "" && plainName(row.cell(column)) === plainName(names[column]!);
}

/** Whether a row is a line of dashes or a comment, and so no record. */
export function isDecoration(row: Row, isWhole: boolean): boolean {
  const cells = row.cells();
  return (isWhole ? /^#(\s|$)/ : COMMENT).test(cells[0]!) || cells.every((cell) => RULE.test(cell));
}

export function malformedRow(row: Row, width: number, delimiter: string): BadRow {
  if (row.hasOpenQuote)
    return new BadRow("A quote opens here and is never closed.", "Close it, or remove it.");
  const remedy =
    row.count < width ? "Complete the row." : `Put quotes round a value that holds "${delimiter}".`;
  return new BadRow(`This row has ${formatCount(row.count, "field")}, where ${width} are expected.`, remedy);
}

/** Whether a fair share of the opening lines hold a number or a date in a field of its own, as any table of jobs does. */
function holdsValues(head: string, delimiter: string): boolean {
  const lines = head.match(/^[ \t]*[^#\s].*/gm)?.slice(0, 200) ?? [];
  const hasValue = (line: string): boolean =>
    line
      .slice(0, 2000)
      .split(delimiter === WHITESPACE ? /[\s,;|]/ : delimiter)
      .some((cell) => isValue(cell.replaceAll('"', "").trim()) || /\d:\d\d/.test(cell));
  return (
    lines.filter(hasValue).length >= (lines.length - 1) / 3 && (lines.length > 1 || delimiter !== WHITESPACE)
  );
}

function noTrace(head: string): InputError {
  return new InputError(
    `This does not look like a trace: it has no rows of times or numbers. It starts with ${quoted(head.trim().split("\n", 1)[0]!)}.`,
    "A trace says when each job arrived and how long it ran. docs/formats.md lists the kinds that Flowshed reads.",
  );
}

function lacksHeader({ sample }: TableStructure): InputError {
  return new InputError(
    `Found no header that names the columns. The file starts with ${listNames(sample)}.`,
    "Name them in order, as in --header id,release,size, or give the format with --format.",
  );
}
