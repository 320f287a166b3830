import { BTree } from "./b-tree.ts";
import type { Task } from "./task.ts";

/**
 * Tasks by a key, then by arrival. The first is kept out of the tree, so a machine with one job never touches
 * the tree, and the first task's key may fall as it is worked on. No other's may change.
 */
export class SortedTasks {
  first: Task | undefined = undefined;
  private rest: BTree | undefined = undefined;
  private restCount = 0;

  constructor(private readonly keyOf: (task: Task) => number) {}

  add(task: Task): void {
    const { first } = this;
    if (!first || !precedes(this.keyOf(first), first, this.keyOf(task), task)) this.first = task;
    if (!first) return;
    this.rest ??= new BTree(this.keyOf);
    this.rest.add(this.first === task ? first : task);
    this.restCount++;
  }

  remove(task: Task): void {
    if (this.restCount === 0) {
      this.first = undefined;
      return;
    }
    if (task === this.first) this.first = this.rest!.shift();
    else this.rest!.remove(task);
    this.restCount--;
  }

  /** The work that a newcomer with this key would find ahead of it, and the weight that it would hold up, leaving out the first. */
  aroundInRest(key: number): { ticksAhead: number; weightBehind: number } {
    return this.rest?.around(key) ?? { ticksAhead: 0, weightBehind: 0 };
  }

  list(): Task[] {
    const tasks = this.first ? [this.first] : [];
    return this.rest?.list(tasks) ?? tasks;
  }
}

function precedes(aKey: number, a: Task, bKey: number, b: Task): boolean {
  return aKey < bKey || (aKey === bKey && a.index < b.index);
}
