import type { Row } from "../row.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { JobRecord } from "../types.ts";
import type { Header } from "./names.ts";

/** The columns by which a load test's totals are told from the requests that they add up. */
export interface NestingColumns {
  readonly thread: string;
  /** A request that was made of several, such as a page and its redirect, is followed by `label-0`, `label-1` and so on. */
  readonly label: string;
  /** A row is the total of a group of requests if it matches in the first of these columns that the table has. */
  readonly totals: readonly (readonly [column: string, pattern: RegExp])[];
}

interface Sample {
  readonly row: number;
  readonly release: number;
  readonly size: number;
  readonly label: string;
  readonly isTotal: boolean;
}

/**
 * Adds a load test's rows as jobs, except for a total whose parts are in the file too, just before or after it on the
 * same thread. A total with no parts is the only record of its work, and stays.
 */
export class Nesting {
  private readonly lastOnThread = new Map<string, Sample>();
  private readonly columns: readonly number[];
  private readonly totalMark: RegExp | undefined;

  constructor(
    { thread, label, totals }: NestingColumns,
    header: Header,
    private readonly builder: TraceBuilder,
  ) {
    const [marked, mark] = totals.find(([name]) => header.named(name).length > 0) ?? [];
    this.totalMark = mark;
    this.columns = [thread, label, marked].map((name) => header.named(name)[0] ?? -1);
  }

  add(job: JobRecord, row: Row): void {
    const { builder } = this;
    const { release, size } = job;
    const [thread = "", label = "", mark = ""] = this.columns.map((column) => row.cell(column));
    const isTotal = this.totalMark?.test(mark) ?? false;
    const last = this.lastOnThread.get(thread);
    if (last && isTotal && release <= last.release && size >= last.size) {
      builder.skip("total-row");
      return;
    }
    const isInLast = last && size > 0 && release >= last.release && release < last.release + last.size;
    if (isInLast && (last.isTotal ? thread !== "" || !isTotal : label.startsWith(`${last.label}-`)))
      builder.totalRows.add(last.row);
    if (size > 0) this.lastOnThread.set(thread, { row: builder.table.length, release, size, label, isTotal });
    builder.add(job, row.line);
  }
}
