import type { Discipline } from "./discipline.ts";
import { SortedTasks } from "./sorted-tasks.ts";
import type { Task } from "./task.ts";

const workPerWeight = (task: Task): number => task.remainingTicks / task.weight;

export interface QueueWatcher {
  /** Called with 1 when a task starts to wait behind the first, and with -1 when it stops. */
  waits(task: Task, sign: 1 | -1): void;
  /** Called with the first task after every change. */
  runs(machine: number, task: Task | undefined): void;
}

/** Serves the least remaining work per weight (weight 0 last), then the earliest arrival. */
export class Densest extends SortedTasks implements Discipline {
  watcher: QueueWatcher | undefined = undefined;

  constructor() {
    super(workPerWeight);
  }

  override add(task: Task): void {
    const { first, watcher } = this;
    super.add(task);
    if (first) watcher?.waits(this.first === task ? first : task, 1);
    watcher?.runs(task.machine, this.first);
  }

  override remove(task: Task): void {
    const { first, watcher } = this;
    super.remove(task);
    if (this.first) watcher?.waits(first === task ? this.first : task, -1);
    watcher?.runs(task.machine, this.first);
  }

  pick(): Task | undefined {
    return this.first;
  }

  /**
   * How much Σ weight·flow would grow if a new task joined. The first task has run for `ticksSinceUpdate` more
   * than it shows.
   */
  addedFlow(ticks: number, weight: number, ticksSinceUpdate: number): number {
    const { first } = this;
    const key = ticks / weight;
    let { ticksAhead, weightBehind } = this.aroundInRest(key);
    if (first) {
      const firstTicks = first.remainingTicks - ticksSinceUpdate;
      if (firstTicks / first.weight <= key) ticksAhead += firstTicks;
      else weightBehind += first.weight;
    }
    return weight * (ticksAhead + ticks) + weightBehind * ticks;
  }
}
