import { InputError } from "../../../base/errors.ts";
import { WHITESPACE } from "../split.ts";
import { SACCT_FIELDS } from "../table/dialects.ts";
import { listNames } from "../table/names.ts";
import { findRoles, hasTimes } from "../table/roles.ts";
import type { TableStructure } from "../table/structure.ts";
import type { TextTrace } from "../text-trace.ts";
import type { TraceBuilder } from "../trace-builder.ts";

const COMMAND =
  "TZ=UTC sacct -a -X -D -P -S now-30days -o JobID,Submit,Start,End,ElapsedRaw,Eligible,Timelimit,NCPUS,AllocTRES,User,Partition,QOS,State";

/** Matches enough of sacct's field names to recognise its header. */
const FIELD =
  /^(job(id|idraw|name)|submit(line)?|eligible|start|end|elapsed(raw)?|state|exitcode|partition|qos|account|user|group|[ug]id|cluster|priority|reason|(admin|system)?comment|constraints|container|extra|licenses|std(in|out|err)|wckey(id)?|reservation(id)?|derivedexitcode|associd|dbindex|blockid|flags|layout|mcslabel|qos(raw|req)|restarts|failednode|(resv|planned)cpu(raw)?|workdir|suspended|reserved|planned|nodelist|timelimit(raw)?|cputime(raw)?|n(cpus|nodes|tasks)|(total|user|system)cpu|(alloc|req|max|min|ave|tres|consumed)\w+)$/;

/** What Open XDMoD asks of sacct, without a header. Its older releases lack the QOS. */
const XDMOD_FIELDS =
  `JobID JobIDRaw Cluster Partition QOS Account Group GID User UID Submit Eligible Start End Elapsed
  ExitCode State NNodes NCPUS ReqCPUS ReqMem ReqTRES AllocTRES Timelimit NodeList JobName`.split(/\s+/);

/** `--format` may give a field a width, as in JobName%30. */
const withoutWidth = (name: string): string => name.replace(/%.*/, "");

export async function isSacct({ structure, builder }: TextTrace): Promise<boolean> {
  const { names, delimiter, rule, sample } = await structure();
  const fields = names.filter(Boolean).map((name) => withoutWidth(name).toLowerCase());
  if (fields.length === 0) {
    const hasSlurmValues = sample.some((cell) =>
      /^(COMPLETED|FAILED|CANCELLED|TIMEOUT|RUNNING|PENDING)|^\d+:\d$/.test(cell),
    );
    const hasSlurmDate = sample.some((cell) => /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d$/.test(cell));
    return (delimiter === "|" || delimiter === WHITESPACE) && (hasSlurmValues || hasSlurmDate);
  }
  const others = fields.filter((field) => !FIELD.test(field));
  const { release, size } = findRoles(others, builder).columns;
  if (release >= 0 || size >= 0) return false;
  // Slurm has over a hundred fields, so beside its job id some unknown ones may pass.
  if (fields.some((field) => /^jobid(raw)?$/.test(field))) return others.length <= fields.length / 2;
  return (delimiter === "|" || rule !== undefined) && others.length <= fields.length / 8;
}

/** The names in the header, or those that the columns are known to have. */
export function columnNames(
  { names, sample, headerLine }: TableStructure,
  builder: TraceBuilder,
): readonly string[] {
  if (names.some(Boolean)) {
    const bare = names.map(withoutWidth);
    if (hasTimes(findRoles(bare, builder, SACCT_FIELDS).columns) || builder.options.columns) return bare;
    throw new InputError(
      `This sacct output does not say when jobs were submitted and how long they ran: it has ${listNames(names)}.`,
      `Run this instead:\n  ${COMMAND}`,
      { line: headerLine || undefined },
    );
  }
  const chosen = Object.values(builder.options.columns ?? {}).filter((column) => column !== "none");
  // Whoever gives positions has chosen every column that is to be read.
  if (chosen.length > 0 && chosen.every((column) => /^\d+$/.test(String(column)))) return names;
  const xdmod = [XDMOD_FIELDS, XDMOD_FIELDS.filter((field) => field !== "QOS")].find((fields) => {
    const submit = fields.indexOf("Submit");
    const shape = sample.slice(submit, submit + 6).join("|");
    return (
      sample.length >= fields.length && /^([\dT:-]{19}\||Unknown\||None\|){4}[\d:-]+\|\d+:\d+$/.test(shape)
    );
  });
  if (xdmod) {
    builder.notice("There is no header, but the columns fit those of Open XDMoD. --header names others.");
    return xdmod;
  }
  if (builder.options.columns) return names;
  throw new InputError(
    "This looks like sacct output without a header.",
    `Repeat the fields that sacct was given, as in --header JobID,Submit,Elapsed. Or run:\n  ${COMMAND}`,
  );
}
