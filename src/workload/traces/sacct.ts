import { InputError } from "../../errors.ts";
import { eachRow, type TextInput } from "./input.ts";
import type { Reading, Understanding } from "./reading.ts";
import type { Row } from "./row.ts";
import { splitter, WHITESPACE, wholeLine } from "./split.ts";
import { isDecoration, isHeaderAgain, misshapen, openTable } from "./table/delimited.ts";
import { fixedWidthCutter, utf8Width } from "./table/fixed-width.ts";
import type { Layout } from "./table/layout.ts";
import { findColumns, hasTimes, listNames, USUAL_NAMES, type UsualNames } from "./table/roles.ts";

const COMMAND = "sacct -a -X -P -S now-30days -o JobID,Submit,Start,End,ElapsedRaw,NCPUS,Partition,QOS,State";

const SACCT_NAMES: UsualNames = {
  id: "jobid jobidraw",
  release: "submit eligible",
  size: "elapsedraw elapsed",
  start: "start",
  end: "end",
  weight: "",
  category: "qos partition",
  vagueSize: "",
  machines: "",
  group: "partition",
  processors: "ncpus alloccpus reqcpus",
};

/** Enough of sacct's fields to know its header by. */
const FIELD =
  /^(job(id|idraw|name)|submit(line)?|eligible|start|end|elapsed(raw)?|state|exitcode|partition|qos|account|user|group|[ug]id|cluster|priority|reason|comment|constraints|workdir|suspended|reserved|planned|nodelist|timelimit(raw)?|cputime(raw)?|n(cpus|nodes|tasks)|(total|user|system)cpu|(alloc|req|max|min|ave|tres|consumed)\w+)$/;
/** Fields that may hold a pipe, likeliest first. */
const FREE_TEXT = ["jobname", "constraints", "comment", "submitline", "workdir", "admincomment", "extra"];
const TIME_FIELDS = ["submit", "eligible", "start", "end", "elapsed", "elapsedraw"];
const TIME = /^(\d[\d:.T /+-]*|Unknown|None|INVALID)$/;
const NO_TIME = /^(Unknown|None)$/;
const STEP_ID = /^\d[\d_+]*\./;

/** What Open XDMoD asks of sacct, without a header. Its older releases lack the QOS. */
const XDMOD_FIELDS =
  `JobID JobIDRaw Cluster Partition QOS Account Group GID User UID Submit Eligible Start End Elapsed
  ExitCode State NNodes NCPUS ReqCPUS ReqMem ReqTRES AllocTRES Timelimit NodeList JobName`.split(/\s+/);

/** `--format` may give a field a width, as in JobName%30. */
const fieldName = (name: string): string => name.replace(/%.*/, "").toLowerCase();

export function isSacct({ names, delimiter, rule, sample }: Layout, reading: Reading): boolean {
  const fields = names.filter(Boolean).map(fieldName);
  if (fields.length === 0) {
    const hasSlurmValues = sample.some((cell) =>
      /^(COMPLETED|FAILED|CANCELLED|TIMEOUT|RUNNING|PENDING)|^\d+:\d$/.test(cell),
    );
    const hasSlurmDate = sample.some((cell) => /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d$/.test(cell));
    return (delimiter === "|" || delimiter === WHITESPACE) && (hasSlurmValues || hasSlurmDate);
  }
  const others = fields.filter((field) => !FIELD.test(field));
  const { release, size } = findColumns(others, USUAL_NAMES, reading);
  const hasSlurmShape =
    fields.some((field) => field.startsWith("jobid")) || delimiter === "|" || rule !== undefined;
  const isMostlyKnown = others.length <= fields.length / (fields.length > 12 ? 1.5 : 3);
  return hasSlurmShape && isMostlyKnown && release < 0 && size < 0 && !fields.includes("id");
}

