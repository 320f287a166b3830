import type { Task } from "./task.ts";

/** Tasks in the order that they joined. Linked, so that one can leave from the middle in constant time. */
export class TaskQueue {
  oldest: Task | undefined = undefined;
  newest: Task | undefined = undefined;

  push(task: Task): void {
    task.older = this.newest;
    task.newer = undefined;
    if (this.newest) this.newest.newer = task;
    else this.oldest = task;
    this.newest = task;
  }

  remove(task: Task): void {
    if (task.older) task.older.newer = task.newer;
    else this.oldest = task.newer;
    if (task.newer) task.newer.older = task.older;
    else this.newest = task.older;
    task.older = task.newer = undefined;
  }

  /** Adds the tasks to `tasks`, oldest first. */
  list(tasks: Task[] = []): Task[] {
    for (let task = this.oldest; task; task = task.newer) tasks.push(task);
    return tasks;
  }
}
