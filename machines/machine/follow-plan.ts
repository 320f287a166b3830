import type { Discipline } from "./discipline.ts";
import type { Lane } from "./lane.ts";
import type { Task } from "./task.ts";
import { TaskTree } from "./task-tree.ts";

/** More than any finite class or level, so that one number can order by both. */
const SPAN = 2 ** 23;

const keyOf = (jobClass: number, level: number): number => Math.min(jobClass, SPAN) * 2 * SPAN + level;
const byClassThenLevel = (task: Task): number => keyOf(task.jobClass, task.level);

/** B's real work: serve the class that the plan is running, unless a much denser job is waiting. */
export class FollowPlan implements Discipline {
  private readonly tasks = new TaskTree(byClassThenLevel);

  constructor(private readonly plan: Pick<Lane, "running">) {}

  add(task: Task): void {
    this.tasks.add(task);
  }

  remove(task: Task): void {
    this.tasks.remove(task);
  }

  pick(): Task | undefined {
    const densest = this.tasks.first();
    const planned = this.plan.running?.jobClass;
    if (!densest || planned === undefined) return densest;
    if (densest.jobClass >= planned || densest.jobClass <= planned - 2) return densest;
    const follower = this.tasks.first(keyOf(planned, -SPAN));
    return follower?.jobClass === planned ? follower : densest;
  }

  list(): Task[] {
    return this.tasks.list();
  }
}
