import { quoted } from "../../../base/printable.ts";
import { copyOf } from "../../columns.ts";
import { BadRow } from "../bad-row.ts";
import { PBS_RECORD } from "../detect.ts";
import type { Dialect } from "../table/dialect.ts";
import type { TextTrace } from "../text-trace.ts";
import type { SkippedRecord, TraceMetadata } from "../types.ts";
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
    gpus: "gpus",
    user: "user",
    queue: "queue",
    group: "queue",
    category: "queue",
  },
  units: "s",
};

/** The accounting log of PBS Professional, OpenPBS or Torque. A job is its E record, which is written when it ends. */
export function readPbs(input: TextTrace): Promise<TraceMetadata> {
  const { builder } = input;
  /** Each job's start record, which is counted only once it is known whether the job ended. */
  const running = new Map<string, [pairs: string, line: number]>();

  function parse(text: string, line: number): FieldMap | string | undefined {
    const [opening, type, id] = PBS_RECORD.exec(text) ?? [];
    if (!opening) throw unexpectedLine(text, "a PBS accounting record");
    if ("SERA".includes(type!) && running.delete(id!)) builder.skip("job-event");
    if (id!.includes("[]")) return "job-event";
    if (type === "E") return ended(id!, pairsIn(text.slice(opening.length)));
    if (type === "R") builder.leftOut.add("partial-run", abandoned(pairsIn(text.slice(opening.length))));
    if (type !== "S") return type === "R" ? "partial-run" : "job-event";
    running.set(copyOf(id!), [copyOf(text.slice(opening.length)), line]);
    builder.defer();
    return undefined;
  }

  function* unfinished(): Generator<[FieldMap, number]> {
    for (const [id, [pairs, line]] of running) {
      const fields = withCounts(pairsIn(pairs)).set("id", id).set("end", "");
      if (Number(fields.get("start")) > 0 && fields.has("ctime")) yield [fields, line];
      else builder.skip("still-running");
    }
  }

  return readLines(input, { format: "pbs", dialect: PBS }, parse, unfinished);
}

/** The work of a run that was given up and started again. */
function abandoned(fields: FieldMap): SkippedRecord {
  const [start, end, processors] = ["start", "end", "processors"].map((key) =>
    Number(withCounts(fields).get(key)),
  );
  return { size: (start! > 0 && end! - start!) || 0, processors: processors! };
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
  return withCounts(fields).set("id", id);
}

/** Adds the processors and the GPUs. Each kind of PBS states them differently, and leaves the other ways out or at 1. */
function withCounts(fields: FieldMap): FieldMap {
  const number = (key: string): number => Number(fields.get(key)) || 0;
  const processors = Math.max(
    1,
    ...["total_execution_slots", "Resource_List.ncpus", "Resource_List.procs"].map(number),
    sumOver(fields.get("exec_host"), slotsOnHost),
    sumOver(fields.get("Resource_List.nodes"), (nodes) => requested(nodes, /:ppn=(\d+)/, 1)),
  );
  const gpus = Math.max(
    ...["Resource_List.ngpus", "Resource_List.gpus"].map(number),
    sumOver(fields.get("exec_gpus"), slotsOnHost),
    ...["Resource_List.nodes", "Resource_List.select"].map((key) =>
      sumOver(fields.get(key), (nodes) => requested(nodes, /:n?gpus=(\d+)/, 0)),
    ),
  );
  if (gpus > 0) fields.set("gpus", String(gpus));
  return fields.set("processors", String(processors));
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

/** How many of something a request such as `2:ppn=8:gpus=1` or `node1:ppn=8` asks for, over all of its nodes. */
function requested(nodes: string, each: RegExp, otherwise: number): number {
  return Number(/^\d+(?=:|$)/.exec(nodes)?.[0] ?? 1) * Number(each.exec(nodes)?.[1] ?? otherwise);
}
