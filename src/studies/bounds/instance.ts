import { serviceTicks } from "../../../machines/job.ts";
import { asRange, formatMachines, type MachineSet } from "../../../machines/machine-set.ts";
import { traitsOf } from "../../../machines/models.ts";
import type { ClusterShape } from "../../../machines/setup.ts";
import { Timescale } from "../../../machines/timescale.ts";
import type { Run } from "../../scenario/run.ts";

/** A set of machines, and what a bound needs to know of it. */
export interface Pool {
  readonly machines: MachineSet;
  /** The sum of their speeds. */
  readonly capacity: number;
  /** The speed of each machine group that the pool overlaps. */
  readonly speeds: readonly number[];
  /** The one machine group that holds it all, if there is one. */
  readonly group: number | undefined;
}

/** A job as the bounds see it. Times are in ticks. */
export interface BoundJob {
  readonly release: number;
  readonly size: number;
  readonly weight: number;
  /** How many machines it holds at once: one, unless jobs hold their processors in the run's model. */
  readonly processors: number;
  /** Its eligible machines. Equal sets are one object. */
  readonly pool: Pool;
  /** Its least service time on any of them. */
  readonly shortest: number;
  /** Its least service time × speed on any of them, × its processors. Service times are rounded, so this can be less than size × processors. */
  readonly work: number;
}

/** Describes sets of this cluster's machines, in time that does not grow with their ranges. */
export function poolsOf(cluster: ClusterShape): (machines: MachineSet) => Pool {
  const groups = cluster.groups.length > 0 ? cluster.groups : [{ count: cluster.machines, speed: 1 }];
  const groupOf = new Int32Array(cluster.machines);
  const starts = [0];
  for (const [group, { count }] of groups.entries()) {
    starts.push(starts[group]! + count);
    groupOf.fill(group, starts[group], starts[group + 1]);
  }

  return (machines) => {
    const reached: number[] = [];
    let capacity = 0;
    for (const part of machines) {
      const [first, last] = asRange(part);
      for (let group = groupOf[first]!; group <= groupOf[last]!; group++) {
        const count = Math.min(last + 1, starts[group + 1]!) - Math.max(first, starts[group]!);
        capacity += count * groups[group]!.speed;
        if (reached.at(-1) !== group) reached.push(group);
      }
    }
    const speeds = reached.map((group) => groups[group]!.speed);
    return { machines, capacity, speeds, group: reached.length === 1 ? reached[0] : undefined };
  };
}

/** The run's jobs, by release, at most `length` at a time. Those of weight 0 cost nothing, so they are left out. */
export function* batchesOf({ setup, workload }: Run, length: number): Generator<BoundJob[]> {
  const timescale = new Timescale(setup);
  const { holdsProcessors } = traitsOf(setup.policy);
  const describe = poolsOf(setup);
  const everywhere = describe([[0, setup.machines - 1]]);
  const known = new Map<string, Pool>();
  function poolOf(machines: MachineSet): Pool {
    const key = formatMachines(machines);
    if (!known.has(key)) known.set(key, describe(machines));
    return known.get(key)!;
  }

  let batch: BoundJob[] = [];
  for (const job of workload.jobs()) {
    if (job.weight === 0) continue;
    const pool = job.machines ? poolOf(job.machines) : everywhere;
    const size = timescale.positiveTicks(job.size);
    const processors = holdsProcessors ? (job.details?.processors ?? 1) : 1;
    let [shortest, work] = [Infinity, Infinity];
    for (const speed of pool.speeds) {
      shortest = Math.min(shortest, serviceTicks(size, speed));
      work = Math.min(work, serviceTicks(size, speed) * speed * processors);
    }
    batch.push({
      release: timescale.tickAt(job.release),
      size,
      weight: job.weight,
      processors,
      pool,
      shortest,
      work,
    });
    if (batch.length === length) {
      yield batch;
      batch = [];
      known.clear();
    }
  }
  if (batch.length > 0) yield batch;
}
