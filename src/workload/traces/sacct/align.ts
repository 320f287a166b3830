import type { Row } from "../row.ts";
import { fixedWidthCutter, utf8Width } from "../table/fixed-width.ts";
import type { Layout } from "../table/layout.ts";

/** Fields that may hold a pipe, likeliest first. */
const FREE_TEXT = ["jobname", "constraints", "comment", "submitline", "workdir", "admincomment", "extra"];
const TIME_FIELDS = ["submit", "eligible", "start", "end", "elapsed", "elapsedraw"];
export const TIME = /^(\d[\d:.T /+-]*|Unknown|None|INVALID)$/;

/** The columns of those of the fields that are there. */
export function columnsOf(names: readonly string[], fields: readonly string[]): number[] {
  const lower = names.map((name) => name.toLowerCase());
  return fields.map((field) => lower.indexOf(field)).filter((column) => column >= 0);
}

/**
 * sacct neither escapes a pipe in a name nor keeps every value within its column. Returns a function that
 * lines a row up with the columns in the first way that leaves a time in each column of times.
 */
export function aligner({ names, delimiter, rule }: Layout): (row: Row) => void {
  const times = columnsOf(names, TIME_FIELDS);
  const freeText = columnsOf(names, FREE_TEXT);
  const cutters = rule === undefined ? [] : [fixedWidthCutter(rule, utf8Width), fixedWidthCutter(rule)];

  function* alignments(row: Row): Generator<string[]> {
    for (const cut of cutters) yield cut(row.untrimmed(0));
    const cells = rule === undefined ? row.cells() : row.cell(0).split(/\s+/);
    // `sacct -p` ends each line with a pipe, which the names that the user gave may lack.
    for (const whole of cells.at(-1) === "" ? [cells.slice(0, -1), cells] : [cells]) {
      const extra = whole.length - names.length;
      if (extra === 0) yield whole;
      for (const column of extra > 0 ? freeText : []) {
        yield whole.toSpliced(column, extra + 1, whole.slice(column, column + extra + 1).join(delimiter));
      }
    }
  }

  return (row) => {
    if (rule === undefined && row.count === names.length) return;
    let chosen: string[] | undefined;
    for (const cells of alignments(row)) {
      const fits = cells.length === names.length && times.every((column) => TIME.test(cells[column]!));
      if (fits || !chosen) chosen = cells;
      if (fits) break;
    }
    if (chosen) row.fill(chosen, row.line);
  };
}
