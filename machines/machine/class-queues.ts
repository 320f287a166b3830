import type { Discipline } from "./discipline.ts";
import { byArrival, type Task } from "./task.ts";
import { TaskQueue } from "./task-queue.ts";

/** What ProcessJob needs to know of the policy. */
export interface ServiceRules {
  score(loadTicks: number, jobClass: number): number;
  /** Infinity when there is no quantum. */
  readonly quantumTicks: number;
}

class LiveQueue extends TaskQueue {
  loadTicks = 0;

  constructor(readonly jobClass: number) {
    super();
  }
}

/** One live queue per class, served by ProcessJob, and the shelf that the machine turns to when they are empty. */
export class ClassQueues implements Discipline {
  repicksAt = Infinity;
  /** Only those that hold a task. There are seldom more than three. */
  private queues: LiveQueue[] = [];
  private readonly shelf = new TaskQueue();
  private chosen: LiveQueue | undefined = undefined;
  private changed = false;

  constructor(
    private readonly rules: ServiceRules,
    /** B's plan does not. */
    private readonly servesShelf: boolean,
  ) {}

  get live(): readonly Readonly<LiveQueue>[] {
    return this.queues;
  }

  /** Adds the live tasks to `tasks`. */
  liveTasks(tasks: Task[] = []): Task[] {
    for (const queue of this.queues) queue.list(tasks);
    return tasks;
  }

  /** As of the machine's last message. */
  loadTicks(jobClass: number): number {
    return this.queueOf(jobClass)?.loadTicks ?? 0;
  }

  add(task: Task): void {
    let queue = this.queueOf(task.jobClass);
    if (!queue) {
      queue = new LiveQueue(task.jobClass);
      this.queues.push(queue);
    }
    queue.push(task);
    queue.loadTicks += task.remainingTicks;
    this.changed = true;
  }

  remove(task: Task): void {
    if (task.shelved) {
      this.shelf.remove(task);
      return;
    }
    const queue = this.queueOf(task.jobClass)!;
    queue.remove(task);
    queue.loadTicks -= task.remainingTicks;
    if (!queue.oldest) {
      const last = this.queues.pop()!;
      if (last !== queue) this.queues[this.queues.indexOf(queue)] = last;
    }
    this.changed = true;
  }

  worked(task: Task, ticks: number): void {
    if (!task.shelved) this.chosen!.loadTicks -= ticks;
  }

  /** Empties the live queues, and returns their tasks in order of arrival. */
  shelve(): Task[] {
    const tasks = this.liveTasks();
    if (this.queues.length > 1) tasks.sort(byArrival);
    for (const task of tasks) {
      task.shelved = true;
      if (this.servesShelf) this.shelf.push(task);
      else task.older = task.newer = undefined;
    }
    this.queues = [];
    this.changed = true;
    return tasks;
  }

  pick(now: number): Task | undefined {
    if (this.changed || now >= this.repicksAt) {
      this.chosen = this.processJob();
      this.changed = false;
      // A lone class would win every time, and any change restarts the quantum anyway.
      this.repicksAt = this.queues.length > 1 ? now + this.rules.quantumTicks : Infinity;
    }
    return (this.chosen ?? this.shelf).oldest;
  }

  list(): Task[] {
    return this.shelf.list(this.liveTasks());
  }

  /** The queue with the largest load/β^k; ties go to the lower class. */
  private processJob(): LiveQueue | undefined {
    if (this.queues.length < 2) return this.queues.at(0);
    let best = this.queues[0]!;
    let bestScore = -1;
    for (const queue of this.queues) {
      const score = this.rules.score(queue.loadTicks, queue.jobClass);
      if (score > bestScore || (score === bestScore && queue.jobClass < best.jobClass)) {
        best = queue;
        bestScore = score;
      }
    }
    return best;
  }

  private queueOf(jobClass: number): LiveQueue | undefined {
    for (const queue of this.queues) if (queue.jobClass === jobClass) return queue;
    return undefined;
  }
}
