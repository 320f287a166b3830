import { formatCount } from "../../../base/format.ts";
import { BadRow } from "../bad-row.ts";
import { QACCT_RULE } from "../detect.ts";
import type { Dialect } from "../table/dialects.ts";
import type { TextTrace } from "../text-trace.ts";
import type { TraceMetadata } from "../types.ts";
import { type FieldMap, type LineParser, readLines } from "./lines.ts";

/** The fields of accounting(5) that say something of a job, by their places. The rest count what it used. */
const PLACES = Object.entries({
  ...{ qname: 0, hostname: 1, group: 2, owner: 3, job_name: 4, job_number: 5, account: 6, priority: 7 },
  ...{ submission_time: 8, start_time: 9, end_time: 10, failed: 11, exit_status: 12, ru_wallclock: 13 },
  ...{ project: 31, department: 32, granted_pe: 33, slots: 34, task_number: 35 },
});
const [SLOTS, CATEGORY] = [34, 39];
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

const GRID_ENGINE: Dialect = {
  title: "Grid Engine accounting",
  names: {
    id: "job_number",
    arrayIndex: "task_number",
    release: "submission_time",
    size: "ru_wallclock",
    start: "start_time",
    end: "end_time",
    requested: "h_rt",
    processors: "slots",
    user: "owner",
    group: "qname",
    category: "qname",
  },
  units: "s",
};

/** Grid Engine's accounting file, or what `qacct -j` prints from it. */
export function readGridEngine(input: TextTrace): Promise<TraceMetadata> {
  const kind = { format: "sge", dialect: GRID_ENGINE } as const;
  if (!QACCT_RULE.test(input.head)) return readLines(input, kind, lineParser());
  async function* closed(): AsyncGenerator<string> {
    yield* input.chunks;
    yield `\n${"=".repeat(62)}`;
  }
  return readLines({ ...input, chunks: closed() }, kind, blockParser());
}

function lineParser(): LineParser {
  let least: number | undefined;
  return (text) => {
    // accounting(5) says that a line of one character or none is to be ignored.
    if (text.length <= 1) return undefined;
    const cells = text.split(":");
    if (cells.length < (least ?? SLOTS + 1))
      throw new BadRow(`This line has only ${formatCount(cells.length, "field")}.`, "Complete or remove it.");
    least ??= Math.min(cells.length, CATEGORY + 3);

    const fields: FieldMap = new Map(PLACES.map(([name, place]) => [name, cells[place] ?? ""]));
    // The category may hold colons, as in h_rt=1:00:00. A number with a point follows it, and then the task.
    const next = cells.findIndex((cell, place) => place > CATEGORY && /^\d+\.\d+$/.test(cell));
    fields.set("category", cells.slice(CATEGORY, next < 0 ? undefined : next).join(":"));
    if (next >= 0) fields.set("pe_taskid", cells[next + 1] ?? "NONE");
    // Since version 8.2, Univa counts milliseconds.
    for (const name of TIMES) fields.set(name, fields.get(name)!.replace(/^(\d{10})(\d{3})$/, "$1.$2"));
    return job(fields);
  };
}

/** A record is a line for each field, and is complete at the next rule. */
function blockParser(): LineParser {
  let fields: FieldMap = new Map();
  return (text) => {
    if (!QACCT_RULE.test(text)) {
      const [, name, value] = /^(\w+)\s*(.*)/.exec(text) ?? [];
      if (name) fields.set(QACCT_NAMES.get(name) ?? name, value === "-/-" ? "0" : value!);
      return undefined;
    }
    const record = fields;
    fields = new Map();
    return record.has("qname") ? job(record) : undefined;
  };
}

function job(fields: FieldMap): FieldMap | string {
  const number = (name: string): number => Number(fields.get(name));
  if ((fields.get("pe_taskid") ?? "NONE") !== "NONE") return "job-step";
  if (number("start_time") === 0) return "never-ran";
  if (number("submission_time") === 0) return "no-submit-time";

  // A job that was killed may report no use.
  const span = number("end_time") - number("start_time");
  if (number("ru_wallclock") === 0 && span > 0) fields.set("ru_wallclock", span.toFixed(3));
  if (!(number("task_number") > 0)) fields.set("task_number", "");
  // Univa writes a colon within a field as byte 255.
  const limit = /\bh_rt=([^\s,]+)/.exec(fields.get("category") ?? "")?.[1]?.replace(/[^\w.]/g, ":");
  return fields.set("h_rt", limit ?? "");
}
