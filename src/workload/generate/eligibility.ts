import { type MachineSet, machineSet } from "../../../machines/machine-set.ts";
import type { ClusterShape } from "../../../machines/setup.ts";
import { InputError } from "../../base/errors.ts";
import type { Random } from "../../base/random.ts";
import { machineResolver, splitNames } from "../machine-names.ts";
import { weightedIndex } from "./distributions.ts";
import type { Eligibility } from "./schema.ts";

export type EligibleSets = (random: Random) => MachineSet | undefined;

export function eligibleSets(spec: Eligibility, cluster: ClusterShape): EligibleSets {
  const resolve = machineResolver(cluster);
  if (spec === "all") return () => undefined;
  if (typeof spec !== "object" || Array.isArray(spec)) {
    const set = resolve(splitNames(spec));
    return () => set;
  }
  if (spec.random !== undefined) return drawn(spec.random, cluster.machines, spec.hot);

  const groups = Object.entries(spec.groups!);
  if (groups.length === 0)
    throw new InputError("No group is named.", "Give each group's share, as in {cpu: 4}.");
  const sets = groups.map(([name]) => resolve([name]));
  const index = weightedIndex(groups.map(([, share]) => share));
  return (random) => sets[index(random)];
}

function drawn(size: number, machines: number, hot = { count: 0, share: 0 }): EligibleSets {
  const needed = Math.max(size, hot.count);
  if (needed > machines) {
    const problem = `The jobs are drawn for ${needed} machines, and the cluster has ${machines}.`;
    throw new InputError(problem, "Draw fewer, or add machines.");
  }
  const cold = machines - hot.count;
  return (random) => {
    let fromHot = 0;
    if (hot.count > 0) for (let i = 0; i < size; i++) if (random() < hot.share) fromHot++;
    fromHot = Math.max(Math.min(fromHot, hot.count), size - cold);
    const chosen: number[] = [];
    sample(fromHot, 0, hot.count, random, chosen);
    sample(size - fromHot, hot.count, cold, random, chosen);
    return machineSet(chosen);
  };
}

/** Adds `size` distinct numbers from the `range` that starts at `first` (Floyd's algorithm). */
function sample(size: number, first: number, range: number, random: Random, chosen: number[]): void {
  for (let top = range - size; top < range; top++) {
    const draw = first + Math.floor(random() * (top + 1));
    chosen.push(chosen.includes(draw) ? first + top : draw);
  }
}
