// How the linear program cuts up machines and time. Any cut gives a valid bound; a finer one, a better bound.
import { serviceTicks } from "../../../machines/job.ts";
import { hasMachine, listMachines, type MachineSet, machineSet } from "../../../machines/machine-set.ts";
import { type Setup, speedsOf } from "../../../machines/setup.ts";
import { type Capacity, FailingCapacity } from "./capacity.ts";
import type { BoundJob, Pool } from "./instance.ts";

/** Machines that no job can tell apart, outages aside. */
export interface MachineClass {
  readonly machines: MachineSet;
  readonly speed: number;
  /** The eligible sets that contain these machines. */
  readonly pools: readonly Pool[];
}

export function machineClasses(setup: Setup, jobs: readonly BoundJob[]): MachineClass[] {
  const pools = [...new Set(jobs.map(({ pool }) => pool))];
  const classes = new Map<string, { members: number[]; speed: number; pools: Pool[] }>();
  for (const [machine, speed] of speedsOf(setup).entries()) {
    const holds = pools.map(({ machines }) => hasMachine(machines, machine));
    const key = `${speed} ${holds.map(Number).join("")}`;
    if (!classes.has(key)) classes.set(key, { members: [], speed, pools: pools.filter((_, i) => holds[i]) });
    classes.get(key)!.members.push(machine);
  }
  return [...classes.values()]
    .filter(({ pools }) => pools.length > 0)
    .map(({ members, ...rest }) => ({ ...rest, machines: machineSet(members) }));
}

/**
 * For each job, a time by which a good schedule has surely finished it. The guess is twice the wait until
 * its machine next falls idle, when each job queues where it would finish first. Downtime is added to that.
 */
export function horizons(setup: Setup, jobs: readonly BoundJob[]): number[] {
  const speeds = speedsOf(setup);
  const busyPeriods = speeds.map(() => ({ end: -1 }));
  return jobs
    .map(({ release, size, pool }) => {
      const finish = (machine: number): number =>
        Math.max(release, busyPeriods[machine]!.end) + serviceTicks(size, speeds[machine]!);
      const machine = listMachines(pool.machines).reduce((a, b) => (finish(b) < finish(a) ? b : a));
      const end = finish(machine);
      if (busyPeriods[machine]!.end < release) busyPeriods[machine] = { end };
      busyPeriods[machine]!.end = end;
      return { release, machine, period: busyPeriods[machine]! };
    })
    .map(({ release, machine, period }) =>
      afterUptime(new FailingCapacity(setup, [machine]), release, 2 * (period.end - release)),
    );
}

/** The time at which a machine has been up for `ticks` in all since `start`. */
function afterUptime(capacity: Capacity, start: number, ticks: number): number {
  for (let [tick, left] = [start, ticks]; ; tick = capacity.until) {
    if (capacity.at(tick) === 0) continue;
    if (tick + left <= capacity.until) return tick + left;
    left -= capacity.until - tick;
  }
}

/**
 * The ticks at which slots begin, and last, where the final one ends. Every release is one. No slot is longer than
 * `grain` times the age, or the service time if that is more, of any job short of its horizon.
 */
export function slotStarts(jobs: readonly BoundJob[], horizon: readonly number[], grain: number): number[] {
  const starts: number[] = [];
  let open: number[] = [];
  let arrival = 0;
  for (let tick = jobs[0]!.release; tick < Infinity; ) {
    starts.push(tick);
    while (jobs[arrival]?.release === tick) open.push(arrival++);
    open = open.filter((job) => horizon[job]! > tick);
    const scales = open.map((job) => Math.max(jobs[job]!.shortest, tick - jobs[job]!.release));
    tick = Math.min(tick + Math.ceil(grain * Math.min(...scales)), jobs[arrival]?.release ?? Infinity);
  }
  return starts;
}
