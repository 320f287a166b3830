import type {
  JobArrived,
  JobCompleted,
  JobRejected,
  RejectionReason,
  RunEvent,
} from "../../../machines/events.ts";
import { InFlight } from "../../../machines/in-flight.ts";
import { serviceTicks } from "../../../machines/job.ts";
import type { MachineSet } from "../../../machines/machine-set.ts";
import { type ByModel, modelOf } from "../../../machines/models.ts";
import { SECONDS_IN, type Setup } from "../../../machines/setup.ts";
import type { Fold } from "../events/fold.ts";
import type { Ignored, OutageType, PhaseType, PlanType, RunType } from "../events/ignored.ts";
import { processorsOf } from "./needs.ts";
import { Occupancy, stopsWork, type WorkChange } from "./occupancy.ts";

/** Shorter jobs count as this long in a slowdown, or they would swamp its mean. A service has only short jobs, and no floor. */
const SLOWDOWN_FLOOR_SECONDS = 10;

/** Times are in ticks. */
interface Ended {
  readonly job: number;
  readonly size: number;
  readonly weight: number;
  /** Its size, times the processors that it holds: one, unless the policy is a batch policy. */
  readonly work: number;
  readonly user: string | undefined;
  /** The machine that the job's last event names. */
  readonly machine: number | undefined;
  readonly end: number;
}

export interface Completion extends Ended {
  readonly outcome: "completed";
  readonly queue: string | undefined;
  /** When work on it first began. */
  readonly start: number;
  readonly flow: number;
  /** Its flow less its own time in service, so it includes any time preempted or on a machine that was down. */
  readonly wait: number;
  readonly slowdown: number;
}

export interface RejectedJob extends Ended {
  readonly outcome: "rejected";
  /** Undefined if the job never ran. */
  readonly start: number | undefined;
  readonly reason: RejectionReason;
  /** The part of its work that had been done. */
  readonly wasted: number;
  /** Where it was allowed to run. Kept only in a cluster with groups. */
  readonly eligible: MachineSet | undefined;
}

export type JobOutcome = Completion | RejectedJob;

/** What became of a job of the input. With clients that is a request, whose flow is its latency. */
export type InputOutcome = Pick<Ended, "job" | "machine"> &
  (
    | Pick<Completion, "outcome" | "flow" | "wait" | "slowdown" | "weight">
    | Pick<RejectedJob, "outcome" | "reason">
  );

/** Requests are mostly far shorter than the floor on slowdown. The clients of a batch cluster submit ordinary jobs. */
function servesRequests({ policy, clients }: Setup): boolean {
  const byModel: ByModel<boolean> = { service: true, "one-job": clients !== undefined, batch: false };
  return byModel[modelOf(policy)];
}

/** What the event that ends a job does not say of it. */
interface JobRecord {
  readonly job: number;
  /** The fields are copied from the arrival, so that the garbage collector can free that event early. */
  readonly size: number | undefined;
  readonly processors: number;
  readonly user: string | undefined;
  readonly queue: string | undefined;
  readonly eligible: MachineSet | undefined;
  /** When the job first ran, and for how many ticks it has run so far. */
  start: number | undefined;
  served: number;
}

/**
 * Works out what became of each job. To save memory, it keeps a record only of a job that was interrupted, or whose
 * arrival has details that its last event lacks.
 */
export class Outcomes implements Fold {
  readonly occupancy: Occupancy;
  private readonly records = new InFlight<JobRecord>();
  private readonly hasGroups: boolean;
  private readonly hasSpeeds: boolean;
  private readonly floorTicks: number;

  constructor(private readonly setup: Setup) {
    const { groups, unit, resolution } = setup;
    this.occupancy = new Occupancy(setup);
    this.hasGroups = groups.length > 0;
    this.hasSpeeds = groups.some(({ speed }) => speed !== 1);
    this.floorTicks =
      unit && !servesRequests(setup) ? SLOWDOWN_FLOOR_SECONDS / SECONDS_IN[unit] / resolution : 0;
  }

  /** Returns the outcome of the job that the event ends. */
  add(event: RunEvent): JobOutcome | undefined {
    switch (event.type) {
      case "job.arrived":
        this.arrive(event);
        return undefined;
      case "work.started":
        this.occupancy.start(event);
        return undefined;
      case "job.allocated":
        this.occupancy.allocate(event);
        return undefined;
      case "work.stopped":
        this.interrupt(event);
        return undefined;
      case "job.completed":
        return this.complete(event);
      case "job.rejected":
        if (stopsWork(event)) this.interrupt(event);
        return this.loss(event);
      default:
        event.type satisfies Ignored<
          | RunType
          | PlanType
          | PhaseType
          | OutageType
          | `job.${"dispatched" | "queued" | "reserved" | "shelved"}`
        >;
        return undefined;
    }
  }

  /** Returns the job's work. */
  arrive(arrival: JobArrived): number {
    const { job, size, user, queue } = arrival;
    const processors = processorsOf(arrival, this.setup.policy);
    const eligible = this.hasGroups ? arrival.machines : undefined;
    if ((user ?? queue) !== undefined || processors > 1 || eligible !== undefined || this.hasSpeeds) {
      // Without speeds, a job that completes has been served for exactly its size.
      const kept = this.hasSpeeds ? size : undefined;
      this.records.add({ job, size: kept, processors, user, queue, eligible, start: undefined, served: 0 });
    }
    return size * processors;
  }

  slowdown(flow: number, size: number): number {
    return Math.max(1, flow / Math.max(size, this.floorTicks, 1));
  }

  complete(event: JobCompleted): Completion {
    const { job, time: end, flow, weight, machine } = event;
    const record = this.records.take(job);
    const lastTicks = this.occupancy.stop(event);
    const served = lastTicks + (record?.served ?? 0);
    const size = record?.size ?? served;
    return {
      outcome: "completed",
      job,
      size,
      weight,
      work: size * (record?.processors ?? 1),
      user: record?.user,
      queue: record?.queue,
      machine,
      start: record?.start ?? end - lastTicks,
      end,
      flow,
      wait: flow - served,
      slowdown: this.slowdown(flow, size),
    };
  }

  private interrupt(change: WorkChange): void {
    const served = this.occupancy.stop(change);
    if (served === 0) return;
    const { job } = change;
    const start = change.time - served;
    const record = this.records.get(job);
    if (record) {
      record.start ??= start;
      record.served += served;
    } else {
      this.records.add({
        job,
        size: undefined,
        processors: 1,
        user: undefined,
        queue: undefined,
        eligible: undefined,
        start,
        served,
      });
    }
  }

  private loss({ job, time: end, size, weight, reason, machine }: JobRejected): RejectedJob {
    const { processors = 1, user, eligible, start, served = 0 } = this.records.take(job) ?? {};
    const work = size * processors;
    const wasted = served > 0 ? (work * served) / serviceTicks(size, this.speedOf(machine!)) : 0;
    return {
      outcome: "rejected",
      job,
      size,
      weight,
      work,
      user,
      machine,
      start,
      end,
      reason,
      wasted,
      eligible,
    };
  }

  private speedOf(machine: number): number {
    let end = 0;
    for (const { count, speed } of this.setup.groups) {
      end += count;
      if (machine < end) return speed;
    }
    return 1;
  }
}
