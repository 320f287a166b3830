import type { RunEvent, StopCause } from "../../../machines/events.ts";
import type { LaneKind } from "../../../machines/journal.ts";
import type { MachineSet } from "../../../machines/machine-set.ts";
import type { Setup } from "../../../machines/setup.ts";
import type { Fold } from "../events/fold.ts";
import type { Ignored, OutageType, PhaseType, RunType } from "../events/ignored.ts";
import { Occupancy, stopsWork, type WorkChange } from "./occupancy.ts";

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
  private readonly occupancy: Occupancy;
  private readonly isReal: boolean;

  constructor(setup: Setup, lane: LaneKind = "real") {
    this.occupancy = new Occupancy(setup);
    this.isReal = lane === "real";
  }

  /** Returns the segment that the event ends. Work that starts and stops within one instant makes no segment. */
  add(event: RunEvent): Segment | undefined {
    const { isReal, occupancy } = this;
    switch (event.type) {
      case "work.started":
        if (isReal) occupancy.start(event);
        return undefined;
      case "job.allocated":
        if (isReal) occupancy.allocate(event);
        return undefined;
      case "job.completed":
        return isReal ? this.stop(event, "completed") : undefined;
      case "work.stopped":
        return isReal ? this.stop(event, event.cause) : undefined;
      case "job.rejected":
        return isReal && stopsWork(event) ? this.stop(event, "rejected") : undefined;
      case "plan.started":
        if (!isReal) occupancy.start(event);
        return undefined;
      case "plan.finished":
        return isReal ? undefined : this.stop(event, "completed");
      case "plan.stopped":
        return isReal ? undefined : this.stop(event, event.cause);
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
    return this.occupancy
      .running(time)
      .map(({ place, job, start }) => this.segmentOn(place, job, start, time, "unfinished"));
  }

  private stop(change: WorkChange, ending: Segment["ending"]): Segment | undefined {
    const { job, time } = change;
    const ticks = this.occupancy.stop(change);
    return ticks > 0
      ? this.segmentOn(this.occupancy.placeOf(change), job, time - ticks, time, ending)
      : undefined;
  }

  private segmentOn(
    place: number,
    job: number,
    start: number,
    end: number,
    ending: Segment["ending"],
  ): Segment {
    const { occupancy } = this;
    const machine = Math.floor(place / occupancy.slots);
    const [machines, processors] = [occupancy.machinesAt(place), occupancy.processorsAt(place)];
    return { job, machine, place, machines, processors, start, end, ending };
  }
}
