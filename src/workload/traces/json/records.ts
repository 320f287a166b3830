import { InputError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import { pastLimit } from "../../columns.ts";
import { eachRow, type TextInput } from "../input.ts";
import { BadRow, type Reading, type Understanding } from "../reading.ts";
import { withoutRemarks } from "../remarks.ts";
import { Row } from "../row.ts";
import { wholeLine } from "../split.ts";
import { USUAL_NAMES } from "../table/roles.ts";
import { Table } from "../table/table.ts";
import { endOfValue, parseJson, REMARK, walkJson } from "./values.ts";

/** A record may lack keys that others have, so the columns are chosen after this many. */
const SAMPLED_RECORDS = 100;

/** Jobs as JSON objects: one a line, in an array, or in an array under a key. */
export async function readJsonTable(input: TextInput, reading: Reading): Promise<Understanding> {
  const head = withoutRemarks(input.head);
  const listKey = findListKey(head);
  const isLines =
    reading.options.format === "jsonl" || (listKey === undefined && /^\s*\{.*\}[ \t]*(\n|$)/.test(head));
  const records = new Records(isLines ? "jsonl" : "json", reading);

  if (isLines) {
    await eachRow(input.chunks, wholeLine, (row) => {
      try {
        const text = row.cell(0);
        if (REMARK.test(text)) return;
        // This refuses deep nesting before the parser meets it.
        endOfValue(text, 0);
        records.take(parseJson(text), row.line);
      } catch (error) {
        records.refuse(error, row.line);
      }
    });
  } else {
    await walkJson(
      input.chunks,
      {
        enters: (path, opener) =>
          opener === "["
            ? path.length === 0 || (path.length === 1 && path[0] === listKey)
            : path.length === 0 && listKey !== undefined,
        value(path, value, line): void {
          if (listKey === undefined || path.length === 2) records.take(value, line);
        },
      },
      (error, line) => records.refuse(error, line),
    );
  }
  return records.finish();
}

/** The key under which a document lists its records, if it is not itself a record or a list. */
function findListKey(head: string): string | undefined {
  if (!/^\s*\{/.test(head)) return undefined;
  const start = head.indexOf("{");
  const end = endOfValue(head, start);
  if (end >= 0 && /^\s*\{/.test(head.slice(end))) return undefined;
  const keys = [...head.matchAll(/"([\w -]{1,50})"\s*:\s*\[\s*(?:\{|\](?<="jobs"\s*:\s*\[\s*\]))/g)].map(
    ([, key]) => key!,
  );
  return keys.find((key) => /^(jobs|tasks|data|records|rows|items|results)$/i.test(key)) ?? keys[0];
}

/** The header and rows of a table that is stored by columns or as `{columns, data}`, as pandas and R write them. */
function recordsInColumns(value: unknown): unknown[] | undefined {
  const table: Record<string, unknown> = Array.isArray(value) ? {} : Object(value);
  if (Array.isArray(table.columns) && Array.isArray(table.data)) return [table.columns, ...table.data];
  const isColumn = (column: unknown): column is Record<string, unknown> =>
    typeof column === "object" && column !== null && Object.keys(column).every((key) => /^\d+$/.test(key));
  const columns = Object.values(table);
  if (columns.length === 0 || columns.length > LIMITS.jsonKeys || !columns.every(isColumn)) return undefined;
  const rows = Object.keys(columns[0]!);
  if (columns.some((column) => Object.keys(column).length !== rows.length)) {
    throw new InputError("The columns differ in length.", "Give each a value for every job.");
  }
  return [Object.keys(table), ...rows.map((row) => columns.map((column) => column[row] ?? null))];
}

/** Lays records out as the rows of a table, with a column for each key. */
class Records {
  private readonly names: string[] = [];
  private readonly columnOfKey = new Map<string, number>();
  private readonly row = new Row();
  private sample: { cells: string[]; line: number }[] = [];
  private table: Table | undefined;

  constructor(
    private readonly format: "json" | "jsonl",
    private readonly reading: Reading,
  ) {
    this.names.push(...(reading.options.header ?? []));
  }

  take(value: unknown, line: number): void {
    const records = this.names.length === 0 ? recordsInColumns(value) : undefined;
    for (const record of records ?? [value]) this.takeRecord(record, line);
  }

  private takeRecord(record: unknown, line: number): void {
    if (typeof record !== "object" || record === null) {
      throw new BadRow("This record is not an object.", 'Write each job like {"release": 0, "size": 2}.');
    }
    const known = this.names.length;
    const cells = this.names.map(() => "");
    if (!Array.isArray(record)) this.spread(record, "", cells);
    else if (known > 0) cells.splice(0, known, ...record.slice(0, known).map((value) => this.text(value)));
    else {
      for (const name of record.slice(0, LIMITS.jsonKeys)) this.names.push(this.text(name));
      return;
    }
    if (this.table) {
      if (this.names.length > known) this.table.widen(this.names);
      this.table.take(this.row.fill(cells, line));
      return;
    }
    const isLong = cells.some((cell) => cell.length > LIMITS.lineBytes / SAMPLED_RECORDS);
    if (this.sample.push({ cells, line }) === SAMPLED_RECORDS || isLong) this.open();
  }

  /** An earlier record's fault comes first, and so does its place in the count. */
  refuse(error: unknown, line: number): void {
    if (!this.table && this.sample.length > 0 && error instanceof BadRow) this.open();
    this.reading.refuse(error, line);
  }

  finish(): Understanding {
    if (this.names.length === 0 && this.sample.length === 0)
      return { format: this.format, columns: {}, unit: undefined };
    return (this.table ?? this.open()).finish();
  }

  private open(): Table {
    const { sample, format, reading } = this;
    try {
      this.table = new Table(this.names, { format, usualNames: USUAL_NAMES }, reading);
    } catch (error) {
      throw error instanceof InputError ? error.at({ line: sample[0]?.line }) : error;
    }
    this.sample = [];
    for (const { cells, line } of sample) this.table.take(this.row.fill(cells, line));
    return this.table;
  }

  /** Nested keys are joined with dots. */
  private spread(record: object, prefix: string, cells: string[]): void {
    for (const [key, value] of Object.entries(record)) {
      if (typeof value === "object" && value !== null && !Array.isArray(value)) {
        this.spread(value, `${prefix}${key}.`, cells);
      } else cells[this.columnFor(prefix + key)] = this.text(value);
    }
  }

  private columnFor(key: string): number {
    let column = this.columnOfKey.get(key);
    if (column !== undefined) return column;
    if (this.columnOfKey.size === LIMITS.jsonKeys) throw pastLimit(LIMITS.jsonKeys, "different keys");
    // Records that spell a key differently still share its column; `_id` beside `id` does not.
    column = this.names.findIndex((name) => name.trim().toLowerCase() === key.trim().toLowerCase());
    if (column < 0) column = this.names.push(key) - 1;
    this.columnOfKey.set(key, column);
    return column;
  }

  private text(value: unknown): string {
    if (typeof value === "string") return value;
    if (typeof value === "number" && this.reading.options.decimal === "comma")
      return String(value).replace(".", ",");
    // A pair within a list of machines is a range, as a log writes it.
    if (Array.isArray(value))
      return value
        .map((item) => (Array.isArray(item) ? item.map((end) => this.text(end)).join("-") : this.text(item)))
        .join(" ");
    return value === null ? "" : typeof value === "object" ? "{…}" : String(value);
  }
}