/** Slurm's accounting records: `sacct -P`, `sacct -p` or fixed-width. */
export async function readSacct(input: TextInput, found: Layout, reading: Reading): Promise<Understanding> {
  const layout = { ...found, names: columnNames(found, reading) };
  const { names, delimiter, rule } = layout;
  const table = openTable(
    layout,
    { format: "sacct", delimiter, usualNames: SACCT_NAMES, unit: "s" },
    reading,
  );
  const fields = names.map(fieldName);
  const { id, release } = table.columns;
  const [start, end, state, name] = ["start", "end", "state", "jobname"].map((field) =>
    fields.indexOf(field),
  );
  const columnsOf = (wanted: readonly string[]): number[] =>
    wanted.map((field) => fields.indexOf(field)).filter((column) => column >= 0);
  const [times, freeText, onlyJobsHave] = [TIME_FIELDS, FREE_TEXT, ["user", "partition"]].map(columnsOf);
  const fits = (cells: readonly string[]): boolean =>
    cells.length === names.length && times!.every((column) => TIME.test(cells[column]!));
  if (id < 0) reading.notice("Without JobID, steps are hard to tell from jobs. sacct -X leaves them out.");
  if (fields.includes("priority") && table.columns.weight < 0) {
    reading.notice(
      "Slurm's Priority changes as a job waits, so it is no weight. --columns weight=Priority takes it anyway.",
    );
  }

  function isStep(row: Row): boolean {
    const jobId = row.cell(id);
    // A trailing + marks an id that was cut to fit its column.
    if (id >= 0 && !jobId.endsWith("+")) return STEP_ID.test(jobId);
    const lacksOwner = onlyJobsHave!.some((column) => row.isEmpty(column));
    return STEP_ID.test(jobId) || lacksOwner || /^(batch|extern)$/.test(row.cell(name!));
  }

  function causeToSkip(row: Row): string | undefined {
    if (NO_TIME.test(row.cell(start!)) || row.cell(state!) === "PENDING") return "never-ran";
    const isRunning = NO_TIME.test(row.cell(end!)) || /^(RUNNING|SUSPENDED)$/.test(row.cell(state!));
    return isRunning ? "still-running" : undefined;
  }

  const cutters = rule === undefined ? [] : [fixedWidthCutter(rule), fixedWidthCutter(rule, utf8Width)];
  /** Ways to line a row up with the columns, likeliest first. */
  function* alignments(row: Row): Generator<string[]> {
    for (const cut of cutters) yield cut(row.untrimmed(0));
    const cells = rule === undefined ? row.cells() : row.cell(0).split(/\s+/);
    // `sacct -p` ends each line with a pipe, which the names that the user gave may lack.
    for (const whole of cells.at(-1) === "" ? [cells.slice(0, -1), cells] : [cells]) {
      const extra = whole.length - names.length;
      if (extra === 0) yield whole;
      for (const column of extra > 0 ? freeText! : []) {
        yield whole.toSpliced(column, extra + 1, whole.slice(column, column + extra + 1).join(delimiter));
      }
    }
  }

  function align(row: Row): void {
    let first: string[] | undefined;
    for (const cells of alignments(row)) {
      if (fits(cells)) {
        row.fill(cells, row.line);
        return;
      }
      first ??= cells;
    }
    if (first) row.fill(first, row.line);
  }

  // sacct quotes nothing, but a program that saved its output again may have.
  const quotes = /[,;\t]/.test(delimiter) || /^\s*"/.test(input.head);
  const split = rule === undefined ? splitter(delimiter, { quotes }) : wholeLine;
  await eachRow(input.chunks, split, (row) => {
    if (row.line <= layout.lastHeadingLine) return;
    if (rule !== undefined || row.count !== names.length) align(row);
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

function columnNames({ names, sample, headerLine }: Layout, reading: Reading): readonly string[] {
  if (names.some(Boolean)) {
    const bare = names.map((name) => name.replace(/%.*/, ""));
    if (hasTimes(findColumns(bare, SACCT_NAMES, reading)) || reading.options.columns) return bare;
    throw new InputError(
      `This sacct output does not say when jobs were submitted and how long they ran: it has ${listNames(names)}.`,
      `Run this instead:\n  ${COMMAND}`,
      { line: headerLine || undefined },
    );
  }
  if (reading.options.columns) return names;
  const xdmod = [XDMOD_FIELDS, XDMOD_FIELDS.filter((field) => field !== "QOS")].find((fields) => {
    const submit = fields.indexOf("Submit");
    const shape = sample.slice(submit, submit + 6).join("|");
    return (
      sample.length >= fields.length && /^([\dT:-]{19}\||Unknown\||None\|){4}[\d:-]+\|\d+:\d+$/.test(shape)
    );
  });
  if (xdmod) {
    reading.notice("There is no header, but the columns fit those of Open XDMoD. --header names others.");
    return xdmod;
  }
  throw new InputError(
    "This looks like sacct output without a header.",
    `Repeat the fields that sacct was given, as in --header JobID,Submit,Elapsed. Or run:\n  ${COMMAND}`,
  );
}
