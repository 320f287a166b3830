import type {
  JobArrived,
  JobCompleted,
  JobDispatched,
  JobRejected,
  RunEvent,
  WorkStarted,
  WorkStopped,
} from "../../../../machines/events.ts";
import type { ServicePolicy, Setup } from "../../../../machines/setup.ts";
import { Arrivals, checkOutcome, isEligible } from "../arrivals.ts";
import { ensure, InvariantError } from "../invariant.ts";
import { CodelWindows } from "./codel-windows.ts";
import { QueueOrder } from "./queue-order.ts";
import { ServerBooks } from "./server-books.ts";

interface HeldJob {
  readonly arrival: JobArrived;
  readonly machine: number;
  slot: number | undefined;
  /** When work on it last began. It is undefined while none goes on. */
  since: number | undefined;
  remaining: number;
}

/** Checks a service: each job's one outcome and full service, the slots, the order of each queue, and its limits. */
export class ServerCheck {
  private readonly arrivals = new Arrivals();
  private readonly jobs = new Map<number, HeldJob>();
  private readonly servers = new Map<number, ServerBooks>();
  /** The servers that this instant has touched. One may be between jobs, so they are checked when time moves on. */
  private readonly touched = new Set<ServerBooks>();
  private readonly speeds: readonly number[];
  private readonly slots: number;
  private readonly maxWait: number;
  private readonly timeout: number;
  private serversAtCap = 0;
  private now = 0;

  constructor(
    private readonly setup: Setup,
    private readonly policy: ServicePolicy,
  ) {
    const { machines, groups, slots = 1 } = setup;
    const isShared = policy.name === "shared-queue";
    const kinds = isShared || groups.length === 0 ? [{ count: isShared ? 1 : machines, speed: 1 }] : groups;
    this.speeds = kinds.flatMap(({ count, speed }) => new Array<number>(count).fill(speed));
    this.slots = isShared ? machines * slots : slots;
    this.maxWait = this.ticksIn(policy.maxWait);
    this.timeout = this.ticksIn(policy.timeout);
  }

  add(event: RunEvent): void {
    ensure(event.time >= this.now, "Time runs backwards.");
    if (event.time > this.now || event.type === "run.ended") this.endInstant();
    this.now = event.time;
    switch (event.type) {
      case "run.started":
        break;
      case "job.arrived":
        this.arrivals.add(event);
        break;
      case "job.dispatched":
        this.dispatch(event);
        break;
      case "work.started":
        this.start(event);
        break;
      case "work.stopped":
        this.stopEarly(event);
        break;
      case "job.completed":
        ensure(
          this.stop(event).remaining === 0,
          "The job completes without having had exactly its size in service.",
        );
        this.depart(this.find(event), event);
        break;
      case "job.rejected":
        if (event.machine === undefined) this.turnAway(event);
        else this.drop(this.find(event), event);
        break;
      case "machine.failed":
      case "machine.recovered":
        this.server(event.machine).isUp = event.type === "machine.recovered";
        break;
      case "chart.switched":
        if (event.chart !== "codel") break;
        ensure(this.policy.serve === "codel", "CoDel moves in a run that does not use it.", "server-limits");
        this.server(event.machine ?? -1).codel?.move(event);
        break;
      case "run.ended":
        ensure(this.jobs.size === 0, "The run ends with a job that has no outcome.");
        break;
      default:
        throw new InvariantError("service", "A service has no such event.");
    }
  }

  /** A length that lies halfway between two ticks is rounded up, whichever side of the half a double puts it on. */
  private ticksIn(length = Infinity): number {
    return Math.max(1, Math.round((length / this.setup.resolution) * (1 + 1e-15)));
  }

  private server(number: number): ServerBooks {
    ensure(number in this.speeds, "The event names a server that the cluster lacks.");
    let server = this.servers.get(number);
    if (!server) {
      const { serve, target, interval } = this.policy;
      const codel =
        serve === "codel" ? new CodelWindows(this.ticksIn(target), this.ticksIn(interval)) : undefined;
      server = new ServerBooks(this.slots, new QueueOrder(serve), codel);
      this.servers.set(number, server);
    }
    this.touched.add(server);
    return server;
  }

  private find({ job, machine }: { job: number; machine?: number }): HeldJob {
    const held = this.jobs.get(job);
    ensure(held !== undefined, "The job has not been dispatched, or already has an outcome.");
    ensure(held.machine === machine, "The job is not where the event says that it is.");
    return held;
  }

  private decide(job: number): JobArrived {
    const arrival = this.arrivals.undecided;
    ensure(arrival?.job === job, "The job is not the one that has just arrived.");
    this.arrivals.undecided = undefined;
    return arrival;
  }

