import { Fifo } from "../machine/fifo.ts";
import { SortedTasks } from "../machine/sorted-tasks.ts";
import type { Task } from "../machine/task.ts";
import type { ServicePolicy } from "../setup.ts";

/** The jobs that wait for one of a server's slots. */
export interface WaitingLine {
  add(task: Task): void;
  remove(task: Task): void;
  /** The job that a free slot takes. It is asked only while some job waits. */
  pick(): Task | undefined;
  list(): Task[];
}

class Lifo extends Fifo {
  override pick(): Task | undefined {
    return this.newest;
  }
}

class Heaviest extends SortedTasks implements WaitingLine {
  constructor() {
    super(({ weight }) => -weight);
  }

  pick(): Task | undefined {
    return this.first;
  }
}

export const WAITING_LINES: Readonly<Record<ServicePolicy["serve"], new () => WaitingLine>> = {
  fifo: Fifo,
  lifo: Lifo,
  heaviest: Heaviest,
  codel: Fifo,
};
