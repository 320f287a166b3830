import type { Setup } from "../../machines/setup.ts";
import type { JobTable } from "../workload/job-table.ts";
import type { TraceOptions } from "../workload/traces/options.ts";
import { type JobRecord, Reading } from "../workload/traces/reading.ts";
import { Row } from "../workload/traces/row.ts";
import type { Trace } from "../workload/workload.ts";

/** What `--where` may look at. */
const FIELDS = ["id", "user", "processors", "weight"] as const;

/** A log's jobs under trace options. A window, `--where` and `--wide` apply; any other option gets a notice. */
export function reshape(
  logged: Trace,
  table: JobTable,
  setup: Setup,
  file: string,
  options: TraceOptions,
): Trace {
  const reading = new Reading(file, options);
  const isWanted = reading.where.on(FIELDS);
  const row = new Row();
  for (const [{ details, ...job }, line] of table.entries()) {
    const record = { ...job, ...details, processors: details?.processors ?? 1 } as JobRecord;
    if (
      isWanted(
        row.fill(
          FIELDS.map((name) => String(record[name] ?? "")),
          line,
        ),
      )
    )
      reading.add(record, line);
    else reading.skip("not-selected");
  }
  const read = reading.finish({ format: "log", unit: setup.unit, columns: {} });

  const changesWidths = read.wideJobs > 0 && (options.wide ?? "ignore") !== "ignore";
  const notices = [...logged.notices, ...read.notices];
  if (options.wide && !setup.workload.details)
    notices.push("This log records no processors. If its trace had them, use --wide on the trace.");
  if (!changesWidths && read.demand.jobs === table.length && !options.skipBadRows)
    return { ...logged, notices };

  const skipped = { ...setup.workload.skipped };
  for (const [cause, count] of Object.entries(read.skipped)) skipped[cause] = (skipped[cause] ?? 0) + count;
  const facts = { unit: setup.unit, cluster: undefined, skipped, notices, file };
  return reading.table.toTrace({ ...facts, skipUnknownMachines: options.skipBadRows });
}
