import {
  type ColumnData,
  parquetMetadata,
  parquetRead,
  parquetSchema,
  type RowGroup,
  type SchemaElement,
} from "hyparquet";
import { decompressLz4Raw, compressors as library } from "hyparquet-compressors";
import { InputError } from "../../../base/errors.ts";
import { formatCount } from "../../../base/format.ts";
import { LIMITS } from "../../../base/limits.ts";
import { damaged } from "../../../io/unpack.ts";
import { pastLimit } from "../../columns.ts";
import { fieldsOf, textOf } from "../json/fields.ts";
import type { TraceOptions } from "../options.ts";
import { type Fields, Records } from "../table/records.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { TraceMetadata } from "../types.ts";
import { TIMESTAMP_PARSERS, timeWriters } from "./times.ts";

/** The library fails on an empty LZ4 block, which is what a column of nulls has for a dictionary. */
const compressors = {
  ...library,
  LZ4_RAW: (block: Uint8Array, length: number): Uint8Array =>
    length === 0 ? new Uint8Array() : decompressLz4Raw(block, length),
};

/** Where the jobs' times are nested, every column is decoded, this many rows at a time, until they are found. */
const SAMPLED_ROWS = 2000;

/** A Parquet table. An error's line is its row, from 1. */
export async function readParquet(bytes: Uint8Array, builder: TraceBuilder): Promise<TraceMetadata> {
  const records = new Records({ format: "parquet" }, builder);
  let line = 0;
  for await (const rows of batches(bytes, records, builder.options)) {
    for (const row of rows) {
      try {
        records.take(row, ++line);
      } catch (error) {
        records.refuse(error, line);
      }
    }
  }
  return records.finish();
}

async function* batches(
  bytes: Uint8Array,
  records: Records,
  options: TraceOptions,
): AsyncGenerator<Iterable<Fields>> {
  try {
    const file = (bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes))
      .buffer as ArrayBuffer;
    const metadata = parquetMetadata(file);
    if (metadata.num_rows > LIMITS.jobs) throw pastLimit(LIMITS.jobs, "rows");
    const writers = timeWriters(metadata);
    const isPlain = ({ num_children, converted_type }: SchemaElement): boolean =>
      !num_children || converted_type === "LIST";
    records.expect(
      parquetSchema(metadata).children.flatMap(({ element }) => (isPlain(element) ? element.name : [])),
    );
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const groupEnd = rowStart + Number(group.num_rows);
      while (rowStart < groupEnd) {
        const used = records.usedNames;
        const columns = columnsToDecode(group, used);
        const rowEnd = used ? groupEnd : Math.min(groupEnd, rowStart + SAMPLED_ROWS);
        checkLimits(group, columns, (rowEnd - rowStart) / Number(group.num_rows));
        const chunks: ColumnData[] = [];
        const request = {
          file,
          metadata,
          columns,
          rowStart,
          rowEnd,
          compressors,
          parsers: TIMESTAMP_PARSERS,
        };
        await parquetRead({ ...request, onChunk: (chunk) => chunks.push(chunk) });
        const decoded = columns.map((name) => cursorOver(chunks, name, rowStart, rowEnd, writers.get(name)));
        yield rowsOf(columns, decoded, [rowStart, rowEnd], options);
        rowStart = rowEnd;
      }
    }
  } catch (error) {
    throw damaged("Parquet file", error);
  }
}

/** The top-level columns that hold the used fields, or all if those are not known yet. */
function columnsToDecode({ columns }: RowGroup, used: readonly string[] | undefined): string[] {
  const names = new Set(columns.map(({ meta_data }) => meta_data!.path_in_schema[0]!));
  return [...names].filter((name) => used?.some((field) => `${field}.`.startsWith(`${name}.`)) ?? true);
}

/** Returns a column's value in each row, which must be asked for in order. */
function cursorOver(
  chunks: readonly ColumnData[],
  name: string,
  rowStart: number,
  rowEnd: number,
  write: (value: never) => unknown = (value) => value,
): (row: number) => unknown {
  const own = chunks.filter(({ columnName }) => columnName === name);
  if (own.length === 0 || own[0]!.rowStart > rowStart || own.at(-1)!.rowEnd < rowEnd)
    throw new Error(`${name} lacks values`);
  let place = 0;
  return (row) => {
    while (row >= own[place]!.rowEnd) place++;
    const value = own[place]!.columnData[row - own[place]!.rowStart];
    return value === null || value === undefined ? value : write(value as never);
  };
}

/** Each row is made only when it is needed, since a million of them would not fit beside their columns. */
function* rowsOf(
  names: string[],
  cursors: ((row: number) => unknown)[],
  [start, end]: [number, number],
  options: TraceOptions,
): Generator<Fields> {
  for (let row = start; row < end; row++) {
    const fields: (readonly [string, string])[] = [];
    for (let i = 0; i < names.length; i++) {
      const value = cursors[i]!(row);
      if (typeof value === "object") fields.push(...fieldsOf({ [names[i]!]: value }, options));
      else fields.push([names[i]!, textOf(value, options)]);
    }
    yield fields;
  }
}

/** A share of these columns' rows is decompressed all at once, so it must fit in memory, as must any one column. */
function checkLimits(group: RowGroup, names: readonly string[], share: number): void {
  const columns = group.columns.filter(({ meta_data }) => names.includes(meta_data!.path_in_schema[0]!));
  const total = (key: "num_values" | "total_uncompressed_size"): number => {
    const amounts = columns.map(({ meta_data }) => Number(meta_data![key]));
    return Math.max(share * amounts.reduce((sum, amount) => sum + amount, 0), ...amounts);
  };
  if (total("num_values") <= LIMITS.heldCells && total("total_uncompressed_size") <= LIMITS.heldBytes) return;
  throw new InputError(
    `A row group may hold at most ${formatCount(LIMITS.heldCells, "value")} in ${LIMITS.heldBytes / 2 ** 30} GiB.`,
    "Write the file with fewer columns or smaller row groups, or export it as CSV.",
  );
}
