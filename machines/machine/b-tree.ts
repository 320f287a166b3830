import type { Task } from "./task.ts";

const MOST_ENTRIES = 32;

// The numbers kept for each entry. They lie side by side, so a search touches no task.
const KEY = 0;
const ARRIVAL = 1;
const TICKS = 2;
const WEIGHT = 3;
const STRIDE = 4;

/** A leaf's entries are tasks. A branch's are nodes, each under its first task's key and with its sums. */
class Node {
  constructor(
    readonly entries: (Task | Node)[] = [],
    readonly numbers: number[] = [],
  ) {}

  /** How many entries go before this key and arrival, or have them. */
  rank(key: number, arrival: number): number {
    const { numbers } = this;
    let at = 0;
    while (at < numbers.length && numbers[at + KEY]! < key) at += STRIDE;
    while (at < numbers.length && numbers[at + KEY] === key && numbers[at + ARRIVAL]! <= arrival)
      at += STRIDE;
    return at / STRIDE;
  }

  sum(column: number, from: number, to: number): number {
    let sum = 0;
    for (let i = from; i < to; i++) sum += this.numbers[i * STRIDE + column]!;
    return sum;
  }

  /** Makes room at `place`, for `set` to fill. */
  open(place: number, entry: Task | Node): void {
    const { entries, numbers } = this;
    for (let i = entries.push(entry) - 1; i > place; i--) entries[i] = entries[i - 1]!;
    for (let i = numbers.push(0, 0, 0, 0) - 1; i >= (place + 1) * STRIDE; i--)
      numbers[i] = numbers[i - STRIDE]!;
    entries[place] = entry;
  }

  close(place: number): void {
    const { entries, numbers } = this;
    for (let i = place + 1; i < entries.length; i++) entries[i - 1] = entries[i]!;
    for (let i = (place + 1) * STRIDE; i < numbers.length; i++) numbers[i - STRIDE] = numbers[i]!;
    entries.pop();
    for (let i = 0; i < STRIDE; i++) numbers.pop();
  }

  set(place: number, key: number, arrival: number, ticks: number, weight: number): void {
    const at = place * STRIDE;
    this.numbers[at + KEY] = key;
    this.numbers[at + ARRIVAL] = arrival;
    this.numbers[at + TICKS] = ticks;
    this.numbers[at + WEIGHT] = weight;
  }

  /** Brings a child's entry up to date: drops it if it is empty, and halves it if it is too full. */
  mend(place: number): void {
    const child = this.entries[place] as Node;
    const { entries, numbers } = child;
    if (entries.length === 0) {
      this.close(place);
      return;
    }
    if (entries.length > MOST_ENTRIES) {
      const half = MOST_ENTRIES / 2;
      this.open(place + 1, new Node(entries.splice(half), numbers.splice(half * STRIDE)));
      this.mend(place + 1);
    }
    const [ticks, weight] = [child.sum(TICKS, 0, entries.length), child.sum(WEIGHT, 0, entries.length)];
    this.set(place, numbers[KEY]!, numbers[ARRIVAL]!, ticks, weight);
  }
}

/** Tasks by a key and then by arrival, with sums of their work and weight. */
export class BTree {
  private root = new Node();

  /** A task's key may not change while it is in the tree. */
  constructor(private readonly keyOf: (task: Task) => number) {}

  add(task: Task): void {
    insert(this.root, this.keyOf(task), task);
    if (this.root.entries.length > MOST_ENTRIES) {
      this.root = new Node([this.root], [0, 0, 0, 0]);
      this.root.mend(0);
    }
  }

  remove(task: Task): void {
    erase(this.root, this.keyOf(task), task.index);
    if (this.root.entries.length === 1) this.root = childBefore(this.root, 1) ?? this.root;
  }

  /** The first task whose key is at least `key`. */
  first(key = -Infinity): Task | undefined {
    return firstFrom(this.root, key);
  }

  /** The work that a newcomer with this key would find ahead of it, and the weight that it would hold up. */
  around(key: number): { ticksAhead: number; weightBehind: number } {
    let ticksAhead = 0;
    let weightBehind = 0;
    for (let node: Node | undefined = this.root; node; ) {
      const rank = node.rank(key, Infinity);
      const straddling: Node | undefined = childBefore(node, rank);
      ticksAhead += node.sum(TICKS, 0, straddling ? rank - 1 : rank);
      weightBehind += node.sum(WEIGHT, rank, node.entries.length);
      node = straddling;
    }
    return { ticksAhead, weightBehind };
  }

  list(node: Node = this.root): Task[] {
    return node.entries.flatMap((entry) => (entry instanceof Node ? this.list(entry) : entry));
  }
}

function childBefore({ entries }: Node, rank: number): Node | undefined {
  const entry = rank > 0 ? entries[rank - 1] : undefined;
  return entry instanceof Node ? entry : undefined;
}

function insert(node: Node, key: number, task: Task): void {
  const rank = node.rank(key, task.index);
  const place = Math.max(0, rank - 1);
  const child = node.entries.length > 0 ? node.entries[place] : undefined;
  if (child instanceof Node) {
    insert(child, key, task);
    node.mend(place);
  } else {
    node.open(rank, task);
    node.set(rank, key, task.index, task.remainingTicks, task.weight);
  }
}

function erase(node: Node, key: number, arrival: number): void {
  const rank = node.rank(key, arrival);
  const child = childBefore(node, rank);
  if (child) {
    erase(child, key, arrival);
    node.mend(rank - 1);
  } else node.close(rank - 1);
}

function firstFrom(node: Node, key: number): Task | undefined {
  const rank = node.rank(key, -1);
  const child = childBefore(node, rank);
  const found = child && firstFrom(child, key);
  if (found || rank === node.entries.length) return found;
  const next = node.entries[rank]!;
  return next instanceof Node ? firstFrom(next, key) : next;
}
