import type { JobArrived, JobCompleted, JobRejected, RunEvent } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import type { Timescale } from "../../../machines/timescale.ts";
import { csvRow } from "../../base/csv.ts";
import { formatCount } from "../../base/format.ts";
import { type Exporter, timescaleIn, type Write } from "./exporter.ts";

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
  serviceTicks: number;
  start: number | undefined;
}

/** Batsim's table of jobs, in seconds. As in Batsim, a job's row is written when it ends. */
export class BatsimExporter implements Exporter {
  private readonly open = new Map<number, Open>();
  private readonly seconds: Timescale;
  private interrupted = 0;

  constructor(
    private readonly setup: Setup,
    private readonly write: Write,
  ) {
    this.seconds = timescaleIn("s", setup);
    write(csvRow(COLUMNS));
  }

  add(event: RunEvent): void {
    if (event.type === "job.arrived")
      this.open.set(event.job, { arrival: event, serviceTicks: event.size, start: undefined });
    const job = "job" in event ? this.open.get(event.job) : undefined;
    if (!job) return;
    if (event.type === "job.dispatched") job.serviceTicks = event.service ?? job.serviceTicks;
    else if (event.type === "work.started") job.start ??= event.time;
    // Taken up and put down within one instant, it has not started.
    else if (event.type === "work.stopped" && event.time === job.start) job.start = undefined;
    else if (event.type === "job.completed") this.close(job, this.completion(job, event));
    else if (event.type === "job.rejected") this.close(job, rejection(event));
  }

  finish(): string[] {
    const notices = [];
    if (this.interrupted > 0) {
      notices.push(
        `Work was interrupted on ${formatCount(this.interrupted, "job")}. Batsim has no preemption, so each row ` +
          "runs from first start to finish and may overlap others; --to perfetto shows each stretch of work.",
      );
    }
    if (this.open.size > 0) notices.push(`Left out as unfinished: ${formatCount(this.open.size, "job")}.`);
    return notices;
  }

  private completion(
    { arrival, serviceTicks, start = arrival.time }: Open,
    { time, machine }: JobCompleted,
  ): Row {
    const { seconds } = this;
    if (time - start > serviceTicks) this.interrupted++;
    return {
      success: 1,
      final_state: "COMPLETED_SUCCESSFULLY",
      starting_time: seconds.timeAt(start),
      execution_time: seconds.units(time - start),
      finish_time: seconds.timeAt(time),
      waiting_time: seconds.units(start - arrival.time),
      turnaround_time: seconds.units(time - arrival.time),
      stretch: Number(((time - arrival.time) / (time - start)).toFixed(6)),
      allocated_resources: machine,
      consumed_energy: -1,
    };
  }

  private close({ arrival }: Open, outcome: Row): void {
    this.open.delete(arrival.job);
    const row: Row = {
      job_id: arrival.id,
      workload_name: this.setup.id,
      profile: "delay",
      submission_time: this.seconds.timeAt(arrival.time),
      requested_number_of_resources: 1,
      requested_time: this.seconds.units(arrival.size),
      ...outcome,
    };
    this.write(csvRow(COLUMNS.map((column) => row[column])));
  }
}

function rejection({ reason }: JobRejected): Row {
  return { success: 0, final_state: "REJECTED", metadata: reason };
}
