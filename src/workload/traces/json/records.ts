import { InputError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import { quoted } from "../../../base/printable.ts";
import { BadRow } from "../bad-row.ts";
import { skipLeadingComments } from "../comments.ts";
import { eachRow } from "../input.ts";
import { wholeLine } from "../split.ts";
import { listNames } from "../table/names.ts";
import { Records } from "../table/records.ts";
import { requireRoles } from "../table/require-roles.ts";
import { findRoles } from "../table/roles.ts";
import type { TextTrace } from "../text-trace.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { TraceMetadata } from "../types.ts";
import { fieldsOf, textOf } from "./fields.ts";
import { withKubernetesTotals } from "./kubernetes.ts";
import { findList, isJobsKey } from "./outline.ts";
import { COMMENT, endOfValue, type JsonVisitor, type Path, parseJson, walkJson } from "./values.ts";

/** Jobs as JSON objects: one a line, in a list, or in a list somewhere inside. */
export async function readJsonTable(input: TextTrace): Promise<TraceMetadata> {
  const { builder } = input;
  const head = skipLeadingComments(input.head);
  const list = builder.options.format === "jsonl" ? undefined : findList(head, builder);
  const isLines = builder.options.format === "jsonl" || (!list && /^\s*\{.*\}[ \t]*(\n|$)/.test(head));
  const records = new Records({ format: isLines ? "jsonl" : "json" }, builder);
  const take = recordTaker(records, builder);
  const otherLists = new Set<string>();

  if (isLines) {
    await eachRow(input.chunks, wholeLine, (row) => {
      try {
        const text = row.cell(0);
        if (COMMENT.test(text)) return;
        // This refuses deep nesting before the parser meets it.
        endOfValue(text, 0);
        take(parseJson(text), row.line);
      } catch (error) {
        records.refuse(error, row.line);
      }
    });
  } else {
    const outermost: JsonVisitor = {
      enters: (path, opener) => opener === "[" && path.length === 0,
      value: (_, value, line) => take(value, line),
    };
    const visitor = list ? listVisitor(list, take, otherLists) : outermost;
    await walkJson(input.chunks, visitor, (error, line) => records.refuse(error, line));
  }

  if (otherLists.size > 0) {
    const [taken, others] = [quoted(list!.at(-1)!), listNames([...otherLists])];
    if (builder.progress === 0) {
      const problem = `Found no jobs: ${taken} is empty, and the file also lists ${others}.`;
      throw new InputError(problem, "Check the command that wrote it, or save the list of jobs by itself.");
    }
    builder.notice(`Took the records in ${taken}, and not those in ${others}.`);
  }
  return records.finish();
}

type Take = (value: unknown, line: number) => void;

/** Takes the items of every list of this name and depth, and notes the other lists of objects on the way to them. */
function listVisitor(list: Path, take: Take, otherLists: Set<string>): JsonVisitor {
  return {
    enters: (path, opener) =>
      path.length === list.length
        ? (opener === "[" || isJobsKey(path)) && path.at(-1) === list.at(-1)
        : path.length < list.length && (opener === "[") === (list[path.length] === ""),
    value(path, value, line): void {
      const id = path[list.length];
      if (id !== undefined) take(id && value?.constructor === Object ? { id, ...value } : value, line);
      else if (Array.isArray(value) && value[0]?.constructor === Object && otherLists.size < 20)
        otherLists.add(path.at(-1) ?? "");
    },
  };
}

/** A record is an object, or a list of values under a first list of names. */
function recordTaker(records: Records, builder: TraceBuilder): Take {
  const { options } = builder;
  let names = options.header;

  function takeRecord(record: unknown, line: number): void {
    if (typeof record !== "object" || record === null) {
      throw new BadRow("This record is not an object.", 'Write each job like {"release": 0, "size": 2}.');
    }
    if (!Array.isArray(record)) records.take(fieldsOf(withKubernetesTotals(record), options), line);
    else if (names) {
      builder.useOption("header");
      records.take(
        names.map((name, i) => [name, textOf(record[i], options)]),
        line,
      );
    } else {
      names = record.slice(0, LIMITS.jsonKeys).map((name) => textOf(name, options));
      requireRoles(findRoles(names, builder), builder);
    }
  }

  return (value, line) => {
    const rows = builder.progress === 0 && !names ? recordsInColumns(value) : undefined;
    for (const record of rows ?? [value]) takeRecord(record, line);
  };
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
