import type { JobAllocated, JobRejected, WorkStarted } from "../../../machines/events.ts";
import { countMachines, lowestMachine, type MachineSet } from "../../../machines/machine-set.ts";
import { placesOf, type Setup, serversOf } from "../../../machines/setup.ts";

/** An event that starts or stops a job on a machine. */
export type WorkChange = Pick<WorkStarted, "job" | "time" | "machine" | "slot">;

/** Whether the job had a machine, and so may have been running. A batch job has no `work.stopped` to say so. */
export function stopsWork(rejection: JobRejected): rejection is JobRejected & WorkChange {
  return rejection.machine !== undefined;
}

/**
 * Which job runs in each place, and since when. A place is a machine, or in a service one of a server's slots.
 * A batch job's place is the lowest of its processors.
 */
export class Occupancy {
  readonly slots: number;
  // An idle place holds 0, so the memory of one that is never used is never touched.
  private readonly jobPlusOne: Float64Array;
  private readonly since: Float64Array;
  /** The processors that each batch job holds. It is made at the first allocation, so other runs do without it. */
  private held: (MachineSet | undefined)[] | undefined = undefined;
  private endedTicks = 0;

  constructor(setup: Setup) {
    this.slots = serversOf(setup).slots;
    this.jobPlusOne = new Float64Array(placesOf(setup));
    this.since = new Float64Array(placesOf(setup));
  }

  placeOf({ machine, slot = 0 }: WorkChange): number {
    return machine * this.slots + slot;
  }

  /** The processors of the batch job that last started in a place. */
  machinesAt(place: number): MachineSet | undefined {
    return this.held?.[place];
  }

  processorsAt(place: number): number {
    const machines = this.machinesAt(place);
    return machines ? countMachines(machines) : 1;
  }

  start(change: WorkChange): void {
    const place = this.placeOf(change);
    this.jobPlusOne[place] = change.job + 1;
    this.since[place] = change.time;
  }

  allocate({ job, time, machines }: JobAllocated): void {
    const machine = lowestMachine(machines);
    this.held ??= new Array(this.since.length);
    this.held[machine] = machines;
    this.start({ job, time, machine });
  }

  /** Returns for how many ticks the job had been running, which is 0 if it was not. */
  stop(change: WorkChange): number {
    const place = this.placeOf(change);
    if (this.jobPlusOne[place] !== change.job + 1) return 0;
    const ticks = change.time - this.since[place]!;
    this.jobPlusOne[place] = 0;
    this.endedTicks += ticks * this.processorsAt(place);
    return ticks;
  }

  /** The jobs that are running, and had started before a time. It looks at every place. */
  running(time: number): { place: number; job: number; start: number }[] {
    const running = [];
    for (let place = 0; place < this.since.length; place++) {
      const job = this.jobPlusOne[place]! - 1;
      if (job >= 0 && this.since[place]! < time) running.push({ place, job, start: this.since[place]! });
    }
    return running;
  }

  /** The total time that all machines have worked up to a tick. */
  busyTicks(time: number): number {
    return this.running(time).reduce(
      (sum, { place, start }) => sum + (time - start) * this.processorsAt(place),
      this.endedTicks,
    );
  }
}
