import type { Task } from "./task.ts";

/** The order in which a machine serves the tasks that it holds. */
export interface Discipline {
  add(task: Task): void;
  remove(task: Task): void;
  /** The task to run now. CustomDiscipline after every message to a machine that is up. */
  pick(now: number): Task | undefined;
  list(): Task[];
  /** Told of progress on the running task, if it keeps totals. */
  worked?(task: Task, ticks: number): void;
  /** When to be asked again though nothing else happens. */
  readonly repicksAt?: number;
}
