/** Something for each width that a waiting job has, narrowest first. Real queues have a few dozen widths at most. */
export class ByWidth<Entry extends { readonly width: number }> {
  readonly entries: Entry[] = [];

  constructor(private readonly make: (width: number) => Entry) {}

  /** Makes the entry if there is none. */
  at(width: number): Entry {
    const place = this.countBelow(width);
    if (this.entries[place]?.width !== width) this.entries.splice(place, 0, this.make(width));
    return this.entries[place]!;
  }

  delete(width: number): void {
    this.entries.splice(this.countBelow(width), 1);
  }

  countBelow(width: number): number {
    let [low, high] = [0, this.entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.entries[middle]!.width < width) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
