import type { Discipline } from "./discipline.ts";
import type { Task } from "./task.ts";
import { TaskTree } from "./task-tree.ts";

function goesFirst(aTicks: number, a: Task, b: Task): boolean {
  const aRatio = aTicks / a.weight;
  const bRatio = b.remainingTicks / b.weight;
  return aRatio < bRatio || (aRatio === bRatio && a.index < b.index);
}

/** Serves the least remaining work per weight (weight 0 last), then the earliest arrival. */
export class Densest implements Discipline {
  /** Kept out of the tree, since work changes its density. Work only makes it denser, so it stays first. */
  private first: Task | undefined = undefined;
  private readonly rest = new TaskTree((task) => task.remainingTicks / task.weight);

  add(task: Task): void {
    if (!this.first) this.first = task;
    else if (goesFirst(this.first.remainingTicks, this.first, task)) this.rest.add(task);
    else {
      this.rest.add(this.first);
      this.first = task;
    }
  }

  remove(task: Task): void {
    if (task === this.first) {
      this.first = this.rest.first();
      if (this.first) this.rest.remove(this.first);
    } else this.rest.remove(task);
  }

  pick(): Task | undefined {
    return this.first;
  }

  list(): Task[] {
    return this.first ? [this.first, ...this.rest.list()] : [];
  }

  /** How much Σ weight·flow would grow if `task` joined, given the work done on the first task lately. */
  addedFlow(task: Task, unaccountedTicks: number): number {
    let { ticksAhead, weightBehind } = this.rest.around(task);
    if (this.first) {
      const firstTicks = this.first.remainingTicks - unaccountedTicks;
      if (goesFirst(firstTicks, this.first, task)) ticksAhead += firstTicks;
      else weightBehind += this.first.weight;
    }
    return task.weight * (ticksAhead + task.remainingTicks) + weightBehind * task.remainingTicks;
  }
}
