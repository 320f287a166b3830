import type { Discipline } from "./discipline.ts";
import type { Lane } from "./lane.ts";
import type { Task } from "./task.ts";
import { TaskTree } from "./task-tree.ts";

function byClassThenLevel(a: Task, b: Task): boolean {
  if (a.jobClass !== b.jobClass) return a.jobClass < b.jobClass;
  return a.level !== b.level ? a.level < b.level : a.job.index < b.job.index;
}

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
    const follower = this.tasks.firstWhere((task) => task.jobClass >= planned);
    return follower?.jobClass === planned ? follower : densest;
  }

  list(): Task[] {
    return this.tasks.list();
  }
}
