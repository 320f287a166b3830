// Ways to partition jobs by where they may run. Any partition gives a valid bound, and these tend to give the best.
import { countMachines, listMachines } from "../../../machines/machine-set.ts";
import type { BoundJob, Pool } from "./instance.ts";

/** Jobs with a wider choice than this are not looked at machine by machine. */
const NARROW = 64;

/** The partitions come coarsest first: by machine group, by whether confined to the hot machines, and by eligible set. */
export const SPLITS: readonly ((jobs: readonly BoundJob[]) => BoundJob[][])[] = [
  (jobs) => partition(jobs, (pool) => pool.group),
  (jobs) => {
    const hot = hotPools(jobs);
    return partition(jobs, (pool) => hot.has(pool));
  },
  (jobs) => partition(jobs, (pool) => pool),
];

function partition(jobs: readonly BoundJob[], keyOf: (pool: Pool) => unknown): BoundJob[][] {
  const parts = new Map<unknown, BoundJob[]>();
  for (const job of jobs) {
    const part = parts.get(keyOf(job.pool));
    if (part) part.push(job);
    else parts.set(keyOf(job.pool), [job]);
  }
  return [...parts.values()];
}

function addTo<Key>(totals: Map<Key, number>, key: Key, amount: number): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

/**
 * The eligible sets that lie within the hot machines. Those are the k most in demand,
 * for the k that has the most work per machine confined to them.
 */
function hotPools(jobs: readonly BoundJob[]): Set<Pool> {
  const workIn = new Map<Pool, number>();
  for (const { pool, work } of jobs) if (countMachines(pool.machines) <= NARROW) addTo(workIn, pool, work);

  const demand = new Map<number, number>();
  for (const [pool, work] of workIn) {
    for (const machine of listMachines(pool.machines)) addTo(demand, machine, work / pool.capacity);
  }
  const ranks = new Map([...demand].sort((a, b) => b[1] - a[1]).map(([machine], rank) => [machine, rank]));
  const lastRank = ({ machines }: Pool): number =>
    Math.max(...listMachines(machines).map((machine) => ranks.get(machine)!));

  const workAt = new Float64Array(ranks.size);
  for (const [pool, work] of workIn) workAt[lastRank(pool)]! += work;
  let [confined, densest, cut] = [0, 0, 0];
  for (const [rank, work] of workAt.entries()) {
    confined += work;
    if (confined / (rank + 1) > densest) [densest, cut] = [confined / (rank + 1), rank];
  }
  return new Set([...workIn.keys()].filter((pool) => lastRank(pool) <= cut));
}
