import type { Task } from "./task.ts";

interface Linked<Item> {
  older: Item | undefined;
  newer: Item | undefined;
}

/** Tasks in the order that they joined. Linked, so that one can leave from the middle in constant time. */
export class TaskQueue<Item extends Linked<Item> = Task> {
  oldest: Item | undefined = undefined;
  newest: Item | undefined = undefined;

  push(task: Item): void {
    task.older = this.newest;
    task.newer = undefined;
    if (this.newest) this.newest.newer = task;
    else this.oldest = task;
    this.newest = task;
  }

  remove(task: Item): void {
    if (task.older) task.older.newer = task.newer;
    else this.oldest = task.newer;
    if (task.newer) task.newer.older = task.older;
    else this.newest = task.older;
    task.older = task.newer = undefined;
  }

  /** Adds the tasks to `tasks`, oldest first. */
  list(tasks: Item[] = []): Item[] {
    for (let task = this.oldest; task; task = task.newer) tasks.push(task);
    return tasks;
  }
}
