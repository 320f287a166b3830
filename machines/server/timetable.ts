import { type Alarm, type Clock, Stage } from "../clock.ts";
import { ClockOverflow } from "../errors.ts";
import { SortedTasks } from "../machine/sorted-tasks.ts";
import { LAST_TICK } from "../timescale.ts";
import type { ServerTask } from "./server-task.ts";

/** Tasks by the tick at which they are due and then by arrival, behind one alarm. */
class DueTasks {
  private readonly tasks = new SortedTasks((task) => (task as ServerTask).dueAt);
  private readonly alarm: Alarm;

  constructor(clock: Clock, stage: Stage, fire: (task: ServerTask) => void) {
    this.alarm = clock.alarm(stage, 0, () => fire(this.tasks.first as ServerTask));
  }

  add(task: ServerTask): void {
    this.tasks.add(task);
    if (this.tasks.first === task) this.alarm.set(task.dueAt);
  }

  remove(task: ServerTask): void {
    const wasFirst = this.tasks.first === task;
    this.tasks.remove(task);
    if (wasFirst) this.alarm.set((this.tasks.first as ServerTask | undefined)?.dueAt ?? Infinity);
  }
}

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

  /** Enters a task under its end or the deadline, whichever is first. Its end may not change until it is removed. */
  add(task: ServerTask, deadline: number): void {
    const { endsAt } = task;
    if (endsAt > LAST_TICK && endsAt !== Infinity) throw new ClockOverflow();
    const dueAt = Math.min(endsAt, deadline);
    if (dueAt > LAST_TICK) return;
    task.dueAt = dueAt;
    this.listOf(task).add(task);
  }

  remove(task: ServerTask): void {
    if (task.dueAt === Infinity) return;
    this.listOf(task).remove(task);
    task.dueAt = Infinity;
  }

  private listOf({ dueAt, endsAt }: ServerTask): DueTasks {
    return dueAt === endsAt ? this.completions : this.deadlines;
  }
}