  private dispatch({ job, machine, service }: JobDispatched): void {
    const arrival = this.decide(job);
    const server = this.server(machine);
    const { cap = Infinity } = this.policy;
    const remaining = Math.max(1, Math.round(arrival.size / this.speeds[machine]!));
    ensure(isEligible(arrival, machine), "The job goes to a machine that is not eligible.");
    ensure(
      remaining === (service ?? arrival.size),
      "The job's service time is not its size over the machine's speed.",
    );
    ensure(server.held < cap, "The job joins a server that is at its cap.", "server-limits");
    server.queue.add(arrival);
    if (server.held === cap) this.serversAtCap++;
    this.jobs.set(job, { arrival, machine, slot: undefined, since: undefined, remaining });
  }

  private start(event: WorkStarted): void {
    const [held, server] = [this.find(event), this.server(event.machine)];
    const { slot = Infinity } = event;
    ensure(server.isUp, "A server starts a job while it is down.", "slots");
    if (held.slot === undefined) {
      const isRejected = server.take(held.arrival, this.now, this.policy.name !== "custom");
      ensure(!isRejected, "A job starts that CoDel should have rejected.", "server-limits");
      ensure(this.now - held.arrival.time <= this.maxWait, "The job waited past maxWait.", "server-limits");
      ensure(
        slot < server.slots && !server.taken.has(slot),
        "The job takes a slot that is not free.",
        "slots",
      );
      server.queue.remove(held.arrival);
      server.taken.add(slot);
      held.slot = slot;
    }
    ensure(
      held.slot === slot && held.since === undefined,
      "The job starts twice, or moves to another slot.",
      "slots",
    );
    held.since = this.now;
    server.working++;
  }

  private stop(event: WorkStopped | JobCompleted): HeldJob {
    const held = this.find(event);
    ensure(
      held.since !== undefined && held.slot === event.slot,
      "Work ends on a job that is not running there.",
    );
    held.remaining -= this.now - held.since;
    held.since = undefined;
    this.server(held.machine).working--;
    return held;
  }

  private stopEarly(event: WorkStopped): void {
    const { cause, machine, remaining } = event;
    const isAllowed = cause === "rejected" || (cause === "outage" && !this.server(machine).isUp);
    ensure(isAllowed, "The job is preempted.", "slots");
    ensure(this.stop(event).remaining === remaining, "The work said to remain is not what remains.");
    ensure(remaining > 0, "Work stops on a job that has had all its service.");
  }

  private turnAway(event: JobRejected): void {
    checkOutcome(this.decide(event.job), event);
    const isAllowed = event.reason === "queue-cap" ? this.serversAtCap > 0 : this.isByOwnCode(event);
    ensure(isAllowed, "The job is turned away, and no limit calls for that.", "server-limits");
  }

  private drop(held: HeldJob, event: JobRejected): void {
    ensure(held.since === undefined, "The job is rejected while work on it goes on.");
    const isOverdue = held.slot === undefined && this.now - held.arrival.time > this.maxWait;
    ensure(!isOverdue, "The job waited past maxWait.", "server-limits");
    ensure(
      this.isCalledFor(held, event),
      "The job is dropped, and no limit calls for that.",
      "server-limits",
    );
    this.depart(held, event);
  }

  private isCalledFor({ arrival, machine, slot }: HeldJob, event: JobRejected): boolean {
    const stay = this.now - arrival.time;
    switch (event.reason) {
      case "timed-out":
        return stay === this.timeout;
      case "max-wait":
        return slot === undefined && stay === this.maxWait;
      case "codel":
        return (
          slot === undefined && this.server(machine).take(arrival, this.now, this.policy.name !== "custom")
        );
      case "cancelled":
        // The check of the clients holds these to their rules.
        return this.setup.clients !== undefined;
      default:
        return slot === undefined && this.isByOwnCode(event);
    }
  }

  private isByOwnCode({ reason }: JobRejected): boolean {
    return reason === "policy" && this.policy.name === "custom";
  }

  private depart({ arrival, machine, slot }: HeldJob, event: JobCompleted | JobRejected): void {
    const server = this.server(machine);
    checkOutcome(arrival, event);
    if (server.held === this.policy.cap) this.serversAtCap--;
    if (slot === undefined) server.queue.remove(arrival);
    else server.taken.delete(slot);
    this.jobs.delete(arrival.job);
  }

  private endInstant(): void {
    this.arrivals.endInstant();
    for (const server of this.touched) server.endInstant();
    this.touched.clear();
  }
}
