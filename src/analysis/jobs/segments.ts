import type { RunEvent, StopCause } from "../../../machines/events.ts";
import type { LaneKind } from "../../../machines/journal.ts";
import { countMachines, lowestMachine, type MachineSet } from "../../../machines/machine-set.ts";
import { placesOf, type Setup, serversOf } from "../../../machines/setup.ts";
import type { Fold } from "../events/fold.ts";
import type { Ignored, OutageType, PhaseType, RunType } from "../events/ignored.ts";

/** A span of unbroken work on one job, in ticks. */
export interface Segment {
  readonly job: number;
  /** Under a batch policy, the lowest of `machines`. */
  readonly machine: number;
  /** In a service, its slot's number among all the cluster's slots. In any other model it equals `machine`. */
  readonly place: number;
  /** The processors held under a batch policy. Under any other it is absent. */
  readonly machines: MachineSet | undefined;
  readonly processors: number;
  readonly start: number;
  readonly end: number;
  readonly ending: StopCause | "completed" | "unfinished";
}

/** Turns events into segments of work, either real or in the plan of `b`. */
export class Segments implements Fold {
  // These are indexed by place, and each place runs one job at a time. An idle one holds 0, so the memory of one that
  // is never used is never touched.
  private readonly jobPlusOne: Float64Array;
  private readonly since: Float64Array;
  /** The processors that each batch job holds. It is made at the first allocation, so other runs do without it. */
  private held: (MachineSet | undefined)[] | undefined = undefined;
  private readonly isReal: boolean;
  private readonly slots: number;
  private endedTicks = 0;

  constructor(setup: Setup, lane: LaneKind = "real") {
    this.slots = serversOf(setup).slots;
    this.jobPlusOne = new Float64Array(placesOf(setup));
    this.since = new Float64Array(placesOf(setup));
    this.isReal = lane === "real";
  }

  /** Returns the segment that the event ends. Work that starts and stops within one instant makes no segment. */
  add(event: RunEvent): Segment | undefined {
    const { isReal, slots } = this;
    switch (event.type) {
      case "work.started":
        return isReal
          ? this.open(event.machine * slots + (event.slot ?? 0), event.job, event.time)
          : undefined;
      case "job.completed":
        return isReal
          ? this.close(event.machine * slots + (event.slot ?? 0), event.job, event.time, "completed")
          : undefined;
      case "work.stopped":
        return isReal
          ? this.close(event.machine * slots + (event.slot ?? 0), event.job, event.time, event.cause)
          : undefined;
      case "job.allocated": {
        const lowest = lowestMachine(event.machines);
        this.held ??= new Array(this.since.length);
        this.held[lowest] = event.machines;
        return isReal ? this.open(lowest, event.job, event.time) : undefined;
      }
      case "job.rejected":
        // A batch job has no work.stopped to say that it ran until now.
        if (!isReal || event.machine === undefined) return undefined;
        return this.close(event.machine * slots, event.job, event.time, "rejected");
      case "plan.started":
        return isReal ? undefined : this.open(event.machine, event.job, event.time);
      case "plan.finished":
        return isReal ? undefined : this.close(event.machine, event.job, event.time, "completed");
      case "plan.stopped":
        return isReal ? undefined : this.close(event.machine, event.job, event.time, event.cause);
      default:
        event.type satisfies Ignored<
          | RunType
          | PhaseType
          | OutageType
          | `job.${"arrived" | "dispatched" | "queued" | "reserved" | "shelved"}`
          | `plan.${"shelved" | "dropped"}`
        >;
        return undefined;
    }
  }

  /** The work in progress, cut off at a time. It looks at every place. */
  unfinished(time: number): Segment[] {
    const segments = [];
    for (let place = 0; place < this.jobPlusOne.length; place++) {
      const job = this.jobPlusOne[place]! - 1;
      if (job >= 0 && this.since[place]! < time)
        segments.push(this.segmentOn(place, job, time, "unfinished"));
    }
    return segments;
  }

  /** The total time that all machines have worked up to a tick. */
  busyTicks(time: number): number {
    return this.unfinished(time).reduce((sum, segment) => sum + areaOf(segment), this.endedTicks);
  }

  private open(place: number, job: number, time: number): undefined {
    this.jobPlusOne[place] = job + 1;
    this.since[place] = time;
  }

  private close(place: number, job: number, time: number, ending: Segment["ending"]): Segment | undefined {
    if (this.jobPlusOne[place] !== job + 1) return undefined;
    const segment = this.segmentOn(place, job, time, ending);
    this.jobPlusOne[place] = 0;
    this.endedTicks += areaOf(segment);
    return segment.start < time ? segment : undefined;
  }

  private segmentOn(place: number, job: number, end: number, ending: Segment["ending"]): Segment {
    const machines = this.held?.[place];
    const processors = machines ? countMachines(machines) : 1;
    const machine = Math.floor(place / this.slots);
    return { job, machine, place, machines, processors, start: this.since[place]!, end, ending };
  }
}

const areaOf = ({ start, end, processors }: Segment): number => (end - start) * processors;
