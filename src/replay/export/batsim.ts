import type { JobArrived, JobCompleted, JobRejected, RunEvent } from "../../../machines/events.ts";
import { formatMachines } from "../../../machines/machine-set.ts";
import type { Setup } from "../../../machines/setup.ts";
import type { Timescale } from "../../../machines/timescale.ts";
import { processorsOf, requestedTicksOf } from "../../analysis/jobs/needs.ts";
import { type Segment, Segments } from "../../analysis/jobs/segments.ts";
import type { Write } from "../../analysis/summary/ordered-rows.ts";
import { csvRow } from "../../base/csv.ts";
import { formatCount } from "../../base/format.ts";
import { type Exporter, type ExportOptions, timescaleIn } from "./exporter.ts";

const COLUMNS = [
  "job_id",
  "workload_name",
  "profile",
  "submission_time",
  "requested_number_of_resources",
  "requested_time",
  "success",
  "final_state",
  "starting_time",
  "execution_time",
  "finish_time",
  "waiting_time",
  "turnaround_time",
  "stretch",
  "allocated_resources",
  "consumed_energy",
  "metadata",
] as const;

type Row = Partial<Record<(typeof COLUMNS)[number], string | number>>;

interface Open {
  readonly arrival: JobArrived;
  readonly segments: Segment[];
}

/**
 * Batsim's table of jobs, in seconds. Batsim has no preemption, so each segment of work is a row. evalys takes rows
 * with one id for one job, and works a row's times out from its submission, wait and execution.
 */
export class BatsimExporter implements Exporter {
  private readonly open = new Map<number, Open>();
  private readonly segments: Segments;
  private readonly seconds: Timescale;
  private interrupted = 0;

  constructor(
    private readonly setup: Setup,
    private readonly write: Write,
    private readonly options: ExportOptions = {},
  ) {
    this.segments = new Segments(setup);
    this.seconds = timescaleIn("s", setup);
    write(csvRow(COLUMNS));
  }

  add(event: RunEvent): void {
    if (event.type === "job.arrived") this.open.set(event.job, { arrival: event, segments: [] });
    const segment = this.segments.add(event);
    if (segment) this.extend(segment);
    if (event.type === "job.completed" || event.type === "job.rejected") this.close(event);
  }

  finish(): string[] {
    const notices = [];
    if (this.interrupted > 0) {
      const rows = this.options.perJob
        ? "Each such row runs from first start to last stop, so evalys will count too much load."
        : "Each stretch of work is a row; --per-job gives one row for each job.";
      notices.push(`Work was interrupted on ${formatCount(this.interrupted, "job")}. ${rows}`);
    }
    if (this.open.size > 0) notices.push(`Left out as unfinished: ${formatCount(this.open.size, "job")}.`);
    return notices;
  }

  /** Joins two segments that touch, since work that stops and resumes within one instant was not interrupted. */
  private extend(segment: Segment): void {
    const segments = this.open.get(segment.job)?.segments;
    if (segments?.at(-1)?.end === segment.start) segments.push({ ...segment, start: segments.pop()!.start });
    else segments?.push(segment);
  }

  /** A job's rows are written when it ends, since each gives its final state. */
  private close(event: JobCompleted | JobRejected): void {
    const { arrival, segments } = this.open.get(event.job) ?? {};
    if (!arrival || !segments) return;
    this.open.delete(event.job);
    const reason = event.type === "job.rejected" ? event.reason : undefined;
    if (segments.length === 0) this.put(arrival, { success: 0, final_state: "REJECTED", metadata: reason });
    if (segments.length > 1) this.interrupted++;
    const spans =
      this.options.perJob && segments.length > 1
        ? [{ ...segments[0]!, end: segments.at(-1)!.end }]
        : segments;
    for (const [i, span] of spans.entries()) {
      const part = spans.length > 1 && `stretch ${i + 1} of ${spans.length}`;
      this.put(arrival, {
        // A preempted job joins the queue again, and evalys should count it there only from then.
        ...this.timesOf(span, spans[i - 1]?.end ?? arrival.time),
        success: reason ? 0 : 1,
        final_state: reason ? "COMPLETED_KILLED" : "COMPLETED_SUCCESSFULLY",
        allocated_resources: formatMachines(span.machines ?? [span.place]),
        consumed_energy: -1,
        metadata: [reason, part].filter(Boolean).join("; "),
      });
    }
  }

  private timesOf({ start, end }: Segment, submitted: number): Row {
    const { seconds } = this;
    return {
      submission_time: seconds.timeAt(submitted),
      starting_time: seconds.timeAt(start),
      execution_time: seconds.units(end - start),
      finish_time: seconds.timeAt(end),
      waiting_time: seconds.units(start - submitted),
      turnaround_time: seconds.units(end - submitted),
      stretch: Number(((end - submitted) / (end - start)).toFixed(6)),
    };
  }

  private put(arrival: JobArrived, fields: Row): void {
    const { policy } = this.setup;
    const row: Row = {
      // A retry has the id of its request, so its number tells the two apart.
      job_id: arrival.attempt ? `${arrival.id}#${arrival.attempt}` : arrival.id,
      workload_name: this.setup.id,
      profile: "delay",
      submission_time: this.seconds.timeAt(arrival.time),
      requested_number_of_resources: processorsOf(arrival, policy),
      requested_time: this.seconds.units(requestedTicksOf(arrival, policy)),
      ...fields,
    };
    this.write(csvRow(COLUMNS.map((column) => row[column])));
  }
}
