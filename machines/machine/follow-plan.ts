import type { Discipline } from "./discipline.ts";
import type { Lane } from "./lane.ts";
import type { Task } from "./task.ts";
import { TaskQueue } from "./task-queue.ts";

/** The tasks of one class and level, in order of arrival. */
class Cohort extends TaskQueue {
  constructor(
    readonly jobClass: number,
    readonly level: number,
    public next: Cohort | undefined,
  ) {
    super();
  }

  precedes({ jobClass, terms }: Task): boolean {
    return this.jobClass < jobClass || (this.jobClass === jobClass && this.level < terms.level);
  }
}

/** B's real work: serve the class that the plan is running, unless a much denser job is waiting. */
export class FollowPlan implements Discipline {
  /** The first cohort in a chain by class, then level. There are seldom more than a few. */
  next: Cohort | undefined = undefined;

  constructor(private readonly plan: Pick<Lane, "running">) {}

  add(task: Task): void {
    const { jobClass } = task;
    const { level } = task.terms;
    const link = this.linkTo(task);
    if (link.next?.jobClass !== jobClass || link.next.level !== level)
      link.next = new Cohort(jobClass, level, link.next);
    link.next.push(task);
  }

  remove(task: Task): void {
    const link = this.linkTo(task);
    const cohort = link.next!;
    cohort.remove(task);
    if (!cohort.oldest) link.next = cohort.next;
  }

  pick(): Task | undefined {
    const densest = this.next;
    const planned = this.plan.running?.jobClass;
    if (!densest || planned === undefined || densest.jobClass <= planned - 2) return densest?.oldest;
    let cohort: Cohort | undefined = densest;
    while (cohort && cohort.jobClass < planned) cohort = cohort.next;
    return (cohort?.jobClass === planned ? cohort : densest).oldest;
  }

  list(): Task[] {
    const tasks: Task[] = [];
    for (let cohort = this.next; cohort; cohort = cohort.next) cohort.list(tasks);
    return tasks;
  }

  /** The link whose `next` is the task's cohort, or would be. */
  private linkTo(task: Task): Pick<Cohort, "next"> {
    let link: Pick<Cohort, "next"> = this;
    while (link.next?.precedes(task)) link = link.next;
    return link;
  }
}
