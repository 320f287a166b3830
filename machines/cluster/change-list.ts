/** Which machines have changed since a given moment, found in time proportional to their number. */
export class ChangeList {
  /** The number of changes so far. */
  version = 0;
  private readonly changedAt: Float64Array;
  // The machines form a circular doubly linked list, most recently changed first, whose head is a sentinel.
  private readonly earlier: Int32Array;
  private readonly later: Int32Array;
  private readonly head: number;

  constructor(machines: number) {
    this.head = machines;
    this.changedAt = new Float64Array(machines + 1);
    this.earlier = new Int32Array(machines + 1).map((_, i) => (i + 1) % (machines + 1));
    this.later = new Int32Array(machines + 1).map((_, i) => (i + machines) % (machines + 1));
  }

  touch(machine: number): void {
    const { earlier, later, head } = this;
    this.changedAt[machine] = ++this.version;
    earlier[later[machine]!] = earlier[machine]!;
    later[earlier[machine]!] = later[machine]!;
    earlier[machine] = earlier[head]!;
    later[earlier[head]!] = machine;
    earlier[head] = machine;
    later[machine] = head;
  }

  forEachSince(version: number, visit: (machine: number) => void): void {
    const { earlier, changedAt } = this;
    for (let machine = earlier[this.head]!; changedAt[machine]! > version; machine = earlier[machine]!) {
      visit(machine);
    }
  }
}
