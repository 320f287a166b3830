import { InputError } from "../../../base/errors.ts";
import { formatCount } from "../../../base/format.ts";
import { quoted } from "../../../base/printable.ts";
import { BadRow } from "../bad-row.ts";
import type { Row } from "../row.ts";
import { isDecoration, isHeaderAgain, malformedRow, openTable } from "../table/delimited.ts";
import { SACCT_FIELDS } from "../table/dialects.ts";
import { Steps } from "../table/steps.ts";
import type { TextTrace } from "../text-trace.ts";
import type { TraceMetadata } from "../types.ts";
import { columnsOf, formOf } from "./fields.ts";
import { columnNames } from "./header.ts";
import { eachFixedRow, eachSeparatedRow, type RowSink } from "./rows.ts";

const STEP_ID = SACCT_FIELDS.steps!;
/** `Ystday 23:50`, `Tue 09:00`, `6 Jun 09:00` or `06/06-09:00`, as SLURM_TIME_FORMAT may have it. */
const YEARLESS = /^([A-Z][a-z]+ |\d\d? [A-Z][a-z]+ |[A-Z][a-z]+ +\d\d? |\d\d[/-]\d\d[ T-])\d\d:\d\d(:\d\d)?$/;
const TIME_OF_DAY = /^\d\d:\d\d(:\d\d)?$/;
const FULL_DATES = "Run sacct again with SLURM_TIME_FORMAT=standard in front of it.";

/** Slurm's accounting records: `sacct -P`, `sacct -p` or fixed-width. */
export async function readSacct(input: TextTrace): Promise<TraceMetadata> {
  const { builder } = input;
  const found = await input.structure();
  const structure = { ...found, names: withTrailingPipe(columnNames(found, builder), input.head) };
  const { names, delimiter, rule } = structure;
  const table = openTable(structure, { format: "sacct", delimiter, dialect: SACCT_FIELDS }, builder);
  const { clock } = table;
  const { id } = table.columns;
  const [jobName = -1] = columnsOf(names, ["jobname"]);
  const onlyJobsHave = columnsOf(names, ["user", "partition"]);
  if (id < 0) builder.notice("Without JobID, steps are hard to tell from jobs. sacct -X leaves them out.");

  function isStep(row: Row): boolean {
    const jobId = row.cell(id);
    if (row.count === names.length && Steps.mayBeJob(jobId)) return false;
    // A trailing + marks an id that was cut to fit its column.
    if (id >= 0 && !jobId.endsWith("+")) return STEP_ID.test(jobId);
    const lacksOwner = onlyJobsHave.some((owner) => row.isEmpty(owner));
    return STEP_ID.test(jobId) || lacksOwner || /^(batch|extern)$/.test(row.cell(jobName));
  }

  /** Free text, too, may start with # or be nothing but dashes. */
  function isComment(row: Row): boolean {
    const isWhole = row.count === names.length;
    const mayBeText = row.count > 1 && id !== 0 && (!isWhole || formOf(names[0]!) === "free");
    return !mayBeText && isDecoration(row, isWhole);
  }

  function checkClock(time: string): void {
    if (YEARLESS.test(time))
      throw new InputError(`The time ${quoted(time)} is not a whole date.`, FULL_DATES);
    if (TIME_OF_DAY.test(time))
      builder.notice(`Times without a date were taken to be on one day. Otherwise: ${FULL_DATES}`);
  }

  const sink: RowSink = {
    used: [
      // A label or a list of resources that is in doubt is no reason to lose a job.
      ...Object.values({ ...table.columns, queue: -1, gpus: -1 }).filter((column) => column >= 0),
      ...names.flatMap((name, column) => (builder.where.names(name) ? column : [])),
    ],
    ignores: (row) => !/^\d/.test(row.cell(clock)) && (isHeaderAgain(row, names, clock) || isComment(row)),
    take(row): void {
      const isWhole = row.count === names.length;
      if ((isWhole || id === 0) && isStep(row)) builder.skip("job-step");
      else if (row.count > names.length) builder.refuse(overlong(row, names.length), row.line);
      else if (!isWhole) builder.refuse(malformedRow(row, names.length, delimiter), row.line);
      else {
        checkClock(row.cell(clock));
        table.take(row);
      }
    },
  };
  const watched = { ...input, chunks: noticingCut(input) };
  await (rule === undefined
    ? eachSeparatedRow(watched, structure, sink)
    : eachFixedRow(watched, structure, rule, sink));
  return table.finish();
}

/** sacct ends every line, and a row that was cut in its last field or in free text shows no other sign. */
async function* noticingCut({ chunks, builder }: TextTrace): AsyncGenerator<string> {
  let last = "";
  for await (const chunk of chunks) {
    last = chunk || last;
    yield chunk;
  }
  if (!/\n[\s\p{Cc}`]*$/u.test(last.slice(-20)))
    builder.notice("The last row has no line end, so the file may have been cut short, and later jobs lost.");
}

function overlong({ count }: Row, width: number): BadRow {
  return new BadRow(
    `This row has ${formatCount(count, "field")}, where ${width} are expected, and its values do not show which belong together.`,
    "Run sacct with -P, and without fields of free text such as JobName.",
  );
}

/** `sacct -p` ends each line with a pipe, which the names that the user gave may lack. */
function withTrailingPipe(names: readonly string[], head: string): readonly string[] {
  const rows = head.split("\n", 200).map((line) => line.trimEnd().split("|"));
  const full = rows.slice(0, Math.max(1, rows.length - 1)).filter(({ length }) => length >= names.length);
  const isTrailing = full.length > 0 && full.every((row) => row.length > names.length && row.at(-1) === "");
  return isTrailing && names.at(-1) !== "" ? [...names, ""] : names;
}
