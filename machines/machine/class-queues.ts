import type { Gauges } from "../cluster/gauges.ts";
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
  constructor(
    readonly jobClass: number,
    /** The class's gauge, which is where the load is kept. */
    private readonly loads: Float64Array,
    private readonly machine: number,
    public next: LiveQueue | undefined,
  ) {
    super();
  }

  get loadTicks(): number {
    return this.loads[this.machine]!;
  }

  set loadTicks(ticks: number) {
    this.loads[this.machine] = ticks;
  }
}

/** One live queue per class, served by ProcessJob, and the shelf that the machine turns to when they are empty. */
export class ClassQueues implements Discipline {
  repicksAt = Infinity;
  /** The queues that hold a task form a linked list, since there are seldom more than three. */
  private first: LiveQueue | undefined = undefined;
  private readonly shelf = new TaskQueue();
  private chosen: LiveQueue | undefined = undefined;
  private changed = false;

  constructor(
    private readonly rules: ServiceRules,
    private readonly gauges: Gauges,
    /** This is false for the plan of `b`, which never works on shelved tasks. */
    private readonly servesShelf: boolean,
  ) {}

  get hasLiveTasks(): boolean {
    return this.first !== undefined;
  }

  get live(): Readonly<LiveQueue>[] {
    const queues = [];
    for (let queue = this.first; queue; queue = queue.next) queues.push(queue);
    return queues;
  }

  /** Adds the live tasks to `tasks`. */
  liveTasks(tasks: Task[] = []): Task[] {
    for (let queue = this.first; queue; queue = queue.next) queue.list(tasks);
    return tasks;
  }

  add(task: Task): void {
    let queue = this.queueOf(task.jobClass);
    if (!queue) {
      queue = new LiveQueue(task.jobClass, this.gauges.loads(task.jobClass), task.machine, this.first);
      this.first = queue;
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
    if (!queue.oldest) this.unlink(queue);
    this.changed = true;
  }

  worked(task: Task, ticks: number): void {
    if (!task.shelved) this.chosen!.loadTicks -= ticks;
  }

  /** Empties the live queues, and returns their tasks in order of arrival. */
  shelve(): Task[] {
    const tasks = this.liveTasks();
    if (this.first?.next) tasks.sort(byArrival);
    for (const task of tasks) {
      task.shelved = true;
      if (this.servesShelf) this.shelf.push(task);
      else task.older = task.newer = undefined;
    }
    for (let queue = this.first; queue; queue = queue.next) queue.loadTicks = 0;
    this.first = undefined;
    this.changed = true;
    return tasks;
  }

  pick(now: number): Task | undefined {
    if (this.changed || now >= this.repicksAt) {
      this.chosen = this.processJob();
      this.changed = false;
      // A lone class would win every time, and any change restarts the quantum anyway.
      this.repicksAt = this.first?.next ? now + this.rules.quantumTicks : Infinity;
    }
    return (this.chosen ?? this.shelf).oldest;
  }

  list(): Task[] {
    return this.shelf.list(this.liveTasks());
  }

  /** The queue with the largest load/β^k; ties go to the lower class. */
  private processJob(): LiveQueue | undefined {
    if (!this.first?.next) return this.first;
    let best = this.first;
    let bestScore = -1;
    for (let queue: LiveQueue | undefined = best; queue; queue = queue.next) {
      const score = this.rules.score(queue.loadTicks, queue.jobClass);
      if (score > bestScore || (score === bestScore && queue.jobClass < best.jobClass)) {
        best = queue;
        bestScore = score;
      }
    }
    return best;
  }

  private unlink(queue: LiveQueue): void {
    if (this.first === queue) this.first = queue.next;
    for (let other = this.first; other; other = other.next) if (other.next === queue) other.next = queue.next;
    queue.next = undefined;
  }

  private queueOf(jobClass: number): LiveQueue | undefined {
    for (let queue = this.first; queue; queue = queue.next) if (queue.jobClass === jobClass) return queue;
    return undefined;
  }
}
