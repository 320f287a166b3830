import { machineSet } from "../../../machines/machine-set.ts";
import { Timescale } from "../../../machines/timescale.ts";
import { Norm } from "../../analysis/summary/norm.ts";
import { tidy } from "../../base/numbers.ts";
import type { Run } from "../../scenario/run.ts";
import { type Capacity, FailingCapacity, steadyCapacity } from "./capacity.ts";
import { type BoundJob, batchesOf, poolsOf } from "./instance.ts";
import { byBusyTimes, byCompletions, bySizes } from "./relaxations.ts";
import { slotsAsMachines } from "./slots-as-machines.ts";
import { SPLITS } from "./splits.ts";

/** The most jobs that are held in memory at once. Bounds on disjoint sets of jobs add up, so a longer run is bounded piece by piece. */
const BATCH = 2 ** 20;

/** Each pool that follows outages draws them afresh, so when the pools are many, they take their machines to be up. */
const MOST_FAILING_POOLS = 16;

/** Each is a lower bound on `flow.norm` of every schedule that rejects nothing. */
export interface Bounds {
  /** The bound if every job ran alone on its fastest machine. */
  readonly sizes: number;
  /** The bound if all the machines were pooled into one. */
  readonly pooled: number;
  /** The same for smaller sets of machines and the jobs confined to them, where that is better. */
  readonly groups: number;
  /** The linear program's bound, which is slow and is computed only on request. */
  readonly linearProgram?: number;
}

export const bestOf = (bounds: Bounds): number => Math.max(...Object.values(bounds));

/** A bound in time units, to the twelve digits of a summary. */
export function inUnits({ setup }: Run, ticks: number): number {
  return tidy(new Timescale(setup).units(ticks));
}

/** The bounds that take O(n log n) time. The run's policy only says whether jobs hold their processors. */
export function cheapBounds(given: Run, batchLength: number = BATCH): Bounds {
  const run = slotsAsMachines(given);
  const p = run.setup.norm;
  const describe = poolsOf(run.setup);

  /** `siblings` is the number of parts that earlier splits have made of the jobs. */
  function pooledBound(jobs: readonly BoundJob[], siblings: number): number {
    const followsOutages = run.setup.outages.length > 0 && siblings <= MOST_FAILING_POOLS;
    if (jobs.length === 1 && !followsOutages) return bySizes(jobs, p);
    const pools = new Set(jobs.map(({ pool }) => pool));
    const pool = describe(machineSet([...pools].flatMap(({ machines }) => machines)));
    const capacity = (): Capacity =>
      followsOutages ? new FailingCapacity(run.setup, pool.machines) : steadyCapacity(pool);
    return Math.max(byCompletions(jobs, capacity, p), byBusyTimes(jobs, capacity, p));
  }

  /** The better of `whole` and the sum over the parts, each of which is split further in its turn. */
  function splitBound(jobs: readonly BoundJob[], whole: number, depth: number, siblings: number): number {
    if (depth === SPLITS.length) return Math.max(whole, bySizes(jobs, p));
    const parts = SPLITS[depth]!(jobs);
    const sum = new Norm(p);
    for (const part of parts) {
      const own = parts.length > 1 ? pooledBound(part, siblings * parts.length) : whole;
      sum.add(splitBound(part, own, depth + 1, siblings * parts.length), 1);
    }
    return Math.max(whole, sum.value);
  }

  const [sizes, pooled, groups] = [new Norm(p), new Norm(p), new Norm(p)];
  for (const jobs of batchesOf(run, batchLength)) {
    const whole = pooledBound(jobs, 1);
    sizes.add(bySizes(jobs, p), 1);
    pooled.add(whole, 1);
    groups.add(splitBound(jobs, whole, 0, 1), 1);
  }
  return {
    sizes: inUnits(run, sizes.value),
    pooled: inUnits(run, pooled.value),
    groups: inUnits(run, groups.value),
  };
}
