import { formatCount } from "../../base/format.ts";
import { quoted } from "../../base/printable.ts";
import { eachRow, type TextInput } from "./input.ts";
import { BadRow, type Reading, type Understanding } from "./reading.ts";
import type { Row } from "./row.ts";
import { splitter, WHITESPACE } from "./split.ts";

/** Counted from 0; the standard counts from 1. */
const FIELD = {
  id: 0,
  submit: 1,
  runTime: 3,
  processors: 4,
  requested: 7,
  status: 10,
  queue: 14,
  partition: 15,
};
const STANDARD_FIELDS = 18;
/** The statuses of a line that covers one stretch of a job that was checkpointed or swapped out. */
const PARTIAL_STATUSES = [2, 3, 4];
const COMMENT_MARKS = [";", "#", "`"].map((mark) => mark.charCodeAt(0));

/** The Standard Workload Format, version 2. */
export async function readSwf(input: TextInput, reading: Reading): Promise<Understanding> {
  const header = readHeader(input.head);
  const { weights, wide = "ignore" } = reading.options;
  let fields: number | undefined;
  let summarised: string | number | undefined;

  function take(row: Row): void {
    // Some writers stop early on every line. A line shorter than the first was cut off.
    const expected = fields ?? FIELD.runTime + 1;
    if (row.count < expected) {
      const problem = `This line has ${formatCount(row.count, "field")}, where ${fields ?? STANDARD_FIELDS} are expected.`;
      throw new BadRow(problem, "Complete or remove it.");
    }
    const id = row.id(FIELD.id);
    const release = number(row, FIELD.submit, "submit time");
    const size = number(row, FIELD.runTime, "run time");
    fields ??= Math.min(row.count, STANDARD_FIELDS);

    const isPartial = PARTIAL_STATUSES.includes(row.plainNumber(FIELD.status));
    if (!isPartial) summarised = id;
    if (isPartial && id === summarised) reading.skip("partial-run");
    else if (size < 0) reading.skip("never-ran");
    else if (release < 0) reading.skip("no-submit-time");
    else {
      const queue = weights && row.cell(FIELD.queue);
      const weight = queue === undefined ? 1 : reading.weightFor(queue, header.get(`queue ${queue}`));
      const partition = reading.wantsGroups ? row.cell(FIELD.partition) : "";
      const isPlaced = partition !== "" && partition !== "-1";
      const machines = isPlaced
        ? reading.groupFor(partition, header.get(`partition ${partition}`))
        : undefined;
      reading.add({ id, release, size, weight, machines, processors: processors(row) }, row.line);
    }
  }

  await eachRow(input.chunks, splitter(WHITESPACE, { quotes: false }), (row) => {
    if (COMMENT_MARKS.includes(row.initial(0))) return;
    try {
      take(row);
    } catch (error) {
      reading.refuse(error, row.line);
    }
  });

  // A machine stands for a node while a job takes one, and for a processor once each processor's work counts.
  const counts = ["maxnodes", "maxprocs"].map((key) => Number.parseInt(header.get(key) ?? "", 10));
  return {
    format: "swf",
    unit: "s",
    machines: (wide === "ignore" ? counts : counts.toReversed()).find((count) => count > 0),
    columns: {
      id: "field 1 (job number)",
      release: "field 2 (submit time)",
      size: "field 4 (run time)",
      ...(weights && { weight: "field 15 (queue)" }),
      ...(reading.wantsGroups && { group: "field 16 (partition)" }),
      processors: "field 5 (processors)",
    },
  };
}

/** `; MaxNodes: 128` under `maxnodes`, and the name in `; Queue: 1 batch` under `queue 1`. */
function readHeader(head: string): Map<string, string> {
  const header = new Map<string, string>();
  for (const [, label, number, rest] of head.matchAll(/^[ \t]*;[; \t]*(\w+)[ \t]*:[ \t]*(\d+)(.*)$/gm)) {
    const key = label!.toLowerCase();
    if (key === "queue" || key === "partition") header.set(`${key} ${number}`, rest!.trim());
    else if (!header.has(key)) header.set(key, number!);
  }
  return header;
}

function number(row: Row, field: number, name: string): number {
  const plain = row.plainNumber(field);
  if (Number.isFinite(plain)) return plain;
  const text = row.cell(field);
  const value = /^[-+.\deE]+$/.test(text) ? Number(text) : Number.NaN;
  if (Number.isFinite(value)) return value;
  throw new BadRow(
    `The ${name} (field ${field + 1}) is ${quoted(text)}, not a number.`,
    "Write seconds, or -1.",
  );
}

function processors(row: Row): number {
  const allocated = row.plainNumber(FIELD.processors);
  const count = allocated > 0 ? allocated : row.plainNumber(FIELD.requested);
  return count > 0 && Number.isFinite(count) ? Math.ceil(count) : 1;
}
