import type { MachineSet } from "../../../../machines/machine-set.ts";
import { countWhile } from "../../../base/search.ts";
import { InvariantError } from "../invariant.ts";

type Range = [first: number, last: number];

const rangesOf = (set: MachineSet): Range[] =>
  set.map((part) => (typeof part === "number" ? [part, part] : [part[0], part[1]]));

/** The processors of a partition that no job holds. */
export class FreeList {
  count: number;
  /** The ranges neither overlap nor touch. The lowest is last, since it is taken first and `pop` is cheap. */
  private readonly ranges: Range[];

  constructor(
    readonly first: number,
    readonly last: number,
  ) {
    this.ranges = [[first, last]];
    this.count = last - first + 1;
  }

  take(set: MachineSet): void {
    for (const [first, last] of rangesOf(set)) {
      const lowest = this.ranges.at(-1);
      if (lowest?.[0] !== first || last > lowest[1])
        throw new InvariantError("processors", this.whyNot(first, last));
      if (last === lowest[1]) this.ranges.pop();
      else lowest[0] = last + 1;
      this.count -= last - first + 1;
    }
  }

  release(set: MachineSet): void {
    const { ranges } = this;
    for (const [first, last] of rangesOf(set)) {
      const place = countWhile(ranges.length, (i) => ranges[i]![0] > last);
      const above = ranges[place - 1]?.[0] === last + 1 ? ranges[place - 1] : undefined;
      const below = ranges[place]?.[1] === first - 1 ? ranges[place] : undefined;
      const joined: Range = [below?.[0] ?? first, above?.[1] ?? last];
      ranges.splice(above ? place - 1 : place, (above ? 1 : 0) + (below ? 1 : 0), joined);
      this.count += last - first + 1;
    }
  }

  private whyNot(first: number, last: number): string {
    if (first < this.first || last > this.last) return "The job takes a processor outside its partition.";
    const range = this.ranges.find(([start, end]) => start <= first && first <= end);
    if (!range || last > range[1]) return `Processor ${range ? range[1] + 1 : first} is held twice.`;
    return `The job takes processor ${first} while ${this.ranges.at(-1)![0]} is free.`;
  }
}
