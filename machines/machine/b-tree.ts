import type { Task } from "./task.ts";

const MOST_ENTRIES = 32;

// The numbers kept for each entry. They lie side by side, so a search touches no task.
const KEY = 0;
const ARRIVAL = 1;
const TICKS = 2;
const WEIGHT = 3;
const STRIDE = 4;

/** Sums of whole weights up to this are exact, in whatever order they are taken. */
const GREATEST_EXACT_WEIGHT = 2 ** 20;

/** A leaf's entries are tasks. A branch's are nodes, each under its first task's key and with its sums. */
class Node {
  constructor(
    readonly isLeaf: boolean,
    readonly entries: (Task | Node)[] = [],
    readonly numbers: number[] = [],
  ) {}

  /** How many entries go before this key and arrival, or have them. */
  rank(key: number, arrival: number): number {
    const { numbers } = this;
    const end = this.entries.length * STRIDE;
    let at = 0;
    while (at < end && numbers[at + KEY]! < key) at += STRIDE;
    while (at < end && numbers[at + KEY] === key && numbers[at + ARRIVAL]! <= arrival) at += STRIDE;
    return at / STRIDE;
  }

  child(place: number): Node {
    return this.entries[place] as Node;
  }

  sum(column: number, from: number, to: number): number {
    let sum = 0;
    for (let i = from; i < to; i++) sum += this.numbers[i * STRIDE + column]!;
    return sum;
  }

  /** Makes room at `place`, for `set` to fill. */
  open(place: number, entry: Task | Node): void {
    const { entries, numbers } = this;
    const last = entries.push(entry) - 1;
    if (numbers.length === last * STRIDE) numbers.push(0, 0, 0, 0);
    for (let i = last; i > place; i--) this.move(i - 1, i);
    entries[place] = entry;
  }

  close(place: number): void {
    for (let i = place + 1; i < this.entries.length; i++) this.move(i, i - 1);
    this.entries.pop();
  }

  set(place: number, key: number, arrival: number, ticks: number, weight: number): void {
    const { numbers } = this;
    const at = place * STRIDE;
    numbers[at + KEY] = key;
    numbers[at + ARRIVAL] = arrival;
    numbers[at + TICKS] = ticks;
    numbers[at + WEIGHT] = weight;
  }

  private move(from: number, to: number): void {
    const { entries, numbers } = this;
    const at = from * STRIDE;
    entries[to] = entries[from]!;
    this.set(to, numbers[at + KEY]!, numbers[at + ARRIVAL]!, numbers[at + TICKS]!, numbers[at + WEIGHT]!);
  }

  /** Brings a child's entry up to date: drops it if it is empty, and halves it if it is too full. */
  mend(place: number): void {
    const child = this.child(place);
    const { isLeaf, entries, numbers } = child;
    if (entries.length === 0) {
      this.close(place);
      return;
    }
    if (entries.length > MOST_ENTRIES) {
      const half = MOST_ENTRIES / 2;
      this.open(place + 1, new Node(isLeaf, entries.splice(half), numbers.slice(half * STRIDE)));
      this.mend(place + 1);
    }
    const count = entries.length;
    this.set(
      place,
      numbers[KEY]!,
      numbers[ARRIVAL]!,
      child.sum(TICKS, 0, count),
      child.sum(WEIGHT, 0, count),
    );
  }

  /** As `mend`, without adding everything up again, for a child whose sums have changed by exactly this much. */
  adjust(place: number, ticks: number, weight: number): void {
    const { entries, numbers } = this.child(place);
    const at = place * STRIDE;
    if (entries.length === 0 || entries.length > MOST_ENTRIES) this.mend(place);
    else
      this.set(
        place,
        numbers[KEY]!,
        numbers[ARRIVAL]!,
        this.numbers[at + TICKS]! + ticks,
        this.numbers[at + WEIGHT]! + weight,
      );
  }
}

/** Tasks by a key and then by arrival, with sums of their work and weight. */
export class BTree {
  private root = new Node(true);
  /** Fractions are added up afresh after every change, or their errors would build up. */
  private areSumsExact = true;

  /** A task's key may not change while it is in the tree, nor its work if anyone is to ask for sums. */
  constructor(private readonly keyOf: (task: Task) => number) {}

  add(task: Task): void {
    this.areSumsExact &&= Number.isInteger(task.weight) && task.weight <= GREATEST_EXACT_WEIGHT;
    this.insert(this.root, this.keyOf(task), task);
    if (this.root.entries.length > MOST_ENTRIES) {
      this.root = new Node(false, [this.root], [0, 0, 0, 0]);
      this.root.mend(0);
    }
  }

  remove(task: Task): void {
    this.erase(this.root, this.keyOf(task), task);
    while (!this.root.isLeaf && this.root.entries.length === 1) this.root = this.root.child(0);
  }

  get first(): Task | undefined {
    let node = this.root;
    while (!node.isLeaf) node = node.child(0);
    return node.entries[0] as Task | undefined;
  }

  /** The work that a newcomer with this key would find ahead of it, and the weight that it would hold up. */
  around(key: number): { ticksAhead: number; weightBehind: number } {
    let ticksAhead = 0;
    let weightBehind = 0;
    for (let node = this.root; ; ) {
      const rank = node.rank(key, Infinity);
      const isStraddled = !node.isLeaf && rank > 0;
      ticksAhead += node.sum(TICKS, 0, isStraddled ? rank - 1 : rank);
      weightBehind += node.sum(WEIGHT, rank, node.entries.length);
      if (!isStraddled) return { ticksAhead, weightBehind };
      node = node.child(rank - 1);
    }
  }

  list(node: Node = this.root): Task[] {
    return node.isLeaf
      ? (node.entries.slice() as Task[])
      : node.entries.flatMap((child) => this.list(child as Node));
  }

  private insert(node: Node, key: number, task: Task): void {
    const rank = node.rank(key, task.index);
    if (node.isLeaf) {
      node.open(rank, task);
      node.set(rank, key, task.index, task.remainingTicks, task.weight);
      return;
    }
    const place = Math.max(0, rank - 1);
    this.insert(node.child(place), key, task);
    if (this.areSumsExact) node.adjust(place, task.remainingTicks, task.weight);
    else node.mend(place);
  }

  private erase(node: Node, key: number, task: Task): void {
    const place = node.rank(key, task.index) - 1;
    if (node.isLeaf) {
      node.close(place);
      return;
    }
    this.erase(node.child(place), key, task);
    if (this.areSumsExact) node.adjust(place, -task.remainingTicks, -task.weight);
    else node.mend(place);
  }
}
