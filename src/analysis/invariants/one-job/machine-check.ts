import type { JobArrived, JobCompleted, JobRejected, RunEvent } from "../../../../machines/events.ts";
import type { Setup } from "../../../../machines/setup.ts";
import type { Ignored, PhaseType, PlanType } from "../../events/ignored.ts";
import { Arrivals, checkOutcome, isEligible } from "../arrivals.ts";
import { ensure, InvariantError } from "../invariant.ts";

interface JobRecord {
  readonly arrival: JobArrived;
  machine: number | undefined;
  remaining: number;
}

interface MachineRecord {
  readonly speed: number;
  up: boolean;
  held: number;
  running: JobRecord | undefined;
  since: number;
}

/** Checks that every job gets one outcome and its full service, and that no machine runs two jobs or idles with one. */
export class MachineCheck {
  private readonly jobs = new Map<number, JobRecord>();
  private readonly machines: MachineRecord[] = [];
  /** The machines that changed in this instant. One may be between jobs, so they are checked when time moves on. */
  private changed: number[] = [];
  private readonly arrivals = new Arrivals();
  private now = 0;

  constructor({ groups, machines }: Setup) {
    for (const { count, speed } of groups.length > 0 ? groups : [{ count: machines, speed: 1 }]) {
      for (let i = 0; i < count; i++)
        this.machines.push({ speed, up: true, held: 0, running: undefined, since: 0 });
    }
  }

  add(event: RunEvent): void {
    ensure(event.time >= this.now, "Time runs backwards.");
    if (event.time > this.now) this.endInstant();
    this.now = event.time;

    switch (event.type) {
      case "job.arrived":
        this.arrivals.add(event);
        this.jobs.set(event.job, { arrival: event, machine: undefined, remaining: event.size });
        return;
      case "job.dispatched":
        this.dispatch(this.find(event.job, undefined), event.machine, event.service);
        break;
      case "work.started":
        this.start(this.find(event.job, event.machine), this.machines[event.machine]!);
        return;
      case "work.stopped":
        ensure(
          this.stop(event).remaining === event.remaining,
          "The work said to remain is not what remains.",
        );
        ensure(event.remaining > 0, "Work stops on a job that has had all its service.");
        break;
      case "job.completed":
        this.complete(event);
        break;
      case "job.rejected":
        this.reject(event);
        return;
      case "machine.failed":
      case "machine.recovered":
        this.machines[event.machine]!.up = event.type === "machine.recovered";
        break;
      case "run.ended":
        ensure(this.jobs.size === 0, "The run ends with a job that has no outcome.");
        return;
      case "job.queued":
      case "job.reserved":
      case "job.allocated":
        throw new InvariantError("service", "Only a batch policy has such an event.");
      default:
        event.type satisfies Ignored<PlanType | PhaseType | "run.started" | "job.shelved">;
        return;
    }
    this.changed.push(event.machine);
  }

  private find(job: number, machine: number | undefined): JobRecord {
    const record = this.jobs.get(job);
    ensure(record !== undefined, "The job has not arrived, or already has an outcome.");
    ensure(record.machine === machine, "The job is not where the event says that it is.");
    return record;
  }

  private dispatch(record: JobRecord, machine: number, service: number | undefined): void {
    const { size } = record.arrival;
    const host = this.machines[machine];
    ensure(
      host !== undefined && isEligible(record.arrival, machine),
      "The job goes to a machine that is not eligible.",
    );
    record.machine = machine;
    record.remaining = Math.max(1, Math.round(size / host.speed));
    ensure(
      record.remaining === (service ?? size),
      "The job's service time is not its size over the machine's speed.",
    );
    host.held++;
    this.arrivals.undecided = undefined;
  }

  private start(record: JobRecord, host: MachineRecord): void {
    ensure(!host.running, "A machine starts a job while it runs another.", "no-idling");
    ensure(host.up, "A machine starts a job while it is down.", "no-idling");
    host.running = record;
    host.since = this.now;
  }

  private stop({ job, machine }: { job: number; machine: number }): JobRecord {
    const record = this.find(job, machine);
    const host = this.machines[machine]!;
    ensure(host.running === record, "Work ends on a job that is not running.");
    record.remaining -= this.now - host.since;
    host.running = undefined;
    return record;
  }

  private complete(event: JobCompleted): void {
    const { remaining, arrival } = this.stop(event);
    ensure(remaining === 0, "The job completes without having had exactly its size in service.");
    checkOutcome(arrival, event);
    this.machines[event.machine]!.held--;
    this.jobs.delete(event.job);
  }

  private reject(event: JobRejected): void {
    const { job, machine } = event;
    const record = this.find(job, machine);
    checkOutcome(record.arrival, event);
    this.jobs.delete(job);
    if (machine === undefined) {
      this.arrivals.undecided = undefined;
      return;
    }
    const host = this.machines[machine]!;
    ensure(host.running !== record, "The job is rejected while work on it goes on.");
    host.held--;
  }

  private endInstant(): void {
    this.arrivals.endInstant();
    for (const machine of this.changed) {
      const { up, held, running } = this.machines[machine]!;
      if (up && held > 0 && !running)
        throw new InvariantError("no-idling", `Machine ${machine} idled while it held a job.`);
      if (!up && running)
        throw new InvariantError("no-idling", `Machine ${machine} worked while it was down.`);
    }
    this.changed = [];
  }
}
