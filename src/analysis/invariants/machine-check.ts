import type { JobArrived, JobCompleted, JobRejected, RunEvent } from "../../../machines/events.ts";
import type { Setup } from "../../../machines/setup.ts";
import type { Ignored, PhaseType, PlanType } from "../events/ignored.ts";
import { Arrivals, checkOutcome, isEligible } from "./arrivals.ts";
import { Broken, insist } from "./invariant.ts";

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

/** Every job gets one outcome and its due of service, and no machine does two things or nothing. */
export class MachineCheck {
  private readonly open = new Map<number, Open>();
  private readonly servers: Server[] = [];
  /** Within an instant a machine may be between jobs, so those are looked at again when time moves on. */
  private readonly unsettled: number[] = [];
  private readonly arrivals = new Arrivals();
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
        this.arrivals.add(event);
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
      case "job.queued":
      case "job.reserved":
      case "job.allocated":
        throw new Broken("service", "Only a batch policy has such an event.");
      default:
        event.type satisfies Ignored<PlanType | PhaseType | "run.started" | "job.shelved">;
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
    const { size } = open.arrival;
    const server = this.servers[machine];
    insist(
      server !== undefined && isEligible(open.arrival, machine),
      "The job goes to a machine that is not eligible.",
    );
    open.machine = machine;
    open.owed = Math.max(1, Math.round(size / server.speed));
    insist(
      open.owed === (service ?? size),
      "The job's service time is not its size over the machine's speed.",
    );
    server.held++;
    this.arrivals.undecided = undefined;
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
    checkOutcome(arrival, event);
    this.servers[event.machine]!.held--;
    this.open.delete(event.job);
  }

  private reject(event: JobRejected): void {
    const { job, machine } = event;
    const open = this.find(job, machine);
    checkOutcome(open.arrival, event);
    this.open.delete(job);
    if (machine === undefined) {
      this.arrivals.undecided = undefined;
      return;
    }
    const server = this.servers[machine]!;
    insist(server.running !== open, "The job is rejected while work on it goes on.");
    server.held--;
  }

  private endInstant(): void {
    this.arrivals.endInstant();
    for (const machine of this.unsettled) {
      const { up, held, running } = this.servers[machine]!;
      if (up && held > 0 && !running)
        throw new Broken("no-idling", `Machine ${machine} idled while it held a job.`);
      if (!up && running) throw new Broken("no-idling", `Machine ${machine} worked while it was down.`);
    }
    this.unsettled.length = 0;
  }
}
