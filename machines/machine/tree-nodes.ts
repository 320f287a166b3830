export const MOST_ENTRIES = 32;

// The numbers of an entry. A branch's entry has its child's first key and arrival, and its child's sums.
export const KEY = 0;
export const ARRIVAL = 1;
export const TICKS = 2;
export const WEIGHT = 3;
/** This column holds the child in a branch, and the task's slot in a leaf. */
const LINK = 4;
const STRIDE = 5;

/** A node holds its count and then its entries, with room for the extra entry that makes it split. */
const NODE_CELLS = 1 + (MOST_ENTRIES + 1) * STRIDE;

/** Where a node starts among the cells. */
export type Node = number;

const cellOf = (node: Node, place: number): number => node + 1 + place * STRIDE;

/**
 * The nodes of one B-tree, end to end in one array. In a long queue each node is a cache miss, and as an object
 * with arrays of its own it would be four.
 */
export class TreeNodes {
  private cells = new Float64Array(0);
  private end = 0;
  private readonly spare: Node[] = [];

  create(): Node {
    const node = this.spare.pop() ?? this.end;
    this.end = Math.max(this.end, node + NODE_CELLS);
    this.reserve(node + 1);
    this.cells[node] = 0;
    return node;
  }

  discard(node: Node): void {
    this.spare.push(node);
  }

  count(node: Node): number {
    return this.cells[node]! | 0;
  }

  get(node: Node, place: number, column: number): number {
    return this.cells[cellOf(node, place) + column]!;
  }

  link(node: Node, place: number): number {
    return this.get(node, place, LINK) | 0;
  }

  set(node: Node, place: number, key: number, arrival: number, ticks: number, weight: number): void {
    const { cells } = this;
    const at = cellOf(node, place);
    cells[at + KEY] = key;
    cells[at + ARRIVAL] = arrival;
    cells[at + TICKS] = ticks;
    cells[at + WEIGHT] = weight;
  }

  /** How many entries go before this key and arrival, or have them. */
  rank(node: Node, key: number, arrival: number): number {
    const { cells } = this;
    const count = this.count(node);
    let [place, at] = [0, cellOf(node, 0)];
    for (; place < count && cells[at + KEY]! < key; at += STRIDE) place++;
    for (; place < count && cells[at + KEY] === key && cells[at + ARRIVAL]! <= arrival; at += STRIDE) place++;
    return place;
  }

  sum(node: Node, column: number, from: number, to: number): number {
    const { cells } = this;
    const end = cellOf(node, to);
    let sum = 0;
    for (let at = cellOf(node, from) + column; at < end; at += STRIDE) sum += cells[at]!;
    return sum;
  }

  /** Makes an entry at `place`, for `set` to fill. */
  open(node: Node, place: number, link: number): void {
    const [at, end] = [cellOf(node, place), cellOf(node, this.cells[node]!++ | 0)];
    this.reserve(end + STRIDE);
    if (at < end) this.cells.copyWithin(at + STRIDE, at, end);
    this.cells[at + LINK] = link;
  }

  close(node: Node, place: number): void {
    const [next, end] = [cellOf(node, place + 1), cellOf(node, this.cells[node]!-- | 0)];
    if (next < end) this.cells.copyWithin(next - STRIDE, next, end);
  }

  /** Moves the later half of a node's entries to a new node. */
  split(node: Node): Node {
    const [half, count] = [MOST_ENTRIES / 2, this.count(node)];
    const later = this.create();
    this.reserve(later + NODE_CELLS);
    this.cells.copyWithin(cellOf(later, 0), cellOf(node, half), cellOf(node, count));
    this.cells[node] = half;
    this.cells[later] = count - half;
    return later;
  }

  /** The array grows cell by cell and not node by node, since most trees stay far smaller than one node. */
  private reserve(length: number): void {
    if (length <= this.cells.length) return;
    const cells = new Float64Array(4 * (length + STRIDE));
    cells.set(this.cells);
    this.cells = cells;
  }
}
