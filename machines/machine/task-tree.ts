import type { Task } from "./task.ts";

/** A strict total order on tasks. A task's place in it may not change while the task is in a tree. */
export type Precedes = (a: Task, b: Task) => boolean;

class Node {
  left: Node | undefined = undefined;
  right: Node | undefined = undefined;
  readonly priority: number;
  /** Of the whole subtree. */
  ticks: number;
  weight: number;

  constructor(readonly task: Task) {
    // A hash of the arrival number balances the tree as a random draw would, and needs no seed.
    const mixed = Math.imul(task.job.index ^ (task.job.index >>> 16), 0x7feb352d);
    this.priority = Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b) >>> 2;
    this.ticks = task.remainingTicks;
    this.weight = task.job.weight;
  }

  withChildren(left: Node | undefined, right: Node | undefined): this {
    this.left = left;
    this.right = right;
    this.ticks = (left?.ticks ?? 0) + this.task.remainingTicks + (right?.ticks ?? 0);
    this.weight = (left?.weight ?? 0) + this.task.job.weight + (right?.weight ?? 0);
    return this;
  }
}

/** Tasks in sorted order, with sums of their work and weight: a treap. */
export class TaskTree {
  private root: Node | undefined = undefined;

  constructor(private readonly precedes: Precedes) {}

  add(task: Task): void {
    this.root = this.insert(this.root, new Node(task));
  }

  remove(task: Task): void {
    this.root = this.delete(this.root!, task);
  }

  first(): Task | undefined {
    let node = this.root;
    while (node?.left) node = node.left;
    return node?.task;
  }

  /** The first task that passes a test which, once passed, every later task passes too. */
  firstWhere(passes: (task: Task) => boolean): Task | undefined {
    let found: Task | undefined;
    for (let node = this.root; node; ) {
      if (passes(node.task)) [found, node] = [node.task, node.left];
      else node = node.right;
    }
    return found;
  }

  /** The work that `task` would find ahead of it, and the weight that it would hold up. */
  around(task: Task): { ticksAhead: number; weightBehind: number } {
    let ticksAhead = 0;
    let weightBehind = 0;
    for (let node = this.root; node; ) {
      if (this.precedes(node.task, task)) {
        ticksAhead += (node.left?.ticks ?? 0) + node.task.remainingTicks;
        node = node.right;
      } else {
        weightBehind += (node.right?.weight ?? 0) + node.task.job.weight;
        node = node.left;
      }
    }
    return { ticksAhead, weightBehind };
  }

  list(node: Node | undefined = this.root, tasks: Task[] = []): Task[] {
    if (node?.left) this.list(node.left, tasks);
    if (node) tasks.push(node.task);
    if (node?.right) this.list(node.right, tasks);
    return tasks;
  }

  private insert(node: Node | undefined, added: Node): Node {
    if (!node) return added;
    if (this.precedes(added.task, node.task)) {
      const left = this.insert(node.left, added);
      if (left.priority <= node.priority) return node.withChildren(left, node.right);
      return left.withChildren(left.left, node.withChildren(left.right, node.right));
    }
    const right = this.insert(node.right, added);
    if (right.priority <= node.priority) return node.withChildren(node.left, right);
    return right.withChildren(node.withChildren(node.left, right.left), right.right);
  }

  private delete(node: Node, task: Task): Node | undefined {
    if (node.task === task) return join(node.left, node.right);
    return this.precedes(task, node.task)
      ? node.withChildren(this.delete(node.left!, task), node.right)
      : node.withChildren(node.left, this.delete(node.right!, task));
  }
}

function join(left: Node | undefined, right: Node | undefined): Node | undefined {
  if (!left || !right) return left ?? right;
  return left.priority > right.priority
    ? left.withChildren(left.left, join(left.right, right))
    : right.withChildren(join(left, right.left), right.right);
}
