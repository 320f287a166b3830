import type { TimeUnit } from "../../../../machines/setup.ts";
import { viewOf } from "../../../io/source.ts";

/** The places of fields in their tables, and one type's number, from Arrow's Message.fbs and Schema.fbs. */
const [MESSAGE_HEADER, SCHEMA_FIELDS, FIELD_NAME, FIELD_TYPE_TAG, FIELD_TYPE, DURATION_UNIT] = [
  2, 1, 0, 2, 3, 0,
];
const DURATION = 18;
const UNITS: readonly TimeUnit[] = ["s", "ms", "us", "ns"];

/**
 * Parquet has no type for a length of time. pandas, Polars and R write one as a bare integer, and state its unit
 * only in the Arrow schema that they attach, which is a FlatBuffer in base 64. Returns those columns' units.
 */
export function arrowDurations(schema: string): Map<string, TimeUnit> {
  const bytes = Uint8Array.from(atob(schema), (character) => character.charCodeAt(0));
  const view = viewOf(bytes);
  const follow = (place: number): number => place + view.getUint32(place, true);

  /** Where a table keeps a field, or 0 if it has the default. */
  function field(table: number, index: number): number {
    const vtable = table - view.getInt32(table, true);
    const slot = 4 + 2 * index;
    const offset = slot < view.getUint16(vtable, true) ? view.getUint16(vtable + slot, true) : 0;
    return offset && table + offset;
  }

  // The message starts with its length, which follows a four-byte marker since Arrow 0.15.
  const message = follow(view.getInt32(0) === -1 ? 8 : 4);
  const fields = follow(field(follow(field(message, MESSAGE_HEADER)), SCHEMA_FIELDS));
  const units = new Map<string, TimeUnit>();
  for (let i = 0; i < view.getUint32(fields, true); i++) {
    const column = follow(fields + 4 + 4 * i);
    if (bytes[field(column, FIELD_TYPE_TAG)] !== DURATION) continue;
    const name = follow(field(column, FIELD_NAME));
    const unit = field(follow(field(column, FIELD_TYPE)), DURATION_UNIT);
    const text = new TextDecoder().decode(bytes.subarray(name + 4, follow(name) + 4));
    units.set(text, unit === 0 ? "ms" : UNITS[view.getUint16(unit, true)]!);
  }
  return units;
}
