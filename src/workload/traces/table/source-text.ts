import type { Row } from "../row.ts";
import { type Roles, usedColumns } from "./roles.ts";

/** A longer line is no use beside a job. */
const LONGEST_LINE = 400;

/**
 * What to show as the source of a row's job: its line in the file's opening text or, if it has no short line to
 * itself, the fields that were taken from it. `clock` is a column whose value such a line must hold.
 */
export function sourceText(row: Row, clock: number, head: string, roles: Roles): string {
  const line = head.split("\n", row.line)[row.line - 1] ?? "";
  if (line.length <= LONGEST_LINE && line.includes(row.cell(clock))) return line.trim();
  const filled = [...usedColumns(roles)].filter((column) => !row.isEmpty(column));
  return filled.map((column) => `${roles.header.nameOf(column)}=${row.cell(column)}`).join(" ");
}
