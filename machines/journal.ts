import type { Clock } from "./clock.ts";
import type { AttemptFailed, JobArrived, Rejection, RunEvent, StartCause, StopCause } from "./events.ts";
import type { Job, JobFacts } from "./job.ts";
import type { EveryDetail } from "./job-details.ts";
import type { MachineSet } from "./machine-set.ts";

/** Under `b` a machine has two lanes: one does the real work, and the other simulates the plan. */
export type LaneKind = "real" | "plan";

type Unstamped<Event> = Event extends RunEvent ? Omit<Event, "seq" | "time"> : never;

/**
 * Stamps what happens with its number and time, and passes it on.
 * Frequent events have a method each, because an object literal is much cheaper than the spread in `record`.
 */
export class Journal {
  /** The number that the next event will get. */
  seq = 0;
  /** The totals of weight and of size so far, which policies with a budget read. */
  arrivedWeight = 0;
  rejectedWeight = 0;
  arrivedTicks = 0;
  rejectedTicks = 0;

  constructor(
    private readonly clock: Pick<Clock, "now">,
    private readonly emit: (event: RunEvent) => void,
    private readonly logsQueues: boolean,
  ) {}

  record(event: Unstamped<RunEvent>): void {
    this.emit({ seq: this.seq++, time: this.clock.now, ...event });
  }

  arrived({ index: job, id, sizeTicks: size, weight, machines, details, request, attempt }: Job): void {
    this.arrivedWeight += weight;
    this.arrivedTicks += size;
    const seq = this.seq++;
    const time = this.clock.now;
    if (!details) {
      const type = "job.arrived";
      if (request === undefined) this.emit({ seq, time, type, job, id, size, weight, machines });
      else this.emit({ seq, time, type, job, id, size, weight, machines, request, attempt });
      return;
    }
    const { processors, requested, user, recordedStart, gpus, queue, eligible } = details;
    this.emit({
      seq,
      time,
      type: "job.arrived",
      job,
      id,
      size,
      weight,
      machines,
      processors,
      requested,
      user,
      recordedStart,
      gpus,
      queue: this.logsQueues ? queue : undefined,
      eligible,
      request,
      attempt,
    } satisfies JobArrived & EveryDetail);
  }

  failed(
    { index: job, id }: Job,
    cause: AttemptFailed["cause"],
    next: AttemptFailed["next"],
    backoff?: number,
  ): void {
    this.emit({
      seq: this.seq++,
      time: this.clock.now,
      type: "attempt.failed",
      job,
      id,
      cause,
      next,
      backoff,
    });
  }

  queued(
    { index: job }: JobFacts,
    partition: number,
    processors: number,
    requested: number,
    joins?: number,
  ): void {
    this.emit({
      seq: this.seq++,
      time: this.clock.now,
      type: "job.queued",
      job,
      partition,
      processors,
      requested,
      joins,
    });
  }

  reserved({ index: job }: Pick<JobFacts, "index">, start: number, extra?: number, extraGpus?: number): void {
    this.emit({ seq: this.seq++, time: this.clock.now, type: "job.reserved", job, start, extra, extraGpus });
  }

  allocated({ index: job }: JobFacts, machines: MachineSet, cause: StartCause): void {
    this.emit({ seq: this.seq++, time: this.clock.now, type: "job.allocated", job, machines, cause });
  }

  dispatched(
    job: JobFacts,
    machine: number,
    serviceTicks: number,
    backlog: number,
    cost?: number,
    jobClass?: number,
  ): void {
    this.emit({
      seq: this.seq++,
      time: this.clock.now,
      type: "job.dispatched",
      job: job.index,
      machine,
      class: jobClass === Infinity ? null : jobClass,
      cost,
      backlog,
      service: serviceTicks === job.sizeTicks ? undefined : serviceTicks,
    });
  }

  started(lane: LaneKind, job: JobFacts, machine: number): void {
    const type = lane === "real" ? "work.started" : "plan.started";
    this.emit({ seq: this.seq++, time: this.clock.now, type, job: job.index, machine });
  }

  startedInSlot({ index: job }: JobFacts, machine: number, slot: number): void {
    this.emit({ seq: this.seq++, time: this.clock.now, type: "work.started", job, machine, slot });
  }

  stopped(lane: LaneKind, job: JobFacts, machine: number, cause: StopCause, remaining: number): void {
    const type = lane === "real" ? "work.stopped" : "plan.stopped";
    this.emit({ seq: this.seq++, time: this.clock.now, type, job: job.index, machine, cause, remaining });
  }

  shelved(lane: LaneKind, job: JobFacts, machine: number): void {
    const type = lane === "real" ? "job.shelved" : "plan.shelved";
    this.emit({ seq: this.seq++, time: this.clock.now, type, job: job.index, machine });
  }

  finished(lane: LaneKind, { index, releaseTicks, weight }: JobFacts, machine: number): void {
    const seq = this.seq++;
    const time = this.clock.now;
    if (lane === "plan") this.emit({ seq, time, type: "plan.finished", job: index, machine });
    else
      this.emit({ seq, time, type: "job.completed", job: index, machine, flow: time - releaseTicks, weight });
  }

  finishedInSlot({ index: job, releaseTicks, weight }: JobFacts, machine: number, slot: number): void {
    const time = this.clock.now;
    const flow = time - releaseTicks;
    this.emit({ seq: this.seq++, time, type: "job.completed", job, machine, flow, weight, slot });
  }

  rejected(
    job: JobFacts,
    machine: number | undefined,
    { reason, value, limit }: Rejection,
    insteadOf?: number,
  ): void {
    this.rejectedWeight += job.weight;
    this.rejectedTicks += job.sizeTicks;
    this.emit({
      seq: this.seq++,
      time: this.clock.now,
      type: "job.rejected",
      job: job.index,
      machine,
      size: job.sizeTicks,
      weight: job.weight,
      reason,
      value,
      limit,
      insteadOf,
    });
  }
}
