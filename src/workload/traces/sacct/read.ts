import { eachRow, type TextInput } from "../input.ts";
import type { Reading, Understanding } from "../reading.ts";
import type { Row } from "../row.ts";
import { splitter, wholeLine } from "../split.ts";
import { isDecoration, isHeaderAgain, misshapen, openTable } from "../table/delimited.ts";
import type { Layout } from "../table/layout.ts";
import { aligner, columnsOf, TIME } from "./align.ts";
import { columnNames, SACCT } from "./header.ts";

const NO_TIME = /^(Unknown|None)$/;
const STEP_ID = /^\d[\d_+]*\./;

/** Slurm's accounting records: `sacct -P`, `sacct -p` or fixed-width. */
export async function readSacct(input: TextInput, found: Layout, reading: Reading): Promise<Understanding> {
  const layout = { ...found, names: columnNames(found, reading) };
  const { names, delimiter, rule } = layout;
  const table = openTable(layout, { format: "sacct", delimiter, dialect: SACCT }, reading);
  const { id, release } = table.columns;
  const column = (field: string): number => columnsOf(names, [field])[0] ?? -1;
  const [start, end, state, jobName] = [column("start"), column("end"), column("state"), column("jobname")];
  const onlyJobsHave = columnsOf(names, ["user", "partition"]);
  if (id < 0) reading.notice("Without JobID, steps are hard to tell from jobs. sacct -X leaves them out.");

  function isStep(row: Row): boolean {
    const jobId = row.cell(id);
    // A trailing + marks an id that was cut to fit its column.
    if (id >= 0 && !jobId.endsWith("+")) return STEP_ID.test(jobId);
    const lacksOwner = onlyJobsHave.some((owner) => row.isEmpty(owner));
    return STEP_ID.test(jobId) || lacksOwner || /^(batch|extern)$/.test(row.cell(jobName));
  }

  function causeToSkip(row: Row): string | undefined {
    if (NO_TIME.test(row.cell(start)) || row.cell(state) === "PENDING") return "never-ran";
    const isRunning = NO_TIME.test(row.cell(end)) || /^(RUNNING|SUSPENDED)$/.test(row.cell(state));
    return isRunning ? "still-running" : undefined;
  }

  const align = aligner(layout);
  // sacct quotes nothing, but a program that saved its output again may have.
  const quotes = /[,;\t]/.test(delimiter) || /^\s*"/.test(input.head);
  const split = rule === undefined ? splitter(delimiter, { quotes }) : wholeLine;
  await eachRow(input.chunks, split, (row) => {
    if (row.line <= layout.lastHeadingLine) return;
    align(row);
    const isWhole = row.count === names.length;
    if (!TIME.test(row.cell(release)) && (isHeaderAgain(row, names, release) || isDecoration(row, isWhole)))
      return;
    const cause = (isWhole || id === 0) && isStep(row) ? "job-step" : isWhole ? causeToSkip(row) : undefined;
    if (cause) reading.skip(cause);
    else if (isWhole) table.take(row);
    else reading.refuse(misshapen(row, names.length, delimiter), row.line);
  });
  return table.finish();
}
