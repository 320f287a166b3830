import type { Discipline } from "./discipline.ts";
import { precedes, SortedTasks } from "./sorted-tasks.ts";
import type { Task } from "./task.ts";

const workPerWeight = (task: Task): number => task.remainingTicks / task.weight;

/** Serves the least remaining work per weight (weight 0 last), then the earliest arrival. */
export class Densest extends SortedTasks implements Discipline {
  constructor() {
    super(workPerWeight);
  }

  pick(): Task | undefined {
    return this.first;
  }

  /** How much Σ weight·flow would grow if `task` joined, given the work done on the first task lately. */
  addedFlow(task: Task, unbookedTicks: number): number {
    const { first } = this;
    let { ticksAhead, weightBehind } = this.aroundInRest(task);
    if (first) {
      const firstTicks = first.remainingTicks - unbookedTicks;
      if (precedes(firstTicks / first.weight, first, workPerWeight(task), task)) ticksAhead += firstTicks;
      else weightBehind += first.weight;
    }
    return task.weight * (ticksAhead + task.remainingTicks) + weightBehind * task.remainingTicks;
  }
}
