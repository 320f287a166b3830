import type { Cluster } from "../cluster/cluster.ts";
import type { Rejection } from "../events.ts";
import type { Task } from "../machine/task.ts";

export interface Excess {
  readonly cuts: readonly { readonly task: Task; readonly rejection: Rejection }[];
  readonly weight: number;
}

/** QueuedJobs: from each live queue, the fewest tasks, newest first, that leave a load of at most `limit`. */
export function queuedJobs(cluster: Cluster, liveTasks: readonly Task[], limit: number): Excess {
  const { timescale } = cluster.world;
  const cuts: Excess["cuts"][number][] = [];
  let weight = 0;
  for (const newest of liveTasks) {
    if (newest.newer) continue;
    let loadTicks = cluster.machines[newest.machine]!.loadTicks(newest.jobClass);
    for (let task: Task | undefined = newest; task && timescale.units(loadTicks) > limit; task = task.older) {
      cuts.push({ task, rejection: { reason: "trimmed", value: timescale.units(loadTicks), limit } });
      weight += task.job.weight;
      loadTicks -= task.remainingTicks;
    }
  }
  return { cuts, weight };
}
