import type { Setup } from "../../machines/setup.ts";
import { JobTable } from "../workload/job-table.ts";
import type { Trace } from "../workload/workload.ts";

/** The jobs of a batch run's log. */
export interface LoggedTrace extends Trace {
  /** The same jobs, with that run's starts as their recorded ones. */
  readonly asRun: () => Trace;
}

/** The trace whose recorded starts are the input's own. For the log of a batch run, those are the run's starts. */
export function recordIn(trace: Trace): Trace {
  return "asRun" in trace ? (trace as LoggedTrace).asRun() : trace;
}

/** A copy of a log's jobs in which each has the start that the run gave it, if it gave one. */
export function withRunStarts(jobs: JobTable, starts: readonly number[], { site, policy }: Setup): JobTable {
  const table = new JobTable();
  const heededEligible = site !== undefined || policy.name === "recorded";
  for (const [job, line] of jobs.entries()) {
    const eligible = heededEligible ? job.details?.eligible : undefined;
    table.add({ ...job, details: { ...job.details, eligible, recordedStart: starts[table.length] } }, line);
  }
  return table;
}

export function runRecordNotices({ policy, workload }: Setup): string[] {
  return [
    policy.name === "recorded"
      ? !workload.siteDetails &&
        "This log holds no GPUs, queues or eligible times. If its trace has them, use the trace."
      : `The record here is the simulated run that wrote this log, under ${policy.name}. For a real cluster's waits, use its trace.`,
  ].filter((notice) => notice !== false);
}
