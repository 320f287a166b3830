const SLOTS = 2 ** 14;

/**
 * A Map by job number, for the hot path. Jobs are numbered in turn and most end soon, so each has a slot in a ring.
 * Only one that outstays a whole turn of the ring moves to a real Map.
 */
export class InFlight<Entry extends { readonly job: number }> {
  private readonly ring = new Array<Entry | undefined>(SLOTS).fill(undefined);
  private readonly stragglers = new Map<number, Entry>();
  private lastStraggler = -1;

  /** Its job must not be here already. */
  add(entry: Entry): void {
    const slot = entry.job % SLOTS;
    const other = this.ring[slot];
    this.ring[slot] = entry;
    if (!other) return;
    this.stragglers.set(other.job, other);
    this.lastStraggler = Math.max(this.lastStraggler, other.job);
  }

  get(job: number): Entry | undefined {
    const entry = this.ring[job % SLOTS];
    if (entry?.job === job) return entry;
    return job <= this.lastStraggler ? this.stragglers.get(job) : undefined;
  }

  /** Gets a job's entry, and forgets it. */
  take(job: number): Entry | undefined {
    const entry = this.get(job);
    if (!entry) return undefined;
    if (this.ring[job % SLOTS] === entry) this.ring[job % SLOTS] = undefined;
    else this.stragglers.delete(job);
    return entry;
  }
}
