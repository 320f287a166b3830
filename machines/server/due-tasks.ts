import type { Alarm, Clock, Stage } from "../clock.ts";
import { NOT_DUE, type ServerTask } from "./server-task.ts";

/**
 * Tasks by the tick at which they are due and then by arrival, behind one alarm. It is a binary heap in which each
 * task knows its place, so one that ends early leaves at once. `SortedTasks` would do, but made runs a tenth slower.
 */
export class DueTasks {
  private readonly tasks: ServerTask[] = [];
  private readonly ticks: number[] = [];
  private readonly alarm: Alarm;

  constructor(clock: Clock, stage: Stage, fire: (task: ServerTask) => void) {
    this.alarm = clock.alarm(stage, 0, () => fire(this.tasks[0]!));
  }

  has(task: ServerTask): boolean {
    return task.duePlace < this.tasks.length && this.tasks[task.duePlace] === task;
  }

  add(task: ServerTask, tick: number): void {
    this.settle(task, tick, this.tasks.length);
    if (task.duePlace === 0) this.alarm.set(tick);
  }

  remove(task: ServerTask): void {
    const { tasks, ticks } = this;
    const place = task.duePlace;
    const last = tasks.pop()!;
    const tick = ticks.pop()!;
    if (last !== task) this.settle(last, tick, place);
    task.duePlace = NOT_DUE;
    if (place === 0) this.alarm.set(tasks.length > 0 ? ticks[0]! : Infinity);
  }

  /** Moves a task up or down from `start` to where it belongs. */
  private settle(task: ServerTask, tick: number, start: number): void {
    const { tasks, ticks } = this;
    let place = start;
    while (place > 0) {
      const parent = (place - 1) >> 1;
      if (this.precedes(parent, tick, task)) break;
      this.put(tasks[parent]!, ticks[parent]!, place);
      place = parent;
    }
    for (let child = 2 * place + 1; child < tasks.length; child = 2 * place + 1) {
      if (child + 1 < tasks.length && this.precedes(child + 1, ticks[child]!, tasks[child]!)) child++;
      if (!this.precedes(child, tick, task)) break;
      this.put(tasks[child]!, ticks[child]!, place);
      place = child;
    }
    this.put(task, tick, place);
  }

  private precedes(place: number, tick: number, task: ServerTask): boolean {
    const own = this.ticks[place]!;
    return own < tick || (own === tick && this.tasks[place]!.index < task.index);
  }

  private put(task: ServerTask, tick: number, place: number): void {
    this.tasks[place] = task;
    this.ticks[place] = tick;
    task.duePlace = place;
  }
}
