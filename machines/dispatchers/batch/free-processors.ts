import { appendRange, type MachineRange, type MachineSet } from "../../machine-set.ts";

/** A partition's free processors, as ranges, so that a job's width costs nothing. */
export class FreeProcessors {
  count: number;
  /** Each range's last processor and then its first, highest range first: the lowest are taken from the end. */
  private readonly bounds: Int32Array;
  private length = 2;

  constructor([first, last]: MachineRange) {
    this.count = last - first + 1;
    // There are most ranges when every other processor is free.
    this.bounds = new Int32Array(this.count + 1);
    this.bounds.set([last, first]);
  }

  /** Takes the lowest-numbered processors, and returns them in the form that `machineSet` gives. */
  take(count: number): MachineSet {
    const { bounds } = this;
    const taken: (number | MachineRange)[] = [];
    this.count -= count;
    for (let wanted = count; wanted > 0; ) {
      const first = bounds[this.length - 1]!;
      const last = Math.min(bounds[this.length - 2]!, first + wanted - 1);
      if (last === bounds[this.length - 2]) this.length -= 2;
      else bounds[this.length - 1] = last + 1;
      appendRange(taken, first, last);
      wanted -= last - first + 1;
    }
    // An array that was pushed to has room to spare, and this one lasts as long as its job.
    return taken.slice();
  }

  giveBack(machines: MachineSet): void {
    for (const part of machines) {
      if (typeof part === "number") this.add(part, part);
      else this.add(part[0], part[1]);
    }
  }

  private add(first: number, last: number): void {
    const { bounds, length } = this;
    this.count += last - first + 1;
    let [low, high] = [0, length >> 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (bounds[2 * middle]! > last) low = middle + 1;
      else high = middle;
    }
    const at = 2 * low;
    const joinsAbove = at > 0 && bounds[at - 1] === last + 1;
    const joinsBelow = at < length && bounds[at] === first - 1;
    if (joinsAbove && joinsBelow) {
      bounds.copyWithin(at - 1, at + 1, length);
      this.length -= 2;
    } else if (joinsAbove) bounds[at - 1] = first;
    else if (joinsBelow) bounds[at] = last;
    else {
      bounds.copyWithin(at + 2, at, length);
      bounds[at] = last;
      bounds[at + 1] = first;
      this.length += 2;
    }
  }
}
