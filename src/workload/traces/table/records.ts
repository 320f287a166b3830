import { located } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import { pastLimit } from "../../columns.ts";
import { BadRow } from "../bad-row.ts";
import type { Role } from "../option-values.ts";
import { Row } from "../row.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { TraceMetadata } from "../types.ts";
import { DIALECTS } from "./dialects.ts";
import { listed, plainName } from "./names.ts";
import { findRoles, hasTimes } from "./roles.ts";
import { namesIn } from "./rules.ts";
import { Table, type TableKind } from "./table.ts";

/** A record may lack keys that others have, so the columns are chosen after this many. */
const SAMPLED_RECORDS = 100;
/**
 * If a needed column is still missing, sampling goes on up to this many, since a log may open with lines about
 * other things.
 */
const MOST_SAMPLED_RECORDS = 10_000;

export type Fields = Iterable<readonly [name: string, text: string]>;

/** Lays records of named fields out as the rows of a table, with a column for each name. */
export class Records {
  private readonly names: string[] = [];
  private readonly columnOfKey = new Map<string, number>();
  private readonly row = new Row();
  private sample: { cells: string[]; line: number }[] = [];
  private sampledCharacters = 0;
  private table: Table | undefined;
  private known: ReadonlySet<string> | undefined;

  constructor(
    private readonly kind: TableKind,
    private readonly builder: TraceBuilder,
  ) {}

  /** For a format that lists its columns ahead of the records. If they are enough, no records need be sampled. */
  expect(keys: readonly string[]): void {
    for (const key of keys) this.columnFor(key);
    if (this.hasColumns) this.open();
  }

  take(fields: Fields, line: number): void {
    const { names, table } = this;
    const width = names.length;
    const cells = names.map(() => "");
    for (const { 0: key, 1: text } of fields) {
      const column = this.columnOfKey.get(key) ?? this.columnFor(key);
      if (column >= 0) cells[column] = text;
    }
    if (table) {
      if (names.length > width) {
        table.widen([...names]);
        names.push(...table.names.slice(names.length));
      }
      table.take(this.row.fill(cells, line));
      return;
    }
    this.builder.defer();
    const count = this.sample.push({ cells, line });
    for (const cell of cells) this.sampledCharacters += cell.length + 1;
    const isFull = count === MOST_SAMPLED_RECORDS || this.sampledCharacters > LIMITS.lineBytes;
    if (isFull || (count % SAMPLED_RECORDS === 0 && this.hasColumns)) this.open();
  }

  /** The sampled records are read first, so that errors are reported in the order of the file. */
  refuse(error: unknown, line: number): void {
    if (!this.table && error instanceof BadRow && this.hasColumns) this.open();
    this.builder.refuse(error, line);
  }

  /** The names of the fields whose values matter, once enough records have come to tell. */
  get usedNames(): readonly string[] | undefined {
    return this.table?.usedNames;
  }

  finish(): TraceMetadata {
    if (!this.table && this.sample.length === 0)
      return { format: this.kind.format, columns: {}, unit: undefined };
    return (this.table ?? this.open()).finish();
  }

  private get hasColumns(): boolean {
    const { header, columns } = findRoles(this.names, this.builder, this.kind.dialect);
    const { columns: chosen = {}, where = {} } = this.builder.options;
    const isFound = (role: string): boolean => columns[role as Role] >= 0;
    return (
      hasTimes(columns) &&
      Object.entries(chosen).every(([role, name]) => name === "none" || isFound(role)) &&
      Object.keys(where).every((name) => header.locate(name) >= 0 || isFound(name))
    );
  }

  private open(): Table {
    const { sample } = this;
    this.table = located(
      () => new Table([...this.names], this.kind, this.builder),
      () => ({ line: sample[0]?.line }),
    );
    // The columns that the dialect derives keep their places when more keys come.
    this.names.push(...this.table.names.slice(this.names.length));
    this.sample = [];
    for (const { cells, line } of sample) this.table.take(this.row.fill(cells, line));
    return this.table;
  }

  /**
   * Returns a key's column, or -1 for a late nested key that no dialect uses. Servers log every request header,
   * and clients can send any number of those.
   */
  private columnFor(key: string): number {
    if (this.table && key.includes(".") && !this.isKnown(key)) return -1;
    if (this.columnOfKey.size === LIMITS.jsonKeys) throw pastLimit(LIMITS.jsonKeys, "different keys");
    // Records that spell a key differently still share its column; `_id` beside `id` does not.
    let column = this.names.findIndex((name) => name.trim().toLowerCase() === key.trim().toLowerCase());
    if (column < 0) column = this.names.push(key) - 1;
    this.columnOfKey.set(key, column);
    return column;
  }

  private isKnown(key: string): boolean {
    const lists = (): string[] =>
      [...DIALECTS, this.kind.dialect].flatMap((one) => [
        ...Object.values(one?.names ?? {}),
        ...namesIn(one ?? {}),
      ]);
    this.known ??= new Set(listed(lists().join(" ")).map(([name]) => name));
    return this.known.has(plainName(key));
  }
}
