import type { Setup } from "../../machines/setup.ts";
import type { JobTable } from "../workload/job-table.ts";
import type { TraceOptions } from "../workload/traces/options.ts";
import { TraceBuilder } from "../workload/traces/trace-builder.ts";
import type { JobRecord } from "../workload/traces/types.ts";
import type { Trace } from "../workload/workload.ts";

/** What `--where` may look at. */
const FIELDS = ["id", "user", "processors", "weight"] as const;

/** Applies trace options to a log's jobs. A window, `--where` and `--wide` apply; any other option gets a notice. */
export function withTraceOptions(
  logged: Trace,
  table: JobTable,
  setup: Setup,
  file: string,
  options: TraceOptions,
): Trace {
  const builder = new TraceBuilder(file, options);
  const isWanted = builder.where.onKeys(FIELDS);
  for (const [{ details, ...job }, line] of table.entries()) {
    const record = { ...job, ...details, processors: details?.processors ?? 1 } as JobRecord;
    if (isWanted((name) => String(record[name] ?? ""))) builder.add(record, line);
    else builder.skip("not-selected");
  }
  const read = builder.finish({ format: "log", unit: setup.unit, columns: {} });

  const changesWidths = read.wideJobs > 0 && (options.wide ?? "ignore") !== "ignore";
  const notices = [...logged.notices, ...read.notices];
  if (options.wide && !setup.workload.details)
    notices.push("This log records no processors. If its trace had them, use --wide on the trace.");
  if (!changesWidths && read.demand.jobs === table.length && !options.skipBadRows)
    return { ...logged, notices };

  const skipped = { ...setup.workload.skipped };
  for (const [cause, count] of Object.entries(read.skipped)) skipped[cause] = (skipped[cause] ?? 0) + count;
  const facts = { unit: setup.unit, cluster: undefined, skipped, notices, file };
  return builder.table.toTrace({ ...facts, skipUnknownMachines: options.skipBadRows });
}
