import type {
  JobArrived,
  JobCompleted,
  JobRejected,
  RejectionReason,
  RunEvent,
} from "../../../machines/events.ts";
import { serviceTicks } from "../../../machines/job.ts";
import type { MachineSet } from "../../../machines/machine-set.ts";
import { isBatch, SECONDS_IN, type Setup } from "../../../machines/setup.ts";
import type { Fold } from "../events/fold.ts";
import type { Ignored, OutageType, PhaseType, PlanType, RunType } from "../events/ignored.ts";
import { InFlight } from "./in-flight.ts";
import { type Segment, Segments } from "./segments.ts";

/** Shorter jobs count as this long in a slowdown, or they would swamp its mean. */
const SLOWDOWN_FLOOR_SECONDS = 10;

/** Times are in ticks. */
interface Ended {
  readonly job: number;
  readonly size: number;
  readonly weight: number;
  /** Its size, times the processors that it holds: one, unless the policy is a batch policy. */
  readonly work: number;
  readonly user: string | undefined;
  /** As in the event that ended it. */
  readonly machine: number | undefined;
  readonly end: number;
}

export interface Completion extends Ended {
  readonly outcome: "completed";
  /** When work on it first began. */
  readonly start: number;
  readonly flow: number;
  /** Its flow less its own time in service, so it includes any time preempted or on a machine that was down. */
  readonly wait: number;
  readonly slowdown: number;
}

export interface Loss extends Ended {
  readonly outcome: "rejected";
  /** Absent if it never ran. */
  readonly start: number | undefined;
  readonly reason: RejectionReason;
  /** The part of its work that had been done. */
  readonly wasted: number;
  /** Where it was allowed to run. Kept only in a cluster with groups. */
  readonly eligible: MachineSet | undefined;
}

export type JobOutcome = Completion | Loss;

/** What the event that ends a job does not say of it. */
interface Memo {
  readonly job: number;
  /** Copied from its arrival, which can then be collected while it is young. */
  readonly size: number | undefined;
  readonly processors: number;
  readonly user: string | undefined;
  readonly eligible: MachineSet | undefined;
  /** Of its segments so far. */
  start: number | undefined;
  served: number;
}

/** What became of each job. Only a job that was interrupted, or whose arrival said something more, is remembered. */
export class Outcomes implements Fold {
  readonly segments: Segments;
  private readonly memos = new InFlight<Memo>();
  private readonly isBatch: boolean;
  private readonly hasGroups: boolean;
  private readonly hasSpeeds: boolean;
  private readonly floorTicks: number;

  constructor(private readonly setup: Setup) {
    const { policy, groups, unit, resolution } = setup;
    this.segments = new Segments(setup);
    this.isBatch = isBatch(policy);
    this.hasGroups = groups.length > 0;
    this.hasSpeeds = groups.some(({ speed }) => speed !== 1);
    this.floorTicks = unit ? SLOWDOWN_FLOOR_SECONDS / SECONDS_IN[unit] / resolution : 0;
  }

  /** Returns the outcome of the job that the event ends. */
  add(event: RunEvent): JobOutcome | undefined {
    switch (event.type) {
      case "job.arrived":
        this.arrive(event);
        return undefined;
      case "work.started":
      case "work.stopped":
      case "job.allocated":
        this.remember(this.segments.add(event));
        return undefined;
      case "job.completed":
        return this.completion(event, this.segments.add(event));
      case "job.rejected":
        this.remember(this.segments.add(event));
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

  /** As `add`, and returns the job's work. A hot caller uses it to keep `add` to the four shapes that V8 can inline. */
  arrive(arrival: JobArrived): number {
    const { job, size, user } = arrival;
    const processors = this.isBatch ? (arrival.processors ?? 1) : 1;
    const eligible = this.hasGroups ? arrival.machines : undefined;
    if (user !== undefined || processors > 1 || eligible !== undefined || this.hasSpeeds) {
      // Without speeds, a job that completes has been served for exactly its size.
      const kept = this.hasSpeeds ? size : undefined;
      this.memos.add({ job, size: kept, processors, user, eligible, start: undefined, served: 0 });
    }
    return size * processors;
  }

  private remember(segment: Segment | undefined): void {
    if (!segment) return;
    const { job, start, end } = segment;
    const memo = this.memos.get(job);
    if (memo) {
      memo.start ??= start;
      memo.served += end - start;
    } else {
      const served = end - start;
      this.memos.add({
        job,
        size: undefined,
        processors: 1,
        user: undefined,
        eligible: undefined,
        start,
        served,
      });
    }
  }

  private completion(
    { job, time: end, flow, weight, machine }: JobCompleted,
    last: Segment | undefined,
  ): Completion {
    const memo = this.memos.take(job);
    const lastStart = last?.start ?? end;
    const served = end - lastStart + (memo?.served ?? 0);
    const size = memo?.size ?? served;
    return {
      outcome: "completed",
      job,
      size,
      weight,
      work: size * (memo?.processors ?? 1),
      user: memo?.user,
      machine,
      start: memo?.start ?? lastStart,
      end,
      flow,
      wait: flow - served,
      slowdown: Math.max(1, flow / Math.max(size, this.floorTicks, 1)),
    };
  }

  private loss({ job, time: end, size, weight, reason, machine }: JobRejected): Loss {
    const { processors = 1, user, eligible, start, served = 0 } = this.memos.take(job) ?? {};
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
