import { assert } from "../../assert.ts";
import type { Rejection } from "../../events.ts";
import type { MachineView } from "../../machine/machine.ts";
import type { Task } from "../../machine/task.ts";
import type { Timescale } from "../../timescale.ts";

interface Cut {
  readonly task: Task;
  readonly rejection: Rejection;
}

export interface Excess {
  readonly cuts: readonly Cut[];
  readonly weight: number;
}

/** QueuedJobs: from each live queue, the fewest tasks, newest first, that leave a load of at most `limit`. */
export function queuedJobs(machines: readonly MachineView[], limit: number, timescale: Timescale): Excess {
  const cuts: Cut[] = [];
  let weight = 0;
  for (const machine of machines) {
    assert(machine.queued, "A machine under a or b has class queues.");
    for (const { jobClass, newest } of machine.queued.discipline.live) {
      let loadTicks = machine.loadTicks(jobClass);
      for (let task = newest; task && timescale.units(loadTicks) > limit; task = task.older) {
        cuts.push({ task, rejection: { reason: "trimmed", value: timescale.units(loadTicks), limit } });
        weight += task.weight;
        loadTicks -= task.remainingTicks;
      }
    }
  }
  return { cuts, weight };
}
