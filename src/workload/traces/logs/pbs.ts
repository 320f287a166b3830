import { quoted } from "../../../base/printable.ts";
import { copyOf } from "../../columns.ts";
import { BadRow } from "../bad-row.ts";
import { PBS_RECORD } from "../detect.ts";
import type { Dialect } from "../table/dialects.ts";
import type { TextTrace } from "../text-trace.ts";
import type { TraceMetadata } from "../types.ts";
import { type FieldMap, pairsIn, readLines, unexpectedLine } from "./lines.ts";

const PBS: Dialect = {
  title: "PBS accounting",
  names: {
    id: "id",
    release: "ctime qtime",
    eligible: "etime",
    size: "resources_used.walltime",
    start: "start",
    end: "end",
    requested: "Resource_List.walltime",
    processors: "processors",
    user: "user",
    group: "queue",
    category: "queue",
  },
  units: "s",
};

/** The accounting log of PBS Professional, OpenPBS or Torque. A job is its E record, which is written when it ends. */
export async function readPbs(input: TextTrace): Promise<TraceMetadata> {
  const { builder } = input;
  /** The jobs that have a start record. It is counted only once it is known whether the job ended. */
  const running = new Set<string>();

  function parse(text: string): FieldMap | string | undefined {
    const [opening, type, id] = PBS_RECORD.exec(text) ?? [];
    if (!opening) throw unexpectedLine(text, "a PBS accounting record");
    if ("SERA".includes(type!) && running.delete(id!)) builder.skip("job-event");
    if (id!.includes("[]")) return "job-event";
    if (type === "E") return ended(id!, pairsIn(text.slice(opening.length)));
    if (type !== "S") return type === "R" ? "partial-run" : "job-event";
    running.add(copyOf(id!));
    builder.defer();
    return undefined;
  }

  const metadata = await readLines(input, { format: "pbs", dialect: PBS }, parse);
  for (const _ of running) builder.skip("still-running");
  return metadata;
}

function ended(id: string, fields: FieldMap): FieldMap | string {
  const number = (key: string): number => Number(fields.get(key)) || 0;
  const walltime = fields.get("resources_used.walltime");
  if (!number("start") && walltime === undefined) return "never-ran";
  if (walltime === undefined && !(number("end") >= number("start")))
    throw new BadRow(
      `The E record of job ${quoted(id)} does not say when it ended.`,
      "Complete or remove it.",
    );
  // A job that was lost with its node reports no use.
  if (walltime === undefined) fields.set("resources_used.walltime", String(number("end") - number("start")));

  // Each kind of PBS states these differently, and leaves the others out or at 1.
  const processors = Math.max(
    1,
    ...["total_execution_slots", "Resource_List.ncpus", "Resource_List.procs"].map(number),
    sumOver(fields.get("exec_host"), slotsOnHost),
    sumOver(fields.get("Resource_List.nodes"), slotsRequested),
  );
  return fields.set("id", id).set("processors", String(processors));
}

function sumOver(list: string | undefined, count: (item: string) => number): number {
  return list?.split("+").reduce((sum, item) => sum + count(item), 0) ?? 0;
}

/** `node1/0` is one slot, `node1/0*8` eight, and `node1/0-3,7` five. */
function slotsOnHost(host: string): number {
  const [, places = "0", times = 1] = /\/([\d,-]+)(?:\*(\d+))?$/.exec(host) ?? [];
  const ranges = places.split(",").map((range) => range.split("-").map(Number));
  return Number(times) * ranges.reduce((sum, [first, last = first]) => sum + last! - first! + 1, 0);
}

/** `2:ppn=8`, or `node1:ppn=8`. */
function slotsRequested(nodes: string): number {
  return Number(/^\d+(?=:|$)/.exec(nodes)?.[0] ?? 1) * Number(/:ppn=(\d+)/.exec(nodes)?.[1] ?? 1);
}
