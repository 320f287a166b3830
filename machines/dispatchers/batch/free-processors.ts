import { appendRange, type MachineRange, type MachineSet } from "../../machine-set.ts";

/** A partition's free processors, as ranges, so that a job's width costs nothing. */
export class FreeProcessors {
  count: number;
  /** Each range's last processor and then its first, highest range first: the lowest are taken from the end. */
  private readonly bounds: number[];

  constructor([first, last]: MachineRange) {
    this.bounds = [last, first];
    this.count = last - first + 1;
  }

  /** Takes the lowest-numbered processors, and returns them in the form that `machineSet` gives. */
  take(count: number): MachineSet {
    const { bounds } = this;
    const taken: (number | MachineRange)[] = [];
    this.count -= count;
    for (let wanted = count; wanted > 0; ) {
      const first = bounds.pop()!;
      const last = Math.min(bounds[bounds.length - 1]!, first + wanted - 1);
      if (last === bounds[bounds.length - 1]) bounds.pop();
      else bounds.push(last + 1);
      appendRange(taken, first, last);
      wanted -= last - first + 1;
    }
    return taken;
  }

  giveBack(machines: MachineSet): void {
    for (const part of machines) {
      if (typeof part === "number") this.add(part, part);
      else this.add(part[0], part[1]);
    }
  }

  private add(first: number, last: number): void {
    const { bounds } = this;
    this.count += last - first + 1;
    let [low, high] = [0, bounds.length / 2];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (bounds[2 * middle]! > last) low = middle + 1;
      else high = middle;
    }
    const at = 2 * low;
    const joinsAbove = at > 0 && bounds[at - 1] === last + 1;
    const joinsBelow = at < bounds.length && bounds[at] === first - 1;
    if (joinsAbove && joinsBelow) bounds.splice(at - 1, 2);
    else if (joinsAbove) bounds[at - 1] = first;
    else if (joinsBelow) bounds[at] = last;
    else bounds.splice(at, 0, last, first);
  }
}
