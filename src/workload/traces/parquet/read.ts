import { type FileMetaData, parquetMetadata, parquetReadObjects } from "hyparquet";
import { decompressLz4Raw, compressors as library } from "hyparquet-compressors";
import { formatDate } from "../../../base/dates.ts";
import { InputError } from "../../../base/errors.ts";
import { formatCount } from "../../../base/format.ts";
import { LIMITS } from "../../../base/limits.ts";
import { damaged } from "../../../io/unpack.ts";
import { pastLimit } from "../../columns.ts";
import { fieldsOf } from "../json/fields.ts";
import { Records } from "../table/records.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { TraceMetadata } from "../types.ts";
import { arrowDurations } from "./arrow-durations.ts";

/** The library fails on an empty LZ4 block, which is what a column of nulls has for a dictionary. */
const compressors = {
  ...library,
  LZ4_RAW: (block: Uint8Array, length: number): Uint8Array =>
    length === 0 ? new Uint8Array() : decompressLz4Raw(block, length),
};

/** By default the library keeps only a timestamp's milliseconds. */
const parsers = {
  timestampFromMicroseconds: (count: bigint): string => timestamp(count, 6),
  timestampFromNanoseconds: (count: bigint): string => timestamp(count, 9),
};

/** A Parquet table. An error's line is its row, from 1. */
export async function readParquet(bytes: Uint8Array, builder: TraceBuilder): Promise<TraceMetadata> {
  const records = new Records({ format: "parquet" }, builder);
  let line = 0;
  for await (const rows of rowGroups(bytes)) {
    for (const row of rows) {
      try {
        records.take(fieldsOf(row, builder.options), ++line);
      } catch (error) {
        records.refuse(error, line);
      }
    }
  }
  return records.finish();
}

async function* rowGroups(bytes: Uint8Array): AsyncGenerator<object[]> {
  try {
    const file = (bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes))
      .buffer as ArrayBuffer;
    const metadata = parquetMetadata(file);
    checkLimits(metadata);
    const schema = metadata.key_value_metadata?.find(({ key }) => key === "ARROW:schema")?.value;
    const durations = schema ? arrowDurations(schema) : [];
    let rowStart = 0;
    for (const { num_rows } of metadata.row_groups) {
      const rowEnd = rowStart + Number(num_rows);
      const rows = await parquetReadObjects({ file, metadata, rowStart, rowEnd, compressors, parsers });
      for (const [name, unit] of durations) for (const row of rows) row[name] &&= `${row[name]} ${unit}`;
      yield rows;
      rowStart = rowEnd;
    }
  } catch (error) {
    throw damaged("Parquet file", error);
  }
}

/** A row group is decompressed all at once, so each must fit in memory. */
function checkLimits({ num_rows, row_groups }: FileMetaData): void {
  if (num_rows > LIMITS.jobs) throw pastLimit(LIMITS.jobs, "rows");
  for (const { columns } of row_groups) {
    const total = (key: "num_values" | "total_uncompressed_size"): number =>
      columns.reduce((sum, { meta_data }) => sum + Number(meta_data?.[key] ?? 0), 0);
    if (total("num_values") <= LIMITS.heldCells && total("total_uncompressed_size") <= LIMITS.heldBytes)
      continue;
    throw new InputError(
      `A row group may hold at most ${formatCount(LIMITS.heldCells, "value")} in ${LIMITS.heldBytes / 2 ** 30} GiB.`,
      "Write the file with fewer columns or smaller row groups, or export it as CSV.",
    );
  }
}

function timestamp(count: bigint, digits: number): string {
  const perSecond = 10n ** BigInt(digits);
  const fraction = ((count % perSecond) + perSecond) % perSecond;
  const date = formatDate(Number((count - fraction) / perSecond));
  return fraction === 0n ? date : `${date}.${String(fraction).padStart(digits, "0")}`;
}
