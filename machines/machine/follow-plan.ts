import type { Discipline } from "./discipline.ts";
import type { Lane } from "./lane.ts";
import { SortedTasks } from "./sorted-tasks.ts";
import type { Task } from "./task.ts";

/** More than any finite class or level, so that one number can order by both. */
const SPAN = 2 ** 23;

const keyOf = (jobClass: number, level: number): number => Math.min(jobClass, SPAN) * 2 * SPAN + level;
const byClassThenLevel = (task: Task): number => keyOf(task.jobClass, task.level);

/** B's real work: serve the class that the plan is running, unless a much denser job is waiting. */
export class FollowPlan extends SortedTasks implements Discipline {
  constructor(private readonly plan: Pick<Lane, "running">) {
    super(byClassThenLevel);
  }

  pick(): Task | undefined {
    const densest = this.first;
    const planned = this.plan.running?.jobClass;
    if (!densest || planned === undefined) return densest;
    if (densest.jobClass >= planned || densest.jobClass <= planned - 2) return densest;
    const follower = this.firstFrom(keyOf(planned, -SPAN));
    return follower?.jobClass === planned ? follower : densest;
  }
}
