import { countBelow } from "./count-below.ts";

/**
 * Holds an entry for each width that a waiting job has, narrowest first. An array will do, since real queues have
 * a few dozen widths at most.
 */
export class ByWidth<Entry extends { readonly width: number }> {
  readonly entries: Entry[] = [];
  private readonly widths: number[] = [];

  constructor(private readonly make: (width: number) => Entry) {}

  /** Returns the entry for a width, creating it if there is none. */
  at(width: number): Entry {
    const place = this.countBelow(width);
    if (this.widths[place] !== width) {
      this.widths.splice(place, 0, width);
      this.entries.splice(place, 0, this.make(width));
    }
    return this.entries[place]!;
  }

  delete(width: number): void {
    const place = this.countBelow(width);
    this.widths.splice(place, 1);
    this.entries.splice(place, 1);
  }

  countBelow(width: number): number {
    return countBelow(this.widths, width);
  }
}
