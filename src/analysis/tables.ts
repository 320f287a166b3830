import type { JobArrived, PhaseStarted, RunEvent } from "../../machines/events.ts";
import type { Setup } from "../../machines/setup.ts";
import { Timescale } from "../../machines/timescale.ts";
import { csvRow } from "../base/csv.ts";
import type { Fold } from "./fold.ts";

type Write = (text: string) => void;

/** A CSV row for each job, in order of arrival. */
export class JobsTable implements Fold {
  private readonly timescale: Timescale;
  /** Jobs in flight, and the rows of later jobs that wait behind them. */
  private readonly unwritten = new Map<number, JobArrived | string>();
  private next = 0;

  constructor(
    setup: Setup,
    private readonly write: Write,
  ) {
    this.timescale = new Timescale(setup);
    write("id,release,size,weight,machine,outcome,reason,end,flow\n");
  }

  add(event: RunEvent): void {
    if (event.type === "job.arrived") this.unwritten.set(event.job, event);
    if (event.type !== "job.completed" && event.type !== "job.rejected") return;
    const arrival = this.unwritten.get(event.job);
    if (typeof arrival !== "object") return;

    const { timescale } = this;
    const job = [arrival.id, timescale.timeAt(arrival.time), timescale.units(arrival.size), arrival.weight];
    const end = timescale.timeAt(event.time);
    const outcome =
      event.type === "job.completed"
        ? ["completed", "", end, timescale.units(event.flow)]
        : ["rejected", event.reason, end, ""];
    this.unwritten.set(event.job, csvRow([...job, event.machine, ...outcome]));

    for (
      let row = this.unwritten.get(this.next);
      typeof row === "string";
      row = this.unwritten.get(this.next)
    ) {
      this.write(row);
      this.unwritten.delete(this.next++);
    }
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
    if (event.type === "phase.started") this.phase = event;
    if (!this.phase || (event.type !== "phase.ended" && event.type !== "run.ended")) return;
    const { phase, time, level, estimate } = this.phase;
    const [start, end] = [time, event.time].map((tick) => this.timescale.timeAt(tick));
    const ending = event.type === "phase.ended" ? event.ending : "open";
    this.write(csvRow([phase, start, end, level, Number(estimate.toPrecision(12)), ending]));
  }
}
