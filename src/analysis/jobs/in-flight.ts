const FIRST_SLOTS = 2 ** 8;

/**
 * A Map by job number, for the hot path. Jobs are numbered in turn and most end soon, so each has a slot in a ring.
 * Only one that outstays a whole turn of the ring moves to a real Map, and the ring grows when many do.
 */
export class InFlight<Entry extends { readonly job: number }> {
  private ring = new Array<Entry | undefined>(FIRST_SLOTS).fill(undefined);
  private readonly stragglers = new Map<number, Entry>();
  private lastStraggler = -1;

  /** Its job must not be here already. */
  add(entry: Entry): void {
    const slot = this.slotOf(entry.job);
    const other = this.ring[slot];
    this.ring[slot] = entry;
    if (!other) return;
    this.stragglers.set(other.job, other);
    this.lastStraggler = Math.max(this.lastStraggler, other.job);
    if (this.stragglers.size > this.ring.length / 8) this.grow();
  }

  get(job: number): Entry | undefined {
    const entry = this.ring[this.slotOf(job)];
    if (entry?.job === job) return entry;
    return job <= this.lastStraggler ? this.stragglers.get(job) : undefined;
  }

  /** Gets a job's entry, and forgets it. */
  take(job: number): Entry | undefined {
    const entry = this.get(job);
    if (!entry) return undefined;
    if (this.ring[this.slotOf(job)] === entry) this.ring[this.slotOf(job)] = undefined;
    else this.stragglers.delete(job);
    return entry;
  }

  private slotOf(job: number): number {
    return job & (this.ring.length - 1);
  }

  /** Entries in different slots of a ring stay apart in one twice as long. */
  private grow(): void {
    const { ring } = this;
    this.ring = new Array<Entry | undefined>(2 * ring.length).fill(undefined);
    for (const entry of ring) if (entry) this.ring[this.slotOf(entry.job)] = entry;
  }
}
