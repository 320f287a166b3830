import type { Discipline } from "./discipline.ts";
import type { Lane } from "./lane.ts";
import type { Task } from "./task.ts";
import { TaskQueue } from "./task-queue.ts";

/** The tasks of one class and level, in order of arrival. */
class LevelQueue extends TaskQueue {
  constructor(
    readonly jobClass: number,
    readonly level: number,
    public next: LevelQueue | undefined,
  ) {
    super();
  }

  precedes({ jobClass, settings }: Task): boolean {
    return this.jobClass < jobClass || (this.jobClass === jobClass && this.level < settings.level);
  }
}

/**
 * The order of real work under `b`: serve the class that the plan is running, unless a much denser job is waiting.
 */
export class FollowPlan implements Discipline {
  /** The queues form a linked list, sorted by class and then level, since there are seldom more than a few. */
  next: LevelQueue | undefined = undefined;

  constructor(private readonly plan: Pick<Lane, "running">) {}

  add(task: Task): void {
    const { jobClass } = task;
    const { level } = task.settings;
    const link = this.linkTo(task);
    if (link.next?.jobClass !== jobClass || link.next.level !== level)
      link.next = new LevelQueue(jobClass, level, link.next);
    link.next.push(task);
  }

  remove(task: Task): void {
    const link = this.linkTo(task);
    const queue = link.next!;
    queue.remove(task);
    if (!queue.oldest) link.next = queue.next;
  }

  pick(): Task | undefined {
    const densest = this.next;
    const planned = this.plan.running?.jobClass;
    if (!densest || planned === undefined || densest.jobClass <= planned - 2) return densest?.oldest;
    let queue: LevelQueue | undefined = densest;
    while (queue && queue.jobClass < planned) queue = queue.next;
    return (queue?.jobClass === planned ? queue : densest).oldest;
  }

  list(): Task[] {
    const tasks: Task[] = [];
    for (let queue = this.next; queue; queue = queue.next) queue.list(tasks);
    return tasks;
  }

  /** The link whose `next` is the task's queue, or would be. */
  private linkTo(task: Task): Pick<LevelQueue, "next"> {
    let link: Pick<LevelQueue, "next"> = this;
    while (link.next?.precedes(task)) link = link.next;
    return link;
  }
}
