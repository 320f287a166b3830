import { formatCount } from "../../../base/format.ts";
import { quoted } from "../../../base/printable.ts";
import { isDate } from "../../../base/typed-time.ts";
import { BadRow } from "../bad-row.ts";
import { readPlainly } from "../bounds.ts";
import { eachRow } from "../input.ts";
import type { Row } from "../row.ts";
import { splitter, WHITESPACE } from "../split.ts";
import type { TextTrace } from "../text-trace.ts";
import type { JobRecord, TraceMetadata } from "../types.ts";
import { SwfHeader } from "./header.ts";
import { Parts } from "./parts.ts";

/** The standard's fields, in order, as `--where` names them. */
const FIELDS = [
  ...["id", "submit", "wait", "runTime", "processors", "cpuTime", "memory"],
  ...["requestedProcessors", "requestedTime", "requestedMemory", "status", "user", "group"],
  ...["executable", "queue", "partition", "precedingJob", "thinkTime"],
] as const;
const FIELD = Object.fromEntries(FIELDS.map((name, i) => [name, i])) as Record<
  (typeof FIELDS)[number],
  number
>;
const COMMENT_MARKS = [";", "#", "`"].map((mark) => mark.charCodeAt(0));

/** The Standard Workload Format, version 2. */
export async function readSwf(input: TextTrace): Promise<TraceMetadata> {
  const { builder } = input;
  const header = new SwfHeader(input.head);
  const parts = new Parts(builder);
  const { weights } = builder.options;
  const partitions = new Set<string>();
  const namesByField = { [FIELD.queue]: header.queues, [FIELD.partition]: header.partitions };
  const isWanted = builder.where.on(FIELDS, {
    otherName: (field, value) => namesByField[field]?.get(value),
    read: (row, field) => (amount(row, field) === undefined ? undefined : readPlainly(row.cell(field))),
  });
  const queueOf = queueNamer();
  let fields: number | undefined;

  function jobOf(row: Row): JobRecord {
    // Some writers stop early on every line. A line shorter than the first was cut off.
    if (row.count < (fields ?? FIELD.runTime + 1)) {
      const problem = `This line has ${formatCount(row.count, "field")}, where ${fields ?? FIELDS.length} are expected.`;
      throw new BadRow(problem, "Complete or remove it.");
    }
    const release = time(row, FIELD.submit, "submit time");
    const size = time(row, FIELD.runTime, "run time");
    fields ??= Math.min(row.count, FIELDS.length);

    const queue = weights && row.cell(FIELD.queue);
    const partition = builder.wantsGroups ? known(row, FIELD.partition) : undefined;
    if (partition !== undefined) partitions.add(partition);
    const wait = amount(row, FIELD.wait);
    return {
      id: row.id(FIELD.id),
      release,
      size,
      weight: queue === undefined ? 1 : builder.weightFor(queue, header.queues.get(queue)),
      machines:
        partition === undefined ? undefined : builder.groupFor(partition, header.partitions.get(partition)),
      processors: Math.ceil(amount(row, FIELD.processors) || amount(row, FIELD.requestedProcessors) || 1),
      requested: amount(row, FIELD.requestedTime),
      user: known(row, FIELD.user),
      recordedStart: wait === undefined ? undefined : release + wait,
      queue: queueOf(row),
      source: builder.wantsSource ? row.cells().join(" ") : undefined,
    };
  }

  await eachRow(input.chunks, splitter(WHITESPACE, { quotes: false }), (row) => {
    if (COMMENT_MARKS.includes(row.initial(0))) return;
    try {
      if (isWanted(row)) parts.take(jobOf(row), row.plainNumber(FIELD.status), row.line);
      else builder.skip("not-selected");
    } catch (error) {
      builder.refuse(error, row.line);
    }
  });
  parts.finish(header.hasParts);
  if (builder.where.names("partition") && !builder.wantsGroups)
    builder.notice("The header's count of machines is for all partitions. --machines gives another.");

  return {
    format: "swf",
    unit: "s",
    // Some writers give times since 1970, whatever their header says.
    clockStart: isDate(builder.table.demand.firstRelease, "s") ? undefined : header.clockStart,
    ...header.sizes(partitions, builder),
    columns: {
      id: "field 1 (job number)",
      release: "field 2 (submit time)",
      size: "field 4 (run time)",
      ...(weights && { weight: "field 15 (queue)" }),
      ...(builder.wantsGroups && { group: "field 16 (partition)" }),
      wait: "field 3 (wait time)",
      requested: "field 9 (requested time)",
      processors: "field 5 (processors)",
      user: "field 12 (user)",
      queue: "fields 15 and 16 (queue and partition)",
    },
  };
}

/** A job's queue is the pair of its queue and partition: `3/1`, or `3` or `-/1` if one is unknown. */
function queueNamer(): (row: Row) => string | undefined {
  // Successive jobs mostly share a queue, so its name is made only when the numbers change.
  let [queue, partition] = [-1, -1];
  let name: string | undefined;
  return (row) => {
    const own = row.plainNumber(FIELD.queue);
    const where = row.plainNumber(FIELD.partition);
    if (own === queue && where === partition) return name;
    queue = own;
    partition = where;
    const [first, second] = [known(row, FIELD.queue), known(row, FIELD.partition)];
    name = second === undefined ? first : `${first ?? "-"}/${second}`;
    return name;
  };
}

/** NaN unless the field is a number. */
function number(row: Row, field: number): number {
  const plain = row.plainNumber(field);
  if (Number.isFinite(plain)) return plain;
  const text = row.cell(field);
  return /^[-+.\deE]+$/.test(text) && Number.isFinite(Number(text)) ? Number(text) : Number.NaN;
}

function time(row: Row, field: number, name: string): number {
  const value = number(row, field);
  if (!Number.isNaN(value)) return value;
  const problem = `The ${name} (field ${field + 1}) is ${quoted(row.cell(field))}, not a number.`;
  throw new BadRow(problem, "Write seconds, or -1.");
}

/** Reads an optional number. SWF writes -1 where it is unknown. */
function amount(row: Row, field: number): number | undefined {
  const value = number(row, field);
  return value >= 0 ? value : undefined;
}

function known(row: Row, field: number): string | undefined {
  return row.isEmpty(field) || row.plainNumber(field) < 0 ? undefined : row.cell(field);
}
