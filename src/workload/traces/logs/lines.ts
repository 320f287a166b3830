import { quoted } from "../../../base/printable.ts";
import { eachRow, type TextInput } from "../input.ts";
import { BadRow, type Reading, type Understanding } from "../reading.ts";
import { wholeLine } from "../split.ts";
import { Records } from "../table/records.ts";
import type { TableKind } from "../table/table.ts";

/** A comment or a code fence. `#Fields` is the header of an access log. */
const REMARK = /^(#(?!Fields:)|```)/;

export type Fields = Map<string, string>;

/** Returns a line's record, or the cause for which it is skipped, or undefined if it is no record. May throw a BadRow. */
export type LineParser = (text: string) => Fields | string | undefined;

/** Reads a log that has a record on each line, and no header. */
export async function readLines(
  input: TextInput,
  kind: TableKind,
  reading: Reading,
  parse: LineParser,
): Promise<Understanding> {
  const records = new Records(kind, reading);
  await eachRow(input.chunks, wholeLine, (row) => {
    const text = row.cell(0);
    try {
      const fields = REMARK.test(text) ? undefined : parse(text);
      if (typeof fields === "string") reading.skip(fields);
      else if (fields) records.take(fields, row.line);
    } catch (error) {
      records.refuse(error, row.line);
    }
  });
  return records.finish();
}

export function strayLine(text: string, what: string): BadRow {
  return new BadRow(`This is not ${what}: ${quoted(text)}.`, "Complete or remove it.");
}

/** `a=1 b="x y"`. Where a key comes twice, the first counts. */
export function pairsIn(text: string): Fields {
  const fields: Fields = new Map();
  for (const [, key, double, single, bare] of text.matchAll(
    /(?<!\S)([\w.:/-]+)=(?:"([^"]*)"|'([^']*)'|(\S*))/g,
  )) {
    if (!fields.has(key!)) fields.set(key!, double ?? single ?? bare!);
  }
  return fields;
}
