import { ClockOverflow } from "../errors.ts";
import type { StopCause } from "../events.ts";
import type { Journal, LaneKind } from "../journal.ts";
import { LAST_TICK } from "../timescale.ts";
import type { Discipline } from "./discipline.ts";
import type { Task } from "./task.ts";

/** Works on one task at a time, in its discipline's order, and reports every start and stop. */
export class Lane<Order extends Discipline = Discipline> {
  running: Task | undefined = undefined;
  /**
   * Work is counted only when a message comes, so that time passing costs nothing. This is the tick of the last
   * count.
   */
  updatedAt = 0;
  /** The work held, as of `updatedAt`. */
  backlogTicks = 0;
  count = 0;

  constructor(
    readonly kind: LaneKind,
    readonly discipline: Order,
    private readonly journal: Journal,
  ) {}

  /** When the running task finishes or the discipline wants to pick again. */
  get wakesAt(): number {
    if (!this.running) return Infinity;
    return Math.min(this.updatedAt + this.running.remainingTicks, this.discipline.repicksAt ?? Infinity);
  }

  ticksSinceUpdate(now: number): number {
    return this.running ? now - this.updatedAt : 0;
  }

  /** Counts the work done up to now, and returns the task that this finishes, if any. */
  advance(now: number): Task | undefined {
    const ticks = now - this.updatedAt;
    const task = this.running;
    this.updatedAt = now;
    if (!task || ticks === 0) return undefined;
    task.remainingTicks -= ticks;
    this.backlogTicks -= ticks;
    this.discipline.worked?.(task, ticks);
    if (task.remainingTicks > 0) return undefined;
    this.running = undefined;
    this.remove(task);
    this.journal.finished(this.kind, task, task.machine);
    return task;
  }

  add(task: Task): void {
    this.backlogTicks += task.remainingTicks;
    if (this.updatedAt + this.backlogTicks > LAST_TICK) throw new ClockOverflow();
    this.count++;
    this.discipline.add(task);
  }

  remove(task: Task): void {
    if (task === this.running) this.stop("rejected");
    task.held = false;
    this.discipline.remove(task);
    this.uncount(task);
  }

  /** Stops counting a task that the discipline no longer holds. */
  uncount(task: Task): void {
    this.backlogTicks -= task.remainingTicks;
    this.count--;
  }

  /** Runs whatever the discipline picks. */
  resume(): void {
    const task = this.discipline.pick(this.updatedAt);
    if (task === this.running) return;
    this.stop("preempted");
    this.running = task;
    if (task) this.journal.started(this.kind, task, task.machine);
  }

  stop(cause: StopCause): void {
    const task = this.running;
    if (!task) return;
    this.running = undefined;
    this.journal.stopped(this.kind, task, task.machine, cause, task.remainingTicks);
  }
}
