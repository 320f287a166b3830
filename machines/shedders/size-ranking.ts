import { BUCKETS, bucketOf } from "../magnitude-buckets.ts";

/** Sums over the jobs seen, by size per weight. A Fenwick tree of buckets, largest first, keeps its memory fixed. */
export class SizeRanking {
  private readonly seen = new Float64Array(BUCKETS + 1);

  /** Adds a job's amount, and returns the sum over the jobs that are larger. */
  add(sizePerWeight: number, amount: number): number {
    const rank = BUCKETS - bucketOf(sizePerWeight);
    let larger = 0;
    for (let node = rank - 1; node > 0; node -= node & -node) larger += this.seen[node]!;
    for (let node = rank; node <= BUCKETS; node += node & -node) this.seen[node]! += amount;
    return larger;
  }
}
