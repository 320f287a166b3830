import type { Task } from "./task.ts";

/** The order in which a machine serves the tasks that it holds. */
export interface Discipline {
  add(task: Task): void;
  remove(task: Task): void;
  /** Returns the task to run now. It is called after every message to a machine that is up. */
  pick(now: number): Task | undefined;
  list(): Task[];
  /** Reports progress on the running task, to a discipline that keeps totals. */
  worked?(task: Task, ticks: number): void;
  /** The tick at which `pick` must be called again even if nothing else happens. */
  readonly repicksAt?: number;
}
