import { SortedTasks } from "../machine/sorted-tasks.ts";
import type { Task } from "../machine/task.ts";
import { TaskQueue } from "../machine/task-queue.ts";
import type { ServicePolicy } from "../setup.ts";

/** The jobs that wait for one of a server's slots. */
export interface WaitingLine {
  add(task: Task): void;
  remove(task: Task): void;
  /** The job that a free slot takes. It is asked only while some job waits. */
  next(): Task | undefined;
  list(): Task[];
}

export class OldestFirst extends TaskQueue implements WaitingLine {
  add(task: Task): void {
    this.push(task);
  }

  next(): Task | undefined {
    return this.oldest;
  }
}

class NewestFirst extends OldestFirst {
  override next(): Task | undefined {
    return this.newest;
  }
}

class HeaviestFirst extends SortedTasks implements WaitingLine {
  constructor() {
    super(({ weight }) => -weight);
  }

  next(): Task | undefined {
    return this.first;
  }
}

export const WAITING_LINES: Readonly<Record<ServicePolicy["serve"], new () => WaitingLine>> = {
  fifo: OldestFirst,
  lifo: NewestFirst,
  heaviest: HeaviestFirst,
  codel: OldestFirst,
};
