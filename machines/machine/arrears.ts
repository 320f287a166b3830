import type { Task } from "./task.ts";
import { TaskQueue } from "./task-queue.ts";

/**
 * What a machine under `b` is behind its plan by: the real tasks that the plan has worked off.
 * The plan serves a class in order of arrival, so each class's tasks come here in that order.
 */
export class Arrears {
  private readonly byClass = new Map<number, TaskQueue>();

  add(real: Task): void {
    if (!this.byClass.has(real.jobClass)) this.byClass.set(real.jobClass, new TaskQueue());
    this.byClass.get(real.jobClass)!.push(real);
  }

  /** Told of every real task that leaves the machine. */
  forget(real: Task): void {
    const queue = this.byClass.get(real.jobClass);
    if (queue && (real.older || queue.oldest === real)) queue.remove(real);
  }

  /** The earliest arrival that has this task's class and weighs no more. */
  standInFor({ jobClass, weight }: Task): Task | undefined {
    let task = this.byClass.get(jobClass)?.oldest;
    while (task && task.weight > weight) task = task.newer;
    return task;
  }
}
