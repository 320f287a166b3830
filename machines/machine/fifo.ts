import type { Discipline } from "./discipline.ts";
import type { Task } from "./task.ts";
import { TaskQueue } from "./task-queue.ts";

export class Fifo extends TaskQueue implements Discipline {
  add(task: Task): void {
    this.push(task);
  }

  pick(): Task | undefined {
    return this.oldest;
  }
}
