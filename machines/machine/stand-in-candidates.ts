import { assert } from "../assert.ts";
import type { Task } from "./task.ts";
import { TaskQueue } from "./task-queue.ts";

/**
 * The tasks of a machine under `b` that are finished in the plan but not really, from which a stand-in is chosen.
 * The plan serves a class in order of arrival, so each class's tasks come here in that order.
 */
export class StandInCandidates {
  /** These hold the plan's tasks, because a task can be in only one queue and the real ones are in one already. */
  private readonly byClass = new Map<number, TaskQueue>();
  private readonly byReal = new Map<Task, Task>();

  add(planned: Task): void {
    assert(planned.real, "A task of the plan has a real counterpart.");
    if (!this.byClass.has(planned.jobClass)) this.byClass.set(planned.jobClass, new TaskQueue());
    this.byClass.get(planned.jobClass)!.push(planned);
    this.byReal.set(planned.real, planned);
  }

  /** This must be called for every real task that leaves the machine. */
  forget(real: Task): void {
    const planned = this.byReal.get(real);
    if (!planned) return;
    this.byClass.get(real.jobClass)!.remove(planned);
    this.byReal.delete(real);
  }

  /** The earliest real arrival that has this task's class and weighs no more. */
  standInFor({ jobClass, weight }: Task): Task | undefined {
    let task = this.byClass.get(jobClass)?.oldest;
    while (task && task.weight > weight) task = task.newer;
    return task?.real;
  }
}
