import { located } from "../../../base/errors.ts";
import { quoted } from "../../../base/printable.ts";
import { BadRow } from "../bad-row.ts";
import { eachRow } from "../input.ts";
import { wholeLine } from "../split.ts";
import { Records } from "../table/records.ts";
import type { TableKind } from "../table/table.ts";
import type { TextTrace } from "../text-trace.ts";
import type { TraceMetadata } from "../types.ts";

/** A comment or a code fence. `#Fields` is the header of an access log. */
const COMMENT = /^(#(?!Fields:)|```)/;

export type FieldMap = Map<string, string>;

/** Returns a line's record, or the cause for which it is skipped, or undefined if it is no record. May throw a BadRow. */
export type LineParser = (text: string, line: number) => FieldMap | string | undefined;

/** Reads a log that has a record on each line, and no header. `rest` gives the records that only its end completes. */
export async function readLines(
  input: TextTrace,
  kind: TableKind,
  parse: LineParser,
  rest: () => Iterable<[fields: FieldMap, line: number]> = () => [],
): Promise<TraceMetadata> {
  const { builder } = input;
  const records = new Records(kind, builder);
  await eachRow(input.chunks, wholeLine, (row) => {
    const text = row.cell(0);
    try {
      const fields = COMMENT.test(text) ? undefined : parse(text, row.line);
      if (typeof fields === "string") builder.skip(fields);
      else if (fields) records.take(fields, row.line);
    } catch (error) {
      records.refuse(error, row.line);
    }
  });
  for (const [fields, line] of rest()) records.take(fields, line);
  return records.finish();
}

/** Reads a log that has a line for each field. `ends` says whether a record is over before a line, which `add` then reads. */
export async function readBlocks(
  input: TextTrace,
  kind: TableKind,
  ends: (text: string, followsBlank: boolean) => boolean,
  add: (fields: FieldMap, text: string) => void,
): Promise<TraceMetadata> {
  const records = new Records(kind, input.builder);
  let fields: FieldMap = new Map();
  let [firstLine, lastLine] = [0, 0];

  function flush(): void {
    const record = fields;
    fields = new Map();
    if (record.size > 0)
      located(
        () => records.take(record, firstLine),
        () => ({ line: firstLine }),
      );
  }

  await eachRow(input.chunks, wholeLine, (row) => {
    const text = row.cell(0);
    if (ends(text, row.line > lastLine + 1)) flush();
    lastLine = row.line;
    if (fields.size === 0) firstLine = row.line;
    try {
      if (!COMMENT.test(text)) add(fields, text);
    } catch (error) {
      records.refuse(error, row.line);
    }
  });
  flush();
  return records.finish();
}

export function unexpectedLine(text: string, what: string): BadRow {
  return new BadRow(`This is not ${what}: ${quoted(text)}.`, "Complete or remove it.");
}

/** `a=1 b="x y"`. Where a key comes twice, the first counts. */
export function pairsIn(text: string): FieldMap {
  const fields: FieldMap = new Map();
  for (const [, key, double, single, bare] of text.matchAll(
    /(?<!\S)([\w.:/-]+)=(?:"([^"]*)"|'([^']*)'|(\S*))/g,
  )) {
    if (!fields.has(key!)) fields.set(key!, double ?? single ?? bare!);
  }
  return fields;
}
