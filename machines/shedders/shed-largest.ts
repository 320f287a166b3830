import type { Rejection } from "../events.ts";
import type { Job } from "../job.ts";
import type { Journal } from "../journal.ts";
import { BUCKETS, bucketOf } from "../magnitude-buckets.ts";

/** Rejects the jobs with the most size per weight among those seen so far, never more than its budget. */
export class ShedLargest {
  /** A Fenwick tree of the weight seen, by size per weight, largest first. Buckets keep its memory fixed. */
  private readonly seen = new Float64Array(BUCKETS + 1);

  constructor(private readonly budget: number) {}

  /** Must see every arrival. Rejections for other reasons use up the budget too. */
  judge(job: Job, { arrivedWeight, rejectedWeight }: Journal): Rejection | undefined {
    const rank = BUCKETS - bucketOf(job.sizeTicks / job.weight);
    let larger = 0;
    for (let node = rank - 1; node > 0; node -= node & -node) larger += this.seen[node]!;
    for (let node = rank; node <= BUCKETS; node += node & -node) this.seen[node]! += job.weight;

    const share = (weight: number): number => (weight === 0 ? 0 : weight / arrivedWeight);
    const value = share(larger + job.weight);
    if (value > this.budget || share(rejectedWeight + job.weight) > this.budget) return undefined;
    return { reason: "largest", value, limit: this.budget };
  }
}
