import type { TimeUnit } from "../../../machines/setup.ts";
import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/format.ts";
import { LIMITS } from "../../base/limits.ts";
import { pastLimit } from "../columns.ts";
import { JobTable, type TableJob } from "../job-table.ts";
import type { LeftOut } from "./left-out.ts";
import type { TraceOptions } from "./options.ts";
import { isPlaceholder, looksLikeDate } from "./placeholders.ts";
import type { TraceMetadata } from "./types.ts";
import { windowOf } from "./window.ts";

/** The options for these steps, and where they account for what they change. */
interface PostprocessContext {
  readonly wideJobs: number;
  readonly leftOut: LeftOut;
  readonly totalRows: ReadonlySet<number>;
  useOption<Key extends keyof TraceOptions>(key: Key): TraceOptions[Key];
  drop(job: TableJob, cause: string): void;
  notice(text: string): void;
}

/**
 * The steps that need every job to have been read: leaving out totals and the releases that are placeholders or
 * outside the window, and then the rule for wide jobs.
 */
export function postprocess(read: JobTable, metadata: TraceMetadata, context: PostprocessContext): JobTable {
  const { leftOut, totalRows } = context;
  let table = read;
  function keep(isKept: (job: TableJob, row: number) => boolean, cause: string): void {
    const kept = new JobTable();
    let row = 0;
    for (const [job, line] of table.entries()) {
      if (isKept(job, row++)) kept.add(job, line);
      else {
        context.drop(job, cause);
        if (cause === "no-submit-time") leftOut.add(cause, { size: job.size, processors: processorsOf(job) });
      }
    }
    table = kept;
  }
  function keepReleases(isKept: ((release: number) => boolean) | undefined, cause: string): void {
    if (!isKept) return;
    keep(({ release }) => isKept(release), cause);
    leftOut.running = leftOut.running.filter(({ release, start }) => isKept(release ?? start));
  }

  if (totalRows.size > 0) keep((_, row) => !totalRows.has(row), "total-row");
  keepReleases(realReleases(table, metadata.unit), "no-submit-time");
  keepReleases(windowOf(table.demand, metadata, context), "outside-window");
  const rule = context.wideJobs > 0 ? context.useOption("wide") : undefined;
  return rule === "split" ? split(table, context) : rule === "scale" ? scaled(table) : table;
}

/** If the releases are dates with some placeholders among them, returns a test for the real ones. */
function realReleases(
  table: JobTable,
  unit: TimeUnit | undefined,
): ((release: number) => boolean) | undefined {
  const { jobs } = table.demand;
  // The last release may itself be a placeholder, and so may most of them.
  const date = [jobs - 1, jobs >> 1]
    .map((place) => jobs && table.releaseAt(place))
    .find((time) => looksLikeDate(time, unit));
  if (date === undefined) return undefined;
  const isReal = (release: number): boolean => !isPlaceholder(release, date, unit);
  let [first, last] = [0, jobs - 1];
  while (!isReal(table.releaseAt(first))) first++;
  while (!isReal(table.releaseAt(last))) last--;
  // Without a unit, 0 and 1e9 may both be real times. Dates are known by lying closer to each other than to 0.
  const areDates =
    table.releaseAt(first) > 0.6 * table.releaseAt(last) && (unit !== undefined || last > first);
  return areDates && last - first < jobs - 1 ? isReal : undefined;
}

function split(table: JobTable, context: PostprocessContext): JobTable {
  let total = 0;
  for (const [job, line] of table.entries()) {
    total += processorsOf(job);
    if (total <= LIMITS.jobs) continue;
    const { problem } = pastLimit(LIMITS.jobs, "jobs once they are split");
    throw new InputError(problem, "Use --wide scale, which keeps the same work in fewer jobs.", { line });
  }
  context.notice(
    `${formatCount(context.wideJobs, "job")} used several processors. Split, they bring the jobs to ${formatCount(total)}.`,
  );
  const parts = new JobTable();
  for (const [job, line] of table.entries()) {
    const count = processorsOf(job);
    const details = { ...job.details, processors: undefined };
    for (let part = 1; part <= count; part++) {
      parts.add({ ...job, id: count > 1 ? `${job.id}#${part}` : job.id, details }, line);
      // The first part holds the job's GPUs, so that they count once.
      details.gpus = undefined;
    }
  }
  return parts;
}

/** Puts each job on one processor, and multiplies its size and its requested time so that its work stays the same. */
function scaled(table: JobTable): JobTable {
  const narrow = new JobTable();
  for (const [job, line] of table.entries()) {
    const count = processorsOf(job);
    const { requested } = job.details ?? {};
    const details = { ...job.details, processors: undefined, requested: requested && requested * count };
    narrow.add({ ...job, size: job.size * count, details }, line);
  }
  return narrow;
}

export function processorsOf({ details }: TableJob): number {
  return details?.processors ?? 1;
}

/** The size times the processors of the jobs whose releases pass a test. */
export function workOf(table: JobTable, counts: (release: number) => boolean = () => true): number {
  let work = 0;
  for (const [job] of table.entries()) if (counts(job.release)) work += job.size * processorsOf(job);
  return work;
}
