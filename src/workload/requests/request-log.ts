import { JobTable, type TraceFacts } from "../job-table.ts";
import type { RequestLog } from "../workload.ts";

/** A table's jobs as the requests of a log. */
export function requestLogOf(table: JobTable, facts: TraceFacts, sizesIncludeQueueTime: boolean): RequestLog {
  return {
    sizesIncludeQueueTime,
    skipped: facts.skipped,
    *requests() {
      for (const [job] of table.entries()) yield job;
    },
    retimed(sizes, delays) {
      const retimed = new JobTable();
      for (const [job, line] of table.entries()) {
        const delay = delays?.[retimed.length] ?? 0;
        const start = job.details?.recordedStart;
        const details = start === undefined ? job.details : { ...job.details, recordedStart: start + delay };
        retimed.add({ ...job, release: job.release + delay, size: sizes[retimed.length]!, details }, line);
      }
      return retimed.toTrace(facts);
    },
  };
}
