import type { JobArrived, JobCompleted, JobRejected, RunEvent } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import type { BatchType, Ignored, PhaseType, PlanType } from "../ignored.ts";
import { Broken } from "./broken.ts";

interface Open {
  readonly arrival: JobArrived;
  machine: number | undefined;
  owed: number;
}

interface Server {
  readonly speed: number;
  up: boolean;
  held: number;
  running: Open | undefined;
  since: number;
}

function insist(holds: boolean, message: string): asserts holds {
  if (!holds) throw new Broken("service", message);
}

/** Every job gets one outcome and its due of service, and no machine does two things or nothing. */
export class ServiceCheck {
  private readonly open = new Map<number, Open>();
  private readonly servers: Server[] = [];
  /** Within an instant a machine may be between jobs, so those are looked at again when time moves on. */
  private readonly unsettled: number[] = [];
  private undecided: JobArrived | undefined;
  private arrivals = 0;
  private now = 0;

  constructor({ groups, machines }: Setup) {
    for (const { count, speed } of groups.length > 0 ? groups : [{ count: machines, speed: 1 }]) {
      for (let i = 0; i < count; i++)
        this.servers.push({ speed, up: true, held: 0, running: undefined, since: 0 });
    }
  }

  add(event: RunEvent): void {
    insist(event.time >= this.now, "Time runs backwards.");
    if (event.time > this.now) this.endInstant();
    this.now = event.time;

    switch (event.type) {
      case "job.arrived":
        insist(event.job === this.arrivals++, "Jobs are not numbered in order of arrival.");
        insist(!this.undecided, "A job arrives before the last was dispatched or rejected.");
        this.undecided = event;
        this.open.set(event.job, { arrival: event, machine: undefined, owed: event.size });
        return;
      case "job.dispatched":
        this.dispatch(this.find(event.job, undefined), event.machine, event.service);
        break;
      case "work.started":
        this.start(this.find(event.job, event.machine), this.servers[event.machine]!);
        return;
      case "work.stopped":
        insist(this.stop(event).owed === event.remaining, "The work said to remain is not what remains.");
        insist(event.remaining > 0, "Work stops on a job that has had all its service.");
        break;
      case "job.completed":
        this.complete(event);
        break;
      case "job.rejected":
        this.reject(event);
        return;
      case "machine.failed":
      case "machine.recovered":
        this.servers[event.machine]!.up = event.type === "machine.recovered";
        break;
      case "run.ended":
        insist(this.open.size === 0, "The run ends with a job that has no outcome.");
        return;
      default:
        event.type satisfies Ignored<BatchType | PlanType | PhaseType | "run.started" | "job.shelved">;
        return;
    }
    this.unsettled.push(event.machine);
  }

  private find(job: number, machine: number | undefined): Open {
    const open = this.open.get(job);
    insist(open !== undefined, "The job has not arrived, or already has an outcome.");
    insist(open.machine === machine, "The job is not where the event says that it is.");
    return open;
  }

  private dispatch(open: Open, machine: number, service: number | undefined): void {
    const { machines, size } = open.arrival;
    const server = this.servers[machine];
    const eligible = machines?.some((part) =>
      Array.isArray(part) ? part[0] <= machine && machine <= part[1] : part === machine,
    );
    insist(server !== undefined && eligible !== false, "The job goes to a machine that is not eligible.");
    open.machine = machine;
    open.owed = Math.max(1, Math.round(size / server.speed));
    insist(
      open.owed === (service ?? size),
      "The job's service time is not its size over the machine's speed.",
    );
    server.held++;
    this.undecided = undefined;
  }

  private start(open: Open, server: Server): void {
    if (server.running) throw new Broken("no-idling", "A machine starts a job while it runs another.");
    if (!server.up) throw new Broken("no-idling", "A machine starts a job while it is down.");
    server.running = open;
    server.since = this.now;
  }

  private stop({ job, machine }: { job: number; machine: number }): Open {
    const open = this.find(job, machine);
    const server = this.servers[machine]!;
    insist(server.running === open, "Work ends on a job that is not running.");
    open.owed -= this.now - server.since;
    server.running = undefined;
    return open;
  }

  private complete(event: JobCompleted): void {
    const { owed, arrival } = this.stop(event);
    insist(owed === 0, "The job completes without having had exactly its size in service.");
    insist(
      event.flow === event.time - arrival.time,
      "The job's flow is not its completion less its release.",
    );
    insist(event.weight === arrival.weight, "The job's weight has changed.");
    this.servers[event.machine]!.held--;
    this.open.delete(event.job);
  }

  private reject({ job, machine, size, weight }: JobRejected): void {
    const open = this.find(job, machine);
    insist(
      size === open.arrival.size && weight === open.arrival.weight,
      "The job's size or weight has changed.",
    );
    this.open.delete(job);
    if (machine === undefined) {
      this.undecided = undefined;
      return;
    }
    const server = this.servers[machine]!;
    insist(server.running !== open, "The job is rejected while work on it goes on.");
    server.held--;
  }

  private endInstant(): void {
    insist(!this.undecided, "Time passes with a job neither dispatched nor rejected.");
    for (const machine of this.unsettled) {
      const { up, held, running } = this.servers[machine]!;
      if (up && held > 0 && !running)
        throw new Broken("no-idling", `Machine ${machine} idled while it held a job.`);
      if (!up && running) throw new Broken("no-idling", `Machine ${machine} worked while it was down.`);
    }
    this.unsettled.length = 0;
  }
}
