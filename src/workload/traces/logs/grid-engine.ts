import { formatCount } from "../../../base/format.ts";
import { BadRow } from "../bad-row.ts";
import { QACCT_RULE } from "../detect.ts";
import { GRID_ENGINE } from "../table/cluster-dialects.ts";
import type { TextTrace } from "../text-trace.ts";
import type { TraceMetadata } from "../types.ts";
import { type FieldMap, type LineParser, readBlocks, readLines, unexpectedLine } from "./lines.ts";

/** The fields of accounting(5) that say something of a job, by their places. The rest count what it used. */
const PLACES = Object.entries({
  ...{ qname: 0, hostname: 1, group: 2, owner: 3, job_name: 4, job_number: 5, account: 6, priority: 7 },
  ...{ submission_time: 8, start_time: 9, end_time: 10, failed: 11, exit_status: 12, ru_wallclock: 13 },
  ...{ project: 31, department: 32, granted_pe: 33, slots: 34, task_number: 35 },
});
const [JOB_NAME, PRIORITY, SLOTS, CATEGORY] = [4, 7, 34, 39];
const TIMES = ["submission_time", "start_time", "end_time"];
/** The fields that `qacct -j` names differently, with their names in accounting(5). */
const QACCT_NAMES = new Map(
  Object.entries({
    jobname: "job_name",
    jobnumber: "job_number",
    taskid: "task_number",
    qsub_time: "submission_time",
  }),
);

/** The fields from the priority to the wall-clock time. The fifth, `failed`, is a short code, unlike the times before it. */
const NUMBERS = /^-?\d+(:\d+){3}:\d{1,4}:-?\d+:[\d.]+$/;
const MOST_STRAY_COLONS = 100;

/** Grid Engine's accounting file, or what `qacct -j` prints from it. */
export function readGridEngine(input: TextTrace): Promise<TraceMetadata> {
  const kind = { format: "sge", dialect: { ...GRID_ENGINE, units: "s" } } as const;
  if (!QACCT_RULE.test(input.head)) return readLines(input, kind, lineParser());
  return readBlocks(input, kind, (text) => QACCT_RULE.test(text), addQacctField);
}

function lineParser(): LineParser {
  let least: number | undefined;
  return (text) => {
    // accounting(5) says that a line of one character or none is to be ignored.
    if (text.length <= 1) return undefined;
    const cells = realigned(text.split(":"));
    if (cells.length < (least ?? SLOTS + 1))
      throw new BadRow(`This line has only ${formatCount(cells.length, "field")}.`, "Complete or remove it.");
    if (!hasNumbersAt(cells, PRIORITY)) throw unexpectedLine(text, "a Grid Engine accounting record");
    least ??= Math.min(cells.length, CATEGORY + 3);

    const fields: FieldMap = new Map(PLACES.map(([name, place]) => [name, cells[place] ?? ""]));
    // The category may hold colons, as in h_rt=1:00:00. A number with a point follows it, and then the task.
    const next = cells.findIndex((cell, place) => place > CATEGORY && /^\d+\.\d+$/.test(cell));
    fields.set("category", cells.slice(CATEGORY, next < 0 ? undefined : next).join(":"));
    if (next >= 0) fields.set("pe_taskid", cells[next + 1] ?? "NONE");
    // Since version 8.2, Univa counts milliseconds.
    for (const name of TIMES) fields.set(name, fields.get(name)!.replace(/^(\d{10})(\d{3})$/, "$1.$2"));
    return fields;
  };
}

function hasNumbersAt(cells: readonly string[], place: number): boolean {
  return NUMBERS.test(cells.slice(place, place + 7).join(":"));
}

/** Joins the pieces of a job's name or account that holds colons. The job's number stands between the two. */
function realigned(cells: string[]): string[] {
  let priority = PRIORITY;
  while (!hasNumbersAt(cells, priority)) if (++priority > PRIORITY + MOST_STRAY_COLONS) return cells;
  if (priority === PRIORITY) return cells;
  const number = cells.findLastIndex((cell, place) => place < priority - 1 && /^\d+$/.test(cell));
  if (number <= JOB_NAME) return cells;
  const [name, account] = [cells.slice(JOB_NAME, number), cells.slice(number + 1, priority)];
  return [
    ...cells.slice(0, JOB_NAME),
    name.join(":"),
    cells[number]!,
    account.join(":"),
    ...cells.slice(priority),
  ];
}

/** A record opens with its queue. What stands under a rule without one is qacct's summary. */
function addQacctField(fields: FieldMap, text: string): void {
  const [, name, value] = /^(\w+)\s*(.*)/.exec(text) ?? [];
  if (name && (name === "qname" || fields.size > 0))
    fields.set(QACCT_NAMES.get(name) ?? name, value === "-/-" ? "0" : value!);
}
