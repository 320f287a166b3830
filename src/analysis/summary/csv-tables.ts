import type { JobArrived, JobQueued, PhaseStarted, RunEvent } from "../../../machines/events.ts";
import { InFlight } from "../../../machines/in-flight.ts";
import { type Setup, usesSite } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { csvRow } from "../../base/csv.ts";
import { tidy } from "../../base/numbers.ts";
import type { Fold } from "../events/fold.ts";
import type {
  BatchType,
  Ignored,
  OutageType,
  PhaseType,
  PlanType,
  RunType,
  WorkType,
} from "../events/ignored.ts";
import { type JobOutcome, Outcomes } from "../jobs/outcomes.ts";
import { OrderedRows, type Write } from "./ordered-rows.ts";

/** A CSV row for each job, in order of arrival. Only under site rules does a job have the last three columns. */
export class JobsTable implements Fold {
  private readonly timescale: Timescale;
  private readonly outcomes: Outcomes;
  private readonly arrivals = new InFlight<JobArrived>();
  /** The jobs that join the queue after their release. */
  private readonly held = new InFlight<JobQueued>();
  private readonly rows: OrderedRows;
  private readonly usesSite: boolean;

  constructor(setup: Setup, write: Write) {
    this.rows = new OrderedRows(write);
    this.timescale = new Timescale(setup);
    this.outcomes = new Outcomes(setup);
    this.usesSite = usesSite(setup);
    const ofSite = this.usesSite ? ",queue,gpus,held" : "";
    write(`id,release,size,weight,machine,outcome,reason,end,flow,start,wait,processors,user${ofSite}\n`);
  }

  add(event: RunEvent): void {
    if (event.type === "job.arrived") this.arrivals.add(event);
    if (event.type === "job.queued" && event.joins !== undefined) this.held.add(event);
    const ended = this.outcomes.add(event);
    const arrival = ended && this.arrivals.take(ended.job);
    if (arrival) this.rows.put(ended.job, this.rowOf(arrival, ended));
  }

  private rowOf(arrival: JobArrived, ended: JobOutcome): string {
    const { id, time, size, weight, processors = 1, user, queue, gpus = 0 } = arrival;
    const { timescale } = this;
    const job = [id, timescale.timeAt(time), timescale.units(size), weight, ended.machine, ended.outcome];
    const end = timescale.timeAt(ended.end);
    const start = ended.start === undefined ? "" : timescale.timeAt(ended.start);
    const times =
      ended.outcome === "completed"
        ? ["", end, timescale.units(ended.flow), start, timescale.units(ended.wait)]
        : [ended.reason, end, "", start, ""];
    const row = [...job, ...times, processors, user];
    if (!this.usesSite) return csvRow(row);
    const joined = Math.min(this.held.take(ended.job)?.joins ?? time, ended.end);
    return csvRow([...row, queue, gpus, timescale.units(joined - time)]);
  }
}

/** A CSV row for each phase. The last is `open`, and ends with the run. */
export class PhasesTable implements Fold {
  private readonly timescale: Timescale;
  private phase: PhaseStarted | undefined;

  constructor(
    setup: Setup,
    private readonly write: Write,
  ) {
    this.timescale = new Timescale(setup);
    write("index,start,end,level,estimate,ending\n");
  }

  add(event: RunEvent): void {
    switch (event.type) {
      case "phase.started":
        this.phase = event;
        break;
      case "phase.ended":
        this.close(event.time, event.ending);
        break;
      case "run.ended":
        this.close(event.time, "open");
        break;
      default:
        event.type satisfies Ignored<
          | RunType
          | BatchType
          | WorkType
          | PlanType
          | PhaseType
          | OutageType
          | `job.${"arrived" | "dispatched" | "completed" | "rejected" | "shelved"}`
        >;
    }
  }

  private close(tick: number, ending: string): void {
    if (!this.phase) return;
    const { phase, time, level, estimate } = this.phase;
    const [start, end] = [time, tick].map((each) => this.timescale.timeAt(each));
    this.write(csvRow([phase, start, end, level, tidy(estimate), ending]));
  }
}
