import { type Clock, Stage } from "../clock.ts";
import { ClockOverflow } from "../errors.ts";
import { LAST_TICK } from "../timescale.ts";
import { DueTasks } from "./due-tasks.ts";
import { NOT_DUE, type ServerTask } from "./server-task.ts";

export interface TimetableHandlers {
  complete(task: ServerTask): void;
  expire(task: ServerTask): void;
}

/**
 * The next thing that is due to each job: its completion or a deadline. All the servers share one timetable, since
 * within an instant jobs go in order of arrival, whichever server has them.
 */
export class Timetable {
  private readonly completions: DueTasks;
  private readonly deadlines: DueTasks;

  constructor(clock: Clock, handlers: TimetableHandlers) {
    this.completions = new DueTasks(clock, Stage.work, (task) => handlers.complete(task));
    this.deadlines = new DueTasks(clock, Stage.deadline, (task) => handlers.expire(task));
  }

  /** Enters a task under its end or the deadline, whichever is first. */
  add(task: ServerTask, deadline: number): void {
    const { endsAt } = task;
    if (endsAt > LAST_TICK && endsAt !== Infinity) throw new ClockOverflow();
    if (endsAt <= deadline && endsAt !== Infinity) this.completions.add(task, endsAt);
    else if (deadline <= LAST_TICK) this.deadlines.add(task, deadline);
  }

  remove(task: ServerTask): void {
    if (task.duePlace !== NOT_DUE)
      (this.completions.has(task) ? this.completions : this.deadlines).remove(task);
  }
}
