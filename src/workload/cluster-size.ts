import { type ClusterShape, capacityOf } from "../../machines/setup.ts";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { type Demand, offeredLoad } from "./workload.ts";

/** The cluster with another number of machines. Its groups keep their proportions, and one machine at least. */
export function resize({ groups }: ClusterShape, machines: number): ClusterShape {
  if (machines < groups.length) {
    const problem = `${groups.length} groups cannot share ${machines} machines.`;
    throw new InputError(problem, `Use ${groups.length} or more, so that each group has one.`);
  }
  let weightLeft = groups.reduce((sum, group) => sum + group.count, 0);
  let machinesLeft = machines;
  const counts = new Map<string, number>();
  // The smallest groups go first, so that rounding a tiny group up to one machine is made up for by the large ones.
  for (const [done, group] of groups.toSorted((a, b) => a.count - b.count).entries()) {
    const fair = Math.round((machinesLeft * group.count) / weightLeft);
    const count = Math.min(Math.max(fair, 1), machinesLeft - (groups.length - done - 1));
    counts.set(group.name, count);
    weightLeft -= group.count;
    machinesLeft -= count;
  }
  return { machines, groups: groups.map((group) => ({ ...group, count: counts.get(group.name)! })) };
}

/** The cluster with these counts of machines: one for each group, or one in all if it has none. */
export function withCounts({ groups }: ClusterShape, counts: readonly number[]): ClusterShape {
  const machines = counts.reduce((sum, count) => sum + count, 0);
  return { machines, groups: groups.map((group, i) => ({ ...group, count: counts[i]! })) };
}

/** The cluster of this make-up whose offered load comes closest to `load`. */
export function sizeForLoad(makeUp: ClusterShape, demand: Demand, load: number): ClusterShape {
  const meanSpeed = capacityOf(makeUp) / makeUp.machines;
  const exact = offeredLoad(demand, { machines: 1, groups: [] }) / load / meanSpeed;
  if (exact === 0) {
    const problem = "A load needs jobs that arrive over a span of time, and these do not.";
    throw new InputError(problem, "Give --machines instead.");
  }
  const miss = (machines: number): number => Math.abs(exact / machines - 1);
  const nearest = miss(Math.floor(exact)) < miss(Math.ceil(exact)) ? Math.floor(exact) : Math.ceil(exact);
  if (nearest > LIMITS.machines) {
    const problem = `A load of ${load} needs ${nearest} machines, and the limit is ${LIMITS.machines}.`;
    throw new InputError(problem, "Ask for a higher load.");
  }
  return resize(makeUp, Math.max(nearest, makeUp.groups.length));
}
