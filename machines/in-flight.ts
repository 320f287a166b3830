const FIRST_SLOTS = 2 ** 8;

/**
 * A map from job number to entry that is faster than a Map. Jobs are numbered consecutively and most end soon, so
 * each gets a slot in a ring buffer. An entry moves to a real Map only when a later job needs its slot, and the ring
 * grows when many have moved.
 */
export class InFlight<Entry extends { readonly job: number }> {
  private ring = new Array<Entry | undefined>(FIRST_SLOTS).fill(undefined);
  private readonly overflow = new Map<number, Entry>();
  private lastOverflowed = -1;

  /** The entry's job must not be in the map already. */
  add(entry: Entry): void {
    const slot = this.slotOf(entry.job);
    const other = this.ring[slot];
    this.ring[slot] = entry;
    if (!other) return;
    this.overflow.set(other.job, other);
    this.lastOverflowed = Math.max(this.lastOverflowed, other.job);
    if (this.overflow.size > this.ring.length / 8) this.grow();
  }

  get(job: number): Entry | undefined {
    const entry = this.ring[this.slotOf(job)];
    if (entry?.job === job) return entry;
    return job <= this.lastOverflowed ? this.overflow.get(job) : undefined;
  }

  /** Removes a job's entry and returns it. */
  take(job: number): Entry | undefined {
    const entry = this.get(job);
    if (!entry) return undefined;
    if (this.ring[this.slotOf(job)] === entry) this.ring[this.slotOf(job)] = undefined;
    else this.overflow.delete(job);
    return entry;
  }

  private slotOf(job: number): number {
    return job & (this.ring.length - 1);
  }

  /** Doubling causes no collision, since entries in different slots stay apart in a ring twice as long. */
  private grow(): void {
    const { ring } = this;
    this.ring = new Array<Entry | undefined>(2 * ring.length).fill(undefined);
    for (const entry of ring) if (entry) this.ring[this.slotOf(entry.job)] = entry;
  }
}
