import { skipLeadingComments } from "./comments.ts";
import { accessLogFormatOf, W3C_FIELDS } from "./logs/access-formats.ts";
import type { TextTrace } from "./text-trace.ts";

// These tests recognise each format from a file's opening text. They are kept apart from the readers so that only one
// reader has to be loaded.

export function isJson({ head }: TextTrace): boolean {
  return /^(\{|\[\s*([{[\]]|$))/.test(skipLeadingComments(head));
}

export function isBatsim({ head }: TextTrace): boolean {
  const has = (key: string): boolean => new RegExp(`"${key}"\\s*:`).test(head);
  return (
    skipLeadingComments(head).startsWith("{") &&
    (has("nb_res") || has("profiles") || (has("jobs") && has("subtime") && has("profile")))
  );
}

export function isSwf({ head, builder: { file, options } }: TextTrace): boolean {
  if (options.header ?? options.columns) return false;
  const fields = /^[ \t]*([^\s;#`].*)/m.exec(head)?.[1]?.trim().split(/\s+/, 18) ?? [];
  const numbers = fields.filter((field) => field.length < 40 && /^-?\d[\d.e+]*$/i.test(field)).length;
  const isLabelled =
    /\.swf(\.\w{2,3})?$/i.test(file) || /^; *(Version|Computer|Max\w+|UnixStartTime) *:/im.test(head);
  return numbers >= 11 || (isLabelled && (numbers >= 2 || (fields.length === 0 && head.includes(";"))));
}

/** A PBS record starts with a date, the record's type and the job's id. */
export const PBS_RECORD = /^\d\d\/\d\d\/\d{4} [\d:.]+;([A-Za-z]);([^;\n]*);/m;
/** The line that `qacct -j` prints between records. */
export const QACCT_RULE = /^={20,}$/m;
const GRID_ENGINE_RECORD = /^([^:\n]*:){7,20}-?\d+(:\d+){5}(:[\d.]+){10}|^={20,}\nqname /m;

export const isPbs = unlessSplit((head) => PBS_RECORD.test(head));
export const isJobcomp = unlessSplit((head) => /^JobId=\d+ UserId=/m.test(head));
export const isGridEngine = unlessSplit((head) => GRID_ENGINE_RECORD.test(head));
export const isCondor = unlessSplit((head) => /^[ \t]*QDate *= *\d+\s*$/m.test(head));
export const isAccessLog = unlessSplit(
  (head) => W3C_FIELDS.test(head) || accessLogFormatOf(head) !== undefined,
);

/** A user who says how to split a log's lines wants it read as a table. */
function unlessSplit(matches: (head: string) => boolean): (trace: TextTrace) => boolean {
  return ({ head, builder: { options } }) => {
    const hasPositions = Object.values(options.columns ?? {}).some((column) => /^\d+$/.test(String(column)));
    return !(options.header ?? options.delimiter ?? hasPositions) && matches(head);
  };
}
