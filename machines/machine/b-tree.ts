import type { Task } from "./task.ts";
import { ARRIVAL, KEY, MOST_ENTRIES, type Node, TICKS, TreeNodes, WEIGHT } from "./tree-nodes.ts";

/** Sums of whole weights up to this are exact, in whatever order they are taken. */
const GREATEST_EXACT_WEIGHT = 2 ** 20;

/**
 * Tasks by a key and then by arrival, with sums of their work and weight.
 * Its shape sets the order in which fractions are added, and so shows in the last digits of logged costs.
 */
export class BTree {
  private readonly nodes = new TreeNodes();
  private root = this.nodes.create();
  /** How many branches lie above each leaf. */
  private height = 0;
  /**
   * A leaf refers to a task by its slot here, so that moving an entry copies only numbers. A free slot holds the
   * number of the next free one.
   */
  private readonly slots: (Task | number)[] = [];
  private freeSlot = 0;
  private frontLeaf = this.root;
  /** `prefetch` writes here so that its reads are not optimised away. */
  protected read = 0;
  /**
   * Once a weight is fractional or large, sums are recomputed after every change, or rounding errors would build
   * up.
   */
  private areSumsExact = true;

  /** A task's key may not change while it is in the tree, nor its work if anyone is to ask for sums. */
  constructor(private readonly keyOf: (task: Task) => number) {}

  add(task: Task): void {
    const { nodes, root } = this;
    this.areSumsExact &&= Number.isInteger(task.weight) && task.weight <= GREATEST_EXACT_WEIGHT;
    this.insert(root, this.height, this.keyOf(task), task);
    if (nodes.count(root) <= MOST_ENTRIES) return;
    this.root = nodes.create();
    this.height++;
    nodes.open(this.root, 0, root);
    this.repair(this.root, 0);
  }

  remove(task: Task): void {
    const { nodes } = this;
    this.erase(this.root, this.height, this.keyOf(task), task);
    for (; this.height > 0 && nodes.count(this.root) === 1; this.height--) {
      nodes.discard(this.root);
      this.root = nodes.link(this.root, 0);
    }
  }

  /** Removes the first task, and returns it. There must be one. */
  shift(): Task {
    let leaf = this.root;
    for (let { height } = this; height > 0; height--) leaf = this.nodes.link(leaf, 0);
    if (leaf !== this.frontLeaf) this.prefetch(leaf);
    const first = this.taskAt(leaf, 0);
    this.remove(first);
    return first;
  }

  /** The work that a newcomer with this key would find ahead of it, and the weight that it would hold up. */
  around(key: number): { ticksAhead: number; weightBehind: number } {
    const { nodes } = this;
    let ticksAhead = 0;
    let weightBehind = 0;
    for (let node = this.root, { height } = this; ; height--) {
      const rank = nodes.rank(node, key, Infinity);
      const isStraddled = height > 0 && rank > 0;
      ticksAhead += nodes.sum(node, TICKS, 0, isStraddled ? rank - 1 : rank);
      weightBehind += nodes.sum(node, WEIGHT, rank, nodes.count(node));
      if (!isStraddled) return { ticksAhead, weightBehind };
      node = nodes.link(node, rank - 1);
    }
  }

  /** Adds the tasks to `tasks`, in order. */
  list(tasks: Task[] = [], node: Node = this.root, height: number = this.height): Task[] {
    const { nodes } = this;
    for (let place = 0; place < nodes.count(node); place++) {
      if (height === 0) tasks.push(this.taskAt(node, place));
      else this.list(tasks, nodes.link(node, place), height - 1);
    }
    return tasks;
  }

  private taskAt(leaf: Node, place: number): Task {
    return this.slots[this.nodes.link(leaf, place)] as Task;
  }

  /**
   * In a long queue, tasks have left the CPU's cache by their turn. Reading a leaf's tasks in one loop lets the
   * CPU fetch them in parallel.
   */
  private prefetch(leaf: Node): void {
    this.frontLeaf = leaf;
    for (let place = this.nodes.count(leaf); place-- > 0; ) {
      const { releaseTicks, remainingTicks, weight } = this.taskAt(leaf, place);
      this.read = releaseTicks + remainingTicks + weight;
    }
  }

  private insert(node: Node, height: number, key: number, task: Task): void {
    const { nodes } = this;
    const rank = nodes.rank(node, key, task.index);
    if (height === 0) {
      const slot = this.freeSlot;
      this.freeSlot = slot < this.slots.length ? (this.slots[slot] as number) : slot + 1;
      this.slots[slot] = task;
      nodes.open(node, rank, slot);
      nodes.set(node, rank, key, task.index, task.remainingTicks, task.weight);
      return;
    }
    const place = Math.max(0, rank - 1);
    this.insert(nodes.link(node, place), height - 1, key, task);
    this.adjust(node, place, task, 1);
  }

  private erase(node: Node, height: number, key: number, task: Task): void {
    const { nodes } = this;
    const place = nodes.rank(node, key, task.index) - 1;
    const link = nodes.link(node, place);
    if (height === 0) {
      this.slots[link] = this.freeSlot;
      this.freeSlot = link;
      nodes.close(node, place);
      return;
    }
    this.erase(link, height - 1, key, task);
    this.adjust(node, place, task, -1);
  }

  /**
   * Updates the entry of a child that has gained or lost one task. It is faster than `repair` while sums are
   * exact.
   */
  private adjust(node: Node, place: number, task: Task, sign: 1 | -1): void {
    const { nodes } = this;
    const child = nodes.link(node, place);
    const count = nodes.count(child);
    if (this.areSumsExact && count > 0 && count <= MOST_ENTRIES) {
      const ticks = nodes.get(node, place, TICKS) + sign * task.remainingTicks;
      const weight = nodes.get(node, place, WEIGHT) + sign * task.weight;
      nodes.set(node, place, nodes.get(child, 0, KEY), nodes.get(child, 0, ARRIVAL), ticks, weight);
    } else this.repair(node, place);
  }

  /** Brings a child's entry up to date: drops it if it is empty, and halves it if it is too full. */
  private repair(node: Node, place: number): void {
    const { nodes } = this;
    const child = nodes.link(node, place);
    if (nodes.count(child) === 0) {
      nodes.discard(child);
      nodes.close(node, place);
      return;
    }
    if (nodes.count(child) > MOST_ENTRIES) {
      nodes.open(node, place + 1, nodes.split(child));
      this.repair(node, place + 1);
    }
    const ticks = nodes.sum(child, TICKS, 0, nodes.count(child));
    const weight = nodes.sum(child, WEIGHT, 0, nodes.count(child));
    nodes.set(node, place, nodes.get(child, 0, KEY), nodes.get(child, 0, ARRIVAL), ticks, weight);
  }
}
